#include "tomomesh/repair/orient.hpp"

#include <fmt/core.h>

#include <map>

#include "tomomesh/model/adjacency.hpp"

namespace tomomesh {
namespace {

struct Patch {
    double area = 0;
    double free_length = 0;
    double junction_length = 0;
    double host_area = 0;  // above zero for a fin
    std::vector<Triangle> triangles;
};

/// Marks the smallest patch at an edge that is mostly free, if the others are larger.
void find_fin(const Surface& surface, Edge e, const std::vector<std::uint32_t>& numbers,
              std::vector<Patch>& patches) {
    std::map<std::uint32_t, int> uses;
    for (const Triangle t : surface.cofaces(e)) ++uses[numbers[t.index()]];
    Patch* fin = nullptr;
    double largest = 0;
    for (const auto& [number, count] : uses) {
        Patch& patch = patches[number];
        largest = std::max(largest, patch.area);
        if (count % 2 == 0 || patch.free_length < 0.5 * patch.junction_length) continue;
        if (fin == nullptr || patch.area < fin->area) fin = &patch;
    }
    if (fin != nullptr && uses.size() > 1)
        fin->host_area = std::max(largest, std::numeric_limits<double>::min());
}

void detach(Surface& surface, const std::vector<Triangle>& triangles) {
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

void orient_patches(Surface& surface, std::vector<Finding>& findings) {
    std::vector<signed char> signs(surface.index_bound<3>());
    std::vector<Triangle> patch;
    for (const Triangle seed : surface.all<3>()) {
        if (signs[seed.index()] != 0) continue;
        signs[seed.index()] = 1;
        patch.assign(1, seed);
        double vote = 0;
        for (std::size_t i = 0; i < patch.size(); ++i) {
            const Triangle t = patch[i];
            vote += signs[t.index()] * area(surface.points(t));
            for (const Edge e : surface.faces(t)) {
                const auto [a, b] = two_triangles(surface, e);
                const Triangle u = a == t ? b : a;
                if (!u || signs[u.index()] != 0) continue;
                const bool agree = runs_along(surface, t, e) != runs_along(surface, u, e);
                signs[u.index()] =
                    static_cast<signed char>(agree ? signs[t.index()] : -signs[t.index()]);
                patch.push_back(u);
            }
        }
        std::erase_if(patch, [&](Triangle t) { return (signs[t.index()] > 0) == (vote >= 0); });
        for (const Triangle t : patch) surface[t].reversed = !surface[t].reversed;
        if (patch.empty()) continue;
        findings.push_back(
            {"winding_corrected",
             fmt::format("turned {} triangles to face like their neighbours", patch.size()),
             patch.size(), centroid(surface.points(patch[0]))});
    }
}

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
        std::vector<Patch> patches(count);
        for (const Triangle t : surface.all<3>()) {
            patches[numbers[t.index()]].area += area(surface.points(t));
            patches[numbers[t.index()]].triangles.push_back(t);
        }
        for (const Edge e : odd) {
            for (const Triangle t : surface.cofaces(e)) {
                Patch& patch = patches[numbers[t.index()]];
                (surface.cofaces(e).count() == 1 ? patch.free_length : patch.junction_length) +=
                    surface.length(e);
            }
        }
        for (const Edge e : odd) find_fin(surface, e, numbers, patches);
        for (const Patch& patch : patches) {
            if (patch.host_area == 0) continue;
            if (keep_all || (patch.triangles.size() > 20 && patch.area > 0.05 * patch.host_area)) {
                detach(surface, patch.triangles);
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

void face_outwards(Surface& surface) {
    std::uint32_t count = 0;
    const auto pieces = number_pieces(surface, count, [](Edge) { return true; });
    std::vector<Box> boxes(count);
    for (const Triangle t : surface.all<3>())
        boxes[pieces[t.index()]].add(bounds(surface.points(t)));
    std::vector<double> volumes(count);
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        volumes[pieces[t.index()]] +=
            signed_volume({boxes[pieces[t.index()]].centre(), p[0], p[1], p[2]});
    }
    for (const Triangle t : surface.all<3>()) {
        if (volumes[pieces[t.index()]] < 0) surface[t].reversed = !surface[t].reversed;
    }
}

}  // namespace tomomesh
