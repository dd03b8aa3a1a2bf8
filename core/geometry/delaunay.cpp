#include "tomomesh/geometry/delaunay.hpp"

#include <CGAL/Delaunay_triangulation_3.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Spatial_sort_traits_adapter_3.h>
#include <CGAL/Triangulation_cell_base_with_info_3.h>
#include <CGAL/Triangulation_vertex_base_with_info_3.h>
#include <CGAL/spatial_sort.h>

#include <numeric>

namespace tomomesh {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Structure = CGAL::Triangulation_data_structure_3<
    CGAL::Triangulation_vertex_base_with_info_3<std::uint32_t, Kernel>,
    CGAL::Triangulation_cell_base_with_info_3<std::uint32_t, Kernel>>;
using Triangulation = CGAL::Delaunay_triangulation_3<Kernel, Structure>;

/// Inserts along a space-filling curve, so that each point is found in a few steps.
void insert(const std::vector<Vec3>& points, Triangulation& triangulation,
            const Progress& progress) {
    std::vector<Kernel::Point_3> sites;
    sites.reserve(points.size());
    for (const Vec3& p : points) sites.emplace_back(p.x, p.y, p.z);
    std::vector<std::size_t> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    const auto site_of = CGAL::make_property_map(sites);
    CGAL::spatial_sort(
        order.begin(), order.end(),
        CGAL::Spatial_sort_traits_adapter_3<Kernel, std::remove_cv_t<decltype(site_of)>>(site_of));
    Triangulation::Vertex_handle last;
    for (const std::size_t i : order) {
        if (i % 1024 == 0) progress.check();
        last = triangulation.insert(sites[i], last);
        last->info() = static_cast<std::uint32_t>(i);
    }
}

}  // namespace

Delaunay delaunay(const std::vector<Vec3>& points, const Progress& progress) {
    Triangulation triangulation;
    insert(points, triangulation, progress);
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
