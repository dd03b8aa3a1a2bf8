#include "tomomesh/condition/clustering/stars.hpp"

#include <numeric>

namespace tomomesh::condition {

Stars::Stars(const blocks::Block& block)
    : link_starts_(block.mesh.points.size() + 1),
      curve_starts_(link_starts_.size()),
      kinds_(block.mesh.points.size(), edit::VertexKind::corner) {
    const blocks::FlatMesh& mesh = block.mesh;
    for (const auto& triangle : std::span(mesh.triangles).subspan(block.foreign_triangles)) {
        for (const std::uint32_t v : triangle.corners) ++link_starts_[v];
    }
    std::partial_sum(link_starts_.begin(), link_starts_.end(), link_starts_.begin());
    links_.resize(link_starts_.back());
    for (auto t = static_cast<std::uint32_t>(block.foreign_triangles); t < mesh.triangles.size();
         ++t) {
        const auto& [a, b, c] = mesh.triangles[t].corners;
        links_[--link_starts_[a]] = {b, c, t};
        links_[--link_starts_[b]] = {c, a, t};
        links_[--link_starts_[c]] = {a, b, t};
    }
    for (std::uint32_t v = 0; v < kinds_.size(); ++v) {
        if (block.is_free(v) && !is_plain_fan(mesh, v)) add_curves(mesh, v);
        curve_starts_[v + 1] = static_cast<std::uint32_t>(curves_.size());
        if (!block.is_free(v) || mesh.states[v].is_corner) continue;
        if (curves(v).empty()) kinds_[v] = edit::VertexKind::patch;
        if (curves(v).size() == 2) kinds_[v] = edit::VertexKind::curve;
    }
}

/// A quick test that `v` lies on no curve, which most vertices pass: its triangles belong to one
/// wall, have no crease, and form a closed fan that is consistently wound.
bool Stars::is_plain_fan(const blocks::FlatMesh& mesh, std::uint32_t v) const {
    const std::span<const Link> star = links(v);
    bool is_plain = true;
    for (const Link& link : star) {
        const blocks::FlatTriangle& triangle = mesh.triangles[link.triangle];
        int leaving = 0;
        int arriving = 0;
        for (const Link& other : star) {
            leaving += other.next == link.next ? 1 : 0;
            arriving += other.previous == link.next ? 1 : 0;
        }
        is_plain = is_plain && leaving == 1 && arriving == 1 && triangle.creases == 0 &&
                   triangle.wall == mesh.triangles[star[0].triangle].wall;
    }
    return is_plain;
}

void Stars::add_curves(const blocks::FlatMesh& mesh, std::uint32_t v) {
    const auto first = std::ssize(curves_);
    const auto examine = [&](std::uint32_t end, const Wall& wall) {
        CurveEdge edge{end, 0, false};
        int balance = 0;
        bool has_one_wall = true;
        for (const Link& link : links(v)) {
            if (link.next != end && link.previous != end) continue;
            const blocks::FlatTriangle& triangle = mesh.triangles[link.triangle];
            const std::uint32_t apex = link.next == end ? link.previous : link.next;
            const auto corner =
                std::ranges::find(triangle.corners, apex) - triangle.corners.begin();
            ++edge.triangles;
            edge.is_crease = edge.is_crease || (triangle.creases >> corner & 1) != 0;
            balance += link.next == end ? 1 : -1;
            has_one_wall = has_one_wall && triangle.wall == wall;
        }
        const bool is_smooth =
            edge.triangles == 2 && balance == 0 && has_one_wall && !edge.is_crease;
        if (!is_smooth &&
            std::ranges::count(curves_.begin() + first, curves_.end(), end, &CurveEdge::end) == 0)
            curves_.push_back(edge);
    };
    for (const Link& link : links(v)) {
        examine(link.next, mesh.triangles[link.triangle].wall);
        examine(link.previous, mesh.triangles[link.triangle].wall);
    }
}

}  // namespace tomomesh::condition
