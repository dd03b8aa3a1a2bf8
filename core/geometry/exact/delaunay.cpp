#include "tomomesh/geometry/exact/delaunay.hpp"

#include <CGAL/Delaunay_triangulation_3.h>
#include <CGAL/Spatial_sort_traits_adapter_3.h>
#include <CGAL/Triangulation_cell_base_with_info_3.h>
#include <CGAL/Triangulation_vertex_base_with_info_3.h>
#include <CGAL/spatial_sort.h>

#include <numeric>

#include "tomomesh/geometry/exact/epick.hpp"

namespace tomomesh {
namespace {

using DelaunayStructure = CGAL::Triangulation_data_structure_3<
    CGAL::Triangulation_vertex_base_with_info_3<std::uint32_t, Epick>,
    CGAL::Triangulation_cell_base_with_info_3<std::uint32_t, Epick>>;
using DelaunayTriangulation = CGAL::Delaunay_triangulation_3<Epick, DelaunayStructure>;

/// Inserts the points along a space-filling curve, so that each is located in a few steps.
void insert_sorted(const std::vector<Vec3>& points, DelaunayTriangulation& triangulation,
                   const Progress& progress) {
    std::vector<Epick::Point_3> sites;
    sites.reserve(points.size());
    for (const Vec3& p : points) sites.push_back(epick_point(p));
    std::vector<std::size_t> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    const auto site_of = CGAL::make_property_map(sites);
    CGAL::spatial_sort(
        order.begin(), order.end(),
        CGAL::Spatial_sort_traits_adapter_3<Epick, std::remove_cv_t<decltype(site_of)>>(site_of));
    constexpr std::size_t check_every = 1024;  // points; a cancel is then seen at once
    DelaunayTriangulation::Vertex_handle last;
    for (const std::size_t i : order) {
        if (i % check_every == 0) progress.check();
        last = triangulation.insert(sites[i], last);
        last->info() = static_cast<std::uint32_t>(i);
    }
}

}  // namespace

Delaunay delaunay(const std::vector<Vec3>& points, const Progress& progress) {
    DelaunayTriangulation triangulation;
    insert_sorted(points, triangulation, progress);
    Delaunay result;
    if (triangulation.dimension() < 3) return result;
    std::uint32_t count = 0;
    for (const auto& cell : triangulation.all_cell_handles())
        cell->info() = triangulation.is_infinite(cell) ? Delaunay::beyond_hull : count++;
    result.cells.resize(count);
    result.neighbours.resize(count);
    for (const auto& cell : triangulation.finite_cell_handles()) {
        for (std::size_t i = 0; i < 4; ++i) {
            result.cells[cell->info()][i] = cell->vertex(static_cast<int>(i))->info();
            result.neighbours[cell->info()][i] = cell->neighbor(static_cast<int>(i))->info();
        }
    }
    return result;
}

}  // namespace tomomesh
