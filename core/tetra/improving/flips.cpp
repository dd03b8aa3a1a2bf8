#include "tomomesh/tetra/improving/flips.hpp"

#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::tetra {
namespace {

/// Longer rings are rare, and hardly ever have a better triangulation.
constexpr std::size_t longest_ring = 10;

/// An edge in the link of an edge ab, from the tetrahedron (a, b, from, to).
struct LinkEdge {
    VertexId from;
    VertexId to;
    RegionId region;
};

LinkEdge link_edge_of(const TetStars& mesh, TetId t, VertexId a, VertexId b) {
    const auto [u, v, w] = base_under(mesh.corners(t), a);
    if (u == b) return {w, v, mesh.region(t)};
    return v == b ? LinkEdge{u, w, mesh.region(t)} : LinkEdge{v, u, mesh.region(t)};
}

/// The vertices round an edge ab, or round the part of it between two walls, and their best
/// triangulation by Klincsek's dynamic programme.
class Ring {
public:
    Ring(const Workspace& work, VertexId a, VertexId b) : work_(work), a_(a), b_(b) {}

    /// Follows the link from `first` to `last`. Returns false if the link ends before `last`, or if
    /// the ring is too long.
    bool trace(std::span<const LinkEdge> link, VertexId first, VertexId last) {
        ring_[0] = first;
        for (size_ = 1; size_ < longest_ring; ++size_) {
            const auto edge = std::ranges::find(link, ring_[size_ - 1], &LinkEdge::from);
            if (edge == link.end()) return false;
            region_ = edge->region;
            ring_[size_] = edge->to;
            if (edge->to != last) continue;
            if (first != last) ++size_;
            return true;
        }
        return false;
    }

    std::size_t size() const { return size_; }

    /// Returns whether all new tetrahedra can be better than `before`.
    bool solve(double before) {
        for (std::size_t span = 1; span < size_; ++span) {
            for (std::size_t i = 0, j = span; j < size_; ++i, ++j) {
                best_[i][j] = span == 1 ? 1 : before;
                double& best = best_[i][j];
                for (std::size_t k = i + 1; k < j; ++k) {
                    double quality = std::min(best_[i][k], best_[k][j]);
                    for (const NewTet& t : tets_on(i, k, j)) {
                        if (quality > best) quality = std::min(quality, work_.quality(t));
                    }
                    if (quality > best) std::tie(best, middle_[i][j]) = std::pair{quality, k};
                }
            }
        }
        return is_gain(best_[0][size_ - 1], before);
    }

    /// Adds the solution to an edit.
    void emit(TetEdit& edit) const {
        edit.after = std::min(edit.after, best_[0][size_ - 1]);
        emit(0, size_ - 1, edit.fresh);
    }

private:
    std::array<NewTet, 2> tets_on(std::size_t i, std::size_t k, std::size_t j) const {
        return {{{{ring_[i], ring_[k], ring_[j], b_}, region_},
                 {{ring_[i], ring_[j], ring_[k], a_}, region_}}};
    }

    void emit(std::size_t i, std::size_t j, std::vector<NewTet>& tets) const {
        if (j == i + 1) return;
        for (const NewTet& t : tets_on(i, middle_[i][j], j)) tets.push_back(t);
        emit(i, middle_[i][j], tets);
        emit(middle_[i][j], j, tets);
    }

    const Workspace& work_;
    VertexId a_;
    VertexId b_;
    RegionId region_ = outside;
    std::size_t size_ = 0;
    std::array<VertexId, longest_ring> ring_;
    std::array<std::array<double, longest_ring>, longest_ring> best_;
    std::array<std::array<std::size_t, longest_ring>, longest_ring> middle_;
};

TetEdit flip_in_wall(const Workspace& work, VertexId a, VertexId b, Edge wall_edge,
                     const std::vector<TetId>& old, std::span<const LinkEdge> link,
                     const Goal& goal) {
    const TetStars& mesh = work.mesh();
    const Surface& walls = work.walls();
    if (is_curve(walls, wall_edge)) return {};
    const auto pair = two_triangles(walls, wall_edge);
    const auto apex = [&](Triangle t) { return work.in_mesh(opposite(walls, t, wall_edge)); };
    const VertexId c = apex(pair[0]);
    const VertexId d = apex(pair[1]);
    const double floor = std::min({goal.wall_floor, min_angle_sine(walls.points(pair[0])),
                                   min_angle_sine(walls.points(pair[1]))});
    for (const VertexId end : {a, b}) {
        if (min_angle_sine({mesh.position(end), mesh.position(c), mesh.position(d)}) < floor)
            return {};
    }
    TetEdit edit{work.worst_of(old), 1};
    bool drops_tet = false;  // one side is a single tetrahedron, which has the new edge already
    std::size_t traced = 0;
    for (const auto& [first, last] : {std::pair{c, d}, std::pair{d, c}}) {
        if (std::ranges::count(link, first, &LinkEdge::from) == 0) continue;
        Ring ring(work, a, b);
        if (!ring.trace(link, first, last) || !ring.solve(edit.before)) return {};
        ring.emit(edit);
        drops_tet = drops_tet || ring.size() == 2;
        traced += ring.size() - 1;
    }
    if (traced != old.size() || (!drops_tet && mesh.has_edge(c, d))) return {};
    edit.wall = work.guard().judge_flip(wall_edge);
    if (!edit.wall) return {};
    edit.old = old;
    return edit;
}

}  // namespace

TetEdit remove_edge(const Workspace& work, VertexId a, VertexId b, const Goal& goal) {
    const TetStars& mesh = work.mesh();
    thread_local std::vector<TetId> old;
    thread_local std::vector<LinkEdge> link;
    mesh.ring(a, b, old);
    const double before = work.worst_of(old);
    if (before < goal.own_quality) return {};
    link.clear();
    for (const TetId t : old) link.push_back(link_edge_of(mesh, t, a, b));
    if (const Edge wall_edge = work.wall_edge(a, b))
        return flip_in_wall(work, a, b, wall_edge, old, link, goal);
    Ring ring(work, a, b);
    if (!ring.trace(link, link[0].from, link[0].from) || ring.size() != old.size() ||
        !ring.solve(before))
        return {};
    TetEdit edit{before, 1, old};
    ring.emit(edit);
    return edit;
}

TetEdit remove_face(const Workspace& work, TetId t, std::size_t k) {
    const TetStars& mesh = work.mesh();
    const std::array old{t, work.across(t, k)};
    if (old[1] == none) return {};
    const VertexId top = mesh.corners(t)[k];
    const TriangleIndices base = base_under(mesh.corners(t), top);
    const VertexId bottom = *std::ranges::find_if(
        mesh.corners(old[1]), [&](VertexId v) { return !has_corner(mesh.corners(t), v); });
    const double before = work.worst_of(old);
    double after = 1;
    std::array<NewTet, 3> fresh{};
    for (std::size_t i = 0; i < 3; ++i) {
        fresh[i] = {{base[i], base[(i + 1) % 3], bottom, top}, mesh.region(t)};
        after = std::min(after, work.quality(fresh[i]));
        if (!is_gain(after, before)) return {};
    }
    return {before, after, {old.begin(), old.end()}, {fresh.begin(), fresh.end()}};
}

}  // namespace tomomesh::tetra
