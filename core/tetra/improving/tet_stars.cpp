#include "tomomesh/tetra/improving/tet_stars.hpp"

namespace tomomesh::tetra {
namespace {

/// Each star reserves this many extra entries, since edits may add a few tetrahedra to it.
constexpr std::size_t spare_room = 8;

}  // namespace

TetStars::TetStars(blocks::FlatMesh& mesh) : mesh_(mesh), stars_(mesh.points.size()) {
    std::vector<std::uint32_t> counts(stars_.size());
    for (const TetIndices& tet : mesh.tets) {
        for (const VertexId v : tet) ++counts[v];
    }
    for (std::size_t v = 0; v < stars_.size(); ++v) {
        if (counts[v] > 0) stars_[v].reserve(counts[v] + spare_room);
    }
    for (TetId t = 0; t < mesh.tets.size(); ++t) {
        for (const VertexId v : mesh.tets[t]) stars_[v].push_back(t);
    }
}

void TetStars::ring(VertexId a, VertexId b, std::vector<TetId>& tets) const {
    if (star(b).size() < star(a).size()) std::swap(a, b);
    // Every tetrahedron is written, but the count advances only for those that have `b`. This
    // avoids a branch that the processor could not predict.
    tets.resize(star(a).size());
    std::size_t count = 0;
    for (const TetId t : star(a)) {
        tets[count] = t;
        count += has_corner(corners(t), b) ? 1U : 0U;
    }
    tets.resize(count);
}

bool TetStars::has_edge(VertexId a, VertexId b) const {
    return std::ranges::any_of(star(a), [&](TetId t) { return has_corner(corners(t), b); });
}

TetId TetStars::neighbour(TetId t, std::size_t k) const {
    VertexId a = corners(t)[(k + 1) % 4];
    VertexId b = corners(t)[(k + 2) % 4];
    VertexId c = corners(t)[(k + 3) % 4];
    if (star(b).size() < star(a).size()) std::swap(a, b);
    if (star(c).size() < star(a).size()) std::swap(a, c);
    for (const TetId other : star(a)) {
        const TetIndices& own = corners(other);
        if ((static_cast<int>(has_corner(own, b)) & static_cast<int>(has_corner(own, c))) != 0 &&
            other != t)
            return other;
    }
    return none;
}

VertexId TetStars::add_vertex(const Vec3& point) {
    stars_.emplace_back();
    return mesh_.add_vertex(point, {});
}

TetId TetStars::add(const TetIndices& corners, RegionId region) {
    if (free_.empty()) {
        free_.push_back(static_cast<TetId>(mesh_.tets.size()));
        mesh_.tets.emplace_back();
        mesh_.regions.emplace_back();
    }
    const TetId t = free_.back();
    free_.pop_back();
    mesh_.tets[t] = corners;
    mesh_.regions[t] = region;
    for (const VertexId v : corners) stars_[v].push_back(t);
    return t;
}

void TetStars::remove(TetId t) {
    for (const VertexId v : corners(t)) {
        std::vector<TetId>& own = stars_[v];
        *std::ranges::find(own, t) = own.back();
        own.pop_back();
    }
    mesh_.tets[t].fill(none);
    free_.push_back(t);
}

void TetStars::compact() {
    std::size_t next = 0;
    for (TetId t = 0; t < index_bound(); ++t) {
        if (!contains(t)) continue;
        mesh_.tets[next] = mesh_.tets[t];
        mesh_.regions[next++] = mesh_.regions[t];
    }
    mesh_.tets.resize(next);
    mesh_.regions.resize(next);
}

}  // namespace tomomesh::tetra
