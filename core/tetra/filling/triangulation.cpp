#include "tomomesh/tetra/filling/triangulation.hpp"

#include <numeric>

#include "tomomesh/tetra/filling/tetgen_worker.hpp"

namespace tomomesh::tetra {
namespace {

TriangleIndices in_rising_order(const TriangleIndices& t) {
    const std::uint32_t low = std::min({t[0], t[1], t[2]});
    const std::uint32_t high = std::max({t[0], t[1], t[2]});
    const std::uint32_t middle =
        std::max(std::min(t[0], t[1]), std::min(std::max(t[0], t[1]), t[2]));
    return {low, middle, high};
}

/// Clips the triangle to each side of the box in turn (Sutherland and Hodgman 1974).
bool meets_box(const TrianglePoints& triangle, const Box& box) {
    if (box.contains(triangle[0]) || box.contains(triangle[1]) || box.contains(triangle[2]))
        return true;
    if (!box.overlaps(bounds(triangle))) return false;
    std::vector<Vec3> polygon(triangle.begin(), triangle.end());
    for (std::size_t side = 0; side < 6 && !polygon.empty(); ++side) {
        const std::size_t axis = side / 2;
        const auto depth = [&](const Vec3& p) {
            return side % 2 == 0 ? p[axis] - box.low[axis] : box.high[axis] - p[axis];
        };
        std::vector<Vec3> clipped;
        for (Vec3 from = polygon.back(); const Vec3& to : polygon) {
            if ((depth(from) > 0) != (depth(to) > 0))
                clipped.push_back(from + depth(from) / (depth(from) - depth(to)) * (to - from));
            if (depth(to) > 0) clipped.push_back(to);
            from = to;
        }
        polygon = std::move(clipped);
    }
    return !polygon.empty();
}

std::vector<double> mean_edges(const Shell& shell, std::size_t points) {
    std::vector<double> sums(points);
    std::vector<double> counts(points);
    for (std::size_t i = 0; i < shell.triangles.size(); ++i) {
        const TrianglePoints p = shell.points_of(i);
        for (std::size_t k = 0; k < 3; ++k) {
            const double length = distance(p[k], p[(k + 1) % 3]);
            for (const std::uint32_t v : {shell.triangles[i][k], shell.triangles[i][(k + 1) % 3]}) {
                sums[v] += length;
                ++counts[v];
            }
        }
    }
    for (std::size_t v = 0; v < points; ++v)
        sums[v] = counts[v] > 0 ? sums[v] / counts[v] : Box::infinity;
    return sums;
}

}  // namespace

TriangleFinder::TriangleFinder(const Shell& shell)
    : entries_(shell.triangles.size()), starts_(shell.points.size() + 1), shell_(shell) {
    for (const TriangleIndices& t : shell.triangles) ++starts_[in_rising_order(t)[0]];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t i = 0; i < shell.triangles.size(); ++i) {
        const auto [low, middle, high] = in_rising_order(shell.triangles[i]);
        entries_[--starts_[low]] = {middle, high, i};
    }
}

std::optional<TriangleFinder::Match> TriangleFinder::find(const TriangleIndices& face) const {
    const auto [low, middle, high] = in_rising_order(face);
    if (high >= shell_.points.size()) return {};
    for (std::uint32_t i = starts_[low]; i < starts_[low + 1]; ++i) {
        if (entries_[i][0] != middle || entries_[i][1] != high) continue;
        return Match{entries_[i][2],
                     is_odd_order(shell_.triangles[entries_[i][2]]) == is_odd_order(face)};
    }
    return {};
}

Triangulation label_filling(const Shell& shell, const TriangleFinder& finder,
                            const std::vector<Wall>& open_sides, Filling filling, const Box& box) {
    Triangulation mesh{shell.points, {}, std::vector<Triangulation::Cell>(filling.tets.size())};
    mesh.points.insert(mesh.points.end(), filling.added_points.begin(), filling.added_points.end());
    mesh.sizes = mean_edges(shell, mesh.points.size());
    for (std::size_t i = 0; i < mesh.cells.size(); ++i) {
        mesh.cells[i].corners = filling.tets[i];
        for (std::size_t k = 0; k < 4; ++k)
            mesh.cells[i].neighbours[k] = static_cast<std::uint32_t>(filling.neighbours[i][k]);
    }
    filling = {};

    std::vector<std::uint32_t> stack;
    const auto label = [&](std::uint32_t i, RegionId region, const TriangleIndices& face) {
        const RegionId before = std::exchange(mesh.cells[i].region, region);
        if (before == Triangulation::unknown && region != outside) stack.push_back(i);
        if (before == Triangulation::unknown || before == region) return;
        throw FillingFailed("let a region leak through its walls", centroid(mesh.points_of(face)));
    };
    std::vector<char> is_found(shell.triangles.size());
    for (std::uint32_t i = 0; i < mesh.cells.size(); ++i) {
        for (std::size_t k = 0; k < 4; ++k) {
            const std::uint32_t other = mesh.cells[i].neighbours[k];
            if (other < i || other == Triangulation::no_cell) continue;
            const TriangleIndices face = mesh.cells[i].face(k);
            const auto match = finder.find(face);
            if (!match) continue;
            is_found[match->triangle] = 1;
            Triangulation::Cell& beyond = mesh.cells[other];
            mesh.cells[i].walls |= static_cast<std::uint8_t>(1U << k);
            beyond.walls |= static_cast<std::uint8_t>(
                1U << (std::ranges::find(beyond.neighbours, i) - beyond.neighbours.begin()));
            if (!meets_box(mesh.points_of(face), box)) continue;
            const Wall& sides = open_sides[match->triangle];
            label(i, match->is_wound_alike ? sides.back : sides.front, face);
            label(other, match->is_wound_alike ? sides.front : sides.back, face);
        }
    }
    if (const auto lost = std::ranges::find(is_found, 0); lost != is_found.end()) {
        throw FillingFailed(
            "lost a wall triangle",
            centroid(shell.points_of(static_cast<std::size_t>(lost - is_found.begin()))));
    }
    while (!stack.empty()) {
        const Triangulation::Cell& cell = mesh.cells[stack.back()];
        stack.pop_back();
        for (std::size_t k = 0; k < 4; ++k) {
            const std::uint32_t other = cell.neighbours[k];
            const bool is_hull = other == Triangulation::no_cell;
            if (cell.is_wall(k) || (!is_hull && mesh.cells[other].region == cell.region) ||
                !meets_box(mesh.points_of(cell.face(k)), box))
                continue;
            if (is_hull)
                throw FillingFailed("let a region leak through its walls",
                                    centroid(mesh.points_of(cell.corners)));
            label(other, cell.region, cell.face(k));
        }
    }
    return mesh;
}

}  // namespace tomomesh::tetra
