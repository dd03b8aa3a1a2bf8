#include "tomomesh/geometry/exact/hole_filling.hpp"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Polygon_mesh_processing/triangulate_hole.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <map>

#include "tomomesh/geometry/exact/epick.hpp"

namespace tomomesh {
namespace {

using Surrounding = std::optional<std::vector<std::uint32_t>>;
using LoopTriangulation = CGAL::Constrained_Delaunay_triangulation_2<
    Epick,
    CGAL::Triangulation_data_structure_2<
        CGAL::Triangulation_vertex_base_with_info_2<std::optional<std::uint32_t>, Epick>,
        CGAL::Constrained_triangulation_face_base_2<
            Epick, CGAL::Triangulation_face_base_with_info_2<Surrounding, Epick>>>,
    CGAL::Exact_predicates_tag>;
using LoopSides = std::multimap<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t>;

/// Records for each face which loops surround it. A flood fill starts at the infinite face, and
/// enters or leaves a loop whenever it crosses a side of that loop.
void find_surroundings(LoopTriangulation& plane, const LoopSides& sides) {
    std::vector<LoopTriangulation::Face_handle> stack{plane.infinite_face()};
    stack[0]->info().emplace();
    while (!stack.empty()) {
        const auto face = stack.back();
        stack.pop_back();
        for (int i = 0; i < 3; ++i) {
            const auto next = face->neighbor(i);
            if (next->info()) continue;
            std::vector<std::uint32_t>& inside = next->info().emplace(*face->info());
            stack.push_back(next);
            if (!face->is_constrained(i)) continue;
            const auto [first, last] = sides.equal_range(std::minmax(
                *face->vertex((i + 1) % 3)->info(), *face->vertex((i + 2) % 3)->info()));
            for (auto side = first; side != last; ++side) {
                if (std::erase(inside, side->second) == 0) inside.push_back(side->second);
            }
        }
    }
}

}  // namespace

std::optional<std::vector<FillTriangle>> fill_plane_loops(const std::vector<Vec3>& points,
                                                          const std::vector<Loop>& loops,
                                                          const Vec3& normal) {
    // Dropping a coordinate is exact, so collinear points stay collinear.
    std::size_t dropped = 0;
    for (std::size_t axis = 1; axis < 3; ++axis) {
        if (std::abs(normal[axis]) > std::abs(normal[dropped])) dropped = axis;
    }
    const bool mirrored = normal[dropped] < 0;
    LoopTriangulation plane;
    std::map<std::uint32_t, LoopTriangulation::Vertex_handle> handles;
    for (const Loop& loop : loops) {
        LoopTriangulation::Face_handle hint;
        for (const std::uint32_t id : loop) {
            const auto handle = plane.insert({points[id][(dropped + (mirrored ? 2 : 1)) % 3],
                                              points[id][(dropped + (mirrored ? 1 : 2)) % 3]},
                                             hint);
            if (handle->info().value_or(id) != id) return {};
            handle->info() = id;
            handles[id] = handle;
            hint = handle->face();
        }
    }
    LoopSides sides;
    for (std::uint32_t k = 0; k < loops.size(); ++k) {
        for (std::size_t i = 0; i < loops[k].size(); ++i) {
            const std::uint32_t a = loops[k][i];
            const std::uint32_t b = loops[k][(i + 1) % loops[k].size()];
            plane.insert_constraint(handles[a], handles[b]);
            if (plane.number_of_vertices() != handles.size() ||
                !plane.is_edge(handles[a], handles[b]))
                return {};
            sides.emplace(std::minmax(a, b), k);
        }
    }
    if (plane.dimension() < 2) return {};
    find_surroundings(plane, sides);
    std::vector<FillTriangle> triangles;
    for (const auto face : plane.finite_face_handles()) {
        if (face->info()->empty()) continue;
        triangles.push_back(
            {{*face->vertex(0)->info(), *face->vertex(1)->info(), *face->vertex(2)->info()},
             *face->info()});
    }
    return triangles;
}

std::vector<TriangleIndices> fill_loop(const std::vector<Vec3>& points, const Loop& loop) {
    Box box;
    for (const std::uint32_t id : loop) box.add(points[id]);
    std::vector<Epick::Point_3> outline;
    outline.reserve(loop.size());
    for (const std::uint32_t id : loop)
        outline.push_back(epick_point((points[id] - box.centre()) / box.diagonal()));
    std::vector<CGAL::Triple<int, int, int>> patch;
    CGAL::Polygon_mesh_processing::triangulate_hole_polyline(
        outline, std::back_inserter(patch),
        CGAL::parameters::use_2d_constrained_delaunay_triangulation(false));
    std::vector<TriangleIndices> triangles;
    for (const auto& triple : patch) {
        std::array places{static_cast<std::size_t>(triple.first),
                          static_cast<std::size_t>(triple.second),
                          static_cast<std::size_t>(triple.third)};
        std::ranges::sort(places);
        triangles.push_back({loop[places[0]], loop[places[1]], loop[places[2]]});
    }
    return triangles;
}

}  // namespace tomomesh
