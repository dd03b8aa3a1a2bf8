#include "tomomesh/repair/close/fins.hpp"

#include <fmt/core.h>

#include <map>

#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::repair {
namespace {

/// A fin's open rim is at least this share of the length along which the fin is attached. A patch
/// with a shorter rim is an inner wall with a hole.
constexpr double fin_free_share = 0.5;

/// A fin above both limits may be a real membrane, and is kept.
constexpr std::size_t large_fin_triangles = 20;
constexpr double large_fin_share = 0.05;  // of the area of the largest patch that it hangs from

struct FinCandidate {
    double area = 0;
    double free_length = 0;
    double junction_length = 0;
    double host_area = 0;  // above zero for a fin
    std::vector<Triangle> triangles;
};

/// Marks a fin at an edge where several patches meet: the smallest patch that ends at the edge and
/// has enough open rim.
void find_fin(const Surface& surface, Edge e, const std::vector<std::uint32_t>& numbers,
              std::vector<FinCandidate>& patches) {
    std::map<std::uint32_t, int> uses;
    for (const Triangle t : surface.cofaces(e)) ++uses[numbers[t.index()]];
    FinCandidate* fin = nullptr;
    double largest = 0;
    for (const auto& [number, count] : uses) {
        FinCandidate& patch = patches[number];
        largest = std::max(largest, patch.area);
        if (count % 2 == 0 || patch.free_length < fin_free_share * patch.junction_length) continue;
        if (fin == nullptr || patch.area < fin->area) fin = &patch;
    }
    if (fin != nullptr && uses.size() > 1)
        fin->host_area = std::max(largest, std::numeric_limits<double>::min());
}

void copy_with_own_vertices(Surface& surface, const std::vector<Triangle>& triangles) {
    std::map<Vertex, Vertex> copies;
    for (const Triangle t : triangles) {
        Corners corners = surface.corners(t);
        for (Vertex& v : corners) {
            Vertex& copy = copies[v];
            if (!copy) copy = surface.add_vertex(VertexData(surface[v]));
            v = copy;
        }
        surface.add_triangle(corners, Wall(surface.wall(t)));
    }
}

}  // namespace

void remove_fins(Surface& surface, bool keep_all, std::vector<Finding>& findings) {
    for (bool changed = true; changed;) {
        changed = false;
        std::vector<Edge> odd;
        for (const Edge e : surface.all<2>()) {
            if (surface.cofaces(e).count() % 2 == 1) odd.push_back(e);
        }
        if (std::ranges::all_of(odd, [&](Edge e) { return surface.cofaces(e).count() == 1; }))
            return;
        std::uint32_t count = 0;
        const auto numbers = number_pieces(
            surface, count, [&](Edge e) { return bool(two_triangles(surface, e)[0]); });
        std::vector<FinCandidate> patches(count);
        for (const Triangle t : surface.all<3>()) {
            patches[numbers[t.index()]].area += area(surface.points(t));
            patches[numbers[t.index()]].triangles.push_back(t);
        }
        for (const Edge e : odd) {
            for (const Triangle t : surface.cofaces(e)) {
                FinCandidate& patch = patches[numbers[t.index()]];
                (surface.cofaces(e).count() == 1 ? patch.free_length : patch.junction_length) +=
                    surface.length(e);
            }
        }
        for (const Edge e : odd) find_fin(surface, e, numbers, patches);
        for (const FinCandidate& patch : patches) {
            if (patch.host_area == 0) continue;
            if (keep_all || (patch.triangles.size() > large_fin_triangles &&
                             patch.area > large_fin_share * patch.host_area)) {
                copy_with_own_vertices(surface, patch.triangles);
            } else {
                findings.push_back({"fin_dropped",
                                    fmt::format("dropped a fin of {} triangles and area {:.4g}",
                                                patch.triangles.size(), patch.area),
                                    patch.triangles.size(),
                                    centroid(surface.points(patch.triangles[0]))});
            }
            for (const Triangle t : patch.triangles) surface.prune<1>(t);
            changed = true;
        }
    }
}

}  // namespace tomomesh::repair
