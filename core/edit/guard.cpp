// The four edits: what each would replace, and how it is then made.

#include "tomomesh/edit/guard.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/complex/collapse.hpp"
#include "tomomesh/complex/link_condition.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh {
namespace {

bool has_corner(const Surface& surface, Triangle t, Vertex v) {
    const auto c = surface.vertices(t);
    return c[0] == v || c[1] == v || c[2] == v;
}

/// `share` is of the largest piece's area.
std::vector<std::uint32_t> find_small_pieces(const Surface& surface, double share = 0.01) {
    std::uint32_t count = 0;
    const auto pieces =
        number_pieces(surface, count, [&](Edge e) { return bool(two_triangles(surface, e)[0]); });
    std::vector<double> areas(count);
    for (const Triangle t : surface.all<3>()) areas[pieces[t.index()]] += area(surface.points(t));
    const double small = areas.empty() ? 0 : share * std::ranges::max(areas);
    std::vector<std::uint32_t> numbers(surface.index_bound<1>());
    for (const Triangle t : surface.all<3>()) {
        if (areas[pieces[t.index()]] >= small) continue;
        for (const Vertex v : surface.vertices(t)) numbers[v.index()] = pieces[t.index()] + 1;
    }
    return numbers;
}

}  // namespace

std::string explain(Refusal refusal) {
    switch (refusal) {
        case Refusal::none:
            break;
        case Refusal::constraint:
            return "it would move or remove a junction, rim, crease or marker border";
        case Refusal::topology:
            return "it would change the topology";
        case Refusal::fold:
            return "a triangle would fold over or lose its area";
        case Refusal::crossing:
            return "triangles would cross";
        case Refusal::tolerance:
            return "the surface would move further than the tolerance";
    }
    return {};
}

Guard::Guard(Surface& surface, double tolerance, Progress& progress)
    : surface_(surface), tolerance_(tolerance), progress_(progress) {
    // The second reads neither creases nor flatness, which are all that the first writes.
    side_by_side([&] { kinds_ = mark_features(surface); },
                 [&] {
                     small_pieces_ = find_small_pieces(surface);
                     progress.check();
                     rebuild_index();
                     progress.check();
                     if (tolerance != no_tolerance) anchors_ = Anchors(surface);
                 });
    progress.check();
    if (tolerance != no_tolerance) reference_.emplace(surface, tree_);
}

void Guard::watch_all_pieces() {
    small_pieces_ = find_small_pieces(surface_, Box::infinity);
}

void Guard::rebuild_index() {
    std::vector<Box> boxes(surface_.index_bound<3>());
    for (const Triangle t : surface_.all<3>()) boxes[t.index()] = bounds(surface_.points(t));
    tree_ = BoxTree(boxes);
}

Verdict Guard::move(Vertex v, const Vec3& to) {
    if (!is_finite(to) || !is_near(to)) return {Refusal::tolerance, surface_.position(v)};
    begin_trial();
    surface_.for_each_coface<3>(v, [&](Triangle t) {
        replace(t);
        propose(t, v, v, to);
    });
    if (const Verdict verdict = judge(); !verdict) return verdict;
    surface_[v].position = to;
    commit(replaced_);
    return {};
}

Verdict Guard::may_collapse(Vertex gone, Vertex kept) const {
    const Edge e = surface_.find(std::array{gone, kept});
    const Vec3& where = surface_.position(gone);
    if (!e) return {Refusal::topology, where};
    if (kind(gone) == VertexKind::corner ||
        (kind(gone) == VertexKind::curve && !is_curve(surface_, e))) {
        return {Refusal::constraint, where};
    }
    const bool keeps_topology =
        link_condition(surface_, e, [&](Edge side) { return is_curve(surface_, side); });
    return {keeps_topology ? Refusal::none : Refusal::topology, where};
}

Verdict Guard::collapse(Vertex gone, Vertex kept, const Vec3& to) {
    if (const Verdict verdict = may_collapse(gone, kept); !verdict) return verdict;
    const bool moves = to != surface_.position(kept);
    if (moves && kind(kept) > kind(gone)) return {Refusal::constraint, surface_.position(kept)};
    if (moves && !is_near(to)) return {Refusal::tolerance, to};
    begin_trial();
    surface_.for_each_coface<3>(gone, [&](Triangle t) {
        replace(t);
        if (!has_corner(surface_, t, kept)) propose(t, gone, kept, to);
    });
    if (moves) {
        surface_.for_each_coface<3>(kept, [&](Triangle t) {
            if (is_replaced(t.index())) return;
            replace(t);
            propose(t, kept, kept, to);
        });
    }
    if (const Verdict verdict = judge(); !verdict) return verdict;

    const auto merge_creases = [&](const auto&, Sources<2> from) {
        return EdgeData{
            std::ranges::any_of(from, [&](const auto& s) { return surface_[s.simplex].crease; })};
    };
    const auto keep_winding = [&](const auto&, Sources<3> from) {
        TriangleData data = surface_[from[0].simplex];
        data.reversed = data.reversed != from[0].reversed;
        return data;
    };
    tomomesh::collapse(surface_, surface_.find(std::array{gone, kept}), surface_.key(kept),
                       ByLevel{merge_creases, keep_winding});
    surface_[kept].position = to;
    for (const Proposal& proposal : proposals_) made_.push_back(proposal.source);
    commit(made_);
    return {};
}

Verdict Guard::flip(Edge e) {
    auto [a, b] = surface_.vertices(e);
    const Vec3 where = midpoint(surface_.position(a), surface_.position(b));
    if (is_curve(surface_, e)) return {Refusal::constraint, where};
    const auto [t, u] = two_triangles(surface_, e);
    const Vertex c = opposite(surface_, t, e);
    const Vertex d = opposite(surface_, u, e);
    if (surface_.find(std::array{c, d})) return {Refusal::topology, where};
    begin_trial();
    replace(t);
    replace(u);
    propose(t, b, d, surface_.position(d));
    propose(u, a, c, surface_.position(c));
    if (const Verdict verdict = judge(); !verdict) return verdict;
    if (!is_near(midpoint(surface_.position(c), surface_.position(d))))
        return {Refusal::tolerance, where};

    const TriangleData data = surface_[t];
    surface_.remove(e);
    for (const Proposal& p : proposals_)
        made_.push_back(surface_.add_triangle(p.corners, data.wall, data.flat));
    commit(made_);
    return {};
}

Verdict Guard::split(Edge e, const Vec3& at, Vertex& added, std::optional<Surface::Key> key) {
    if (!is_finite(at) || !is_near(at)) return {Refusal::tolerance, at};
    const auto ends = surface_.vertices(e);
    std::vector<TriangleData> data;
    begin_trial();
    for (const Triangle t : surface_.cofaces(e)) {
        replace(t);
        for (const Vertex end : ends) {
            propose(t, end, {}, at);
            data.push_back(surface_[t]);
        }
    }
    if (const Verdict verdict = judge(); !verdict) return verdict;

    const VertexKind kind = is_curve(surface_, e) ? VertexKind::curve : VertexKind::patch;
    const EdgeData edge = surface_[e];
    surface_.remove(e);
    added = key ? surface_.insert(std::array{*key}, VertexData{at}) : surface_.add_vertex({at});
    kinds_.resize(surface_.index_bound<1>());
    kinds_[added.index()] = kind;
    small_pieces_.resize(kinds_.size());
    small_pieces_[added.index()] =
        std::min(small_pieces_[ends[0].index()], small_pieces_[ends[1].index()]);
    for (const Vertex end : ends) surface_.insert(std::array{end, added}, edge);
    for (std::size_t i = 0; i < proposals_.size(); ++i) {
        Corners corners = proposals_[i].corners;
        std::ranges::replace(corners, Vertex{}, added);
        made_.push_back(surface_.add_triangle(corners, data[i].wall, data[i].flat));
    }
    commit(made_);
    return {};
}

}  // namespace tomomesh
