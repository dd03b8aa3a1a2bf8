// The guard's four edits: move, collapse, flip and split. Each is first judged by the triangles
// that it would replace, and then committed.

#include "tomomesh/edit/guard.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/complex/collapse.hpp"
#include "tomomesh/complex/link_condition.hpp"
#include "tomomesh/edit/guard/trial.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::edit {
namespace {

bool has_corner(const Surface& surface, Triangle t, Vertex v) {
    const auto c = surface.vertices(t);
    return c[0] == v || c[1] == v || c[2] == v;
}

/// A piece is small if its area is below this share of the largest piece's area. Only a small piece
/// fits within the space that one edit sweeps over.
constexpr double small_piece_share = 0.01;

std::vector<char> find_small_pieces(const Surface& surface, const analysis::Scales& scales) {
    std::vector<double> areas(scales.pieces.size());
    for (const Triangle t : surface.all<3>())
        areas[scales.at(surface.vertices(t)[0]).number] += area(surface.points(t));
    const double small = areas.empty() ? 0 : small_piece_share * std::ranges::max(areas);
    std::vector<char> flags;
    flags.reserve(areas.size());
    for (const double own : areas) flags.push_back(static_cast<char>(own < small));
    return flags;
}

VertexState state_between(const VertexState& a, const VertexState& b) {
    return {.tolerance = std::min(a.tolerance, b.tolerance),
            .spent = std::max(a.spent, b.spent),
            .edge = std::min(a.edge, b.edge),
            .finest = std::min(a.finest, b.finest),
            .largest = std::min(a.largest, b.largest),
            .is_clustered = a.is_clustered || b.is_clustered,
            .keeps_area = a.keeps_area && b.keeps_area};
}

std::vector<VertexKind> kinds_by_curves(const Surface& surface,
                                        const std::vector<VertexState>& states) {
    std::vector<int> curves(states.size());
    for (const Edge e : surface.all<2>()) {
        if (!is_curve(surface, e)) continue;
        for (const Vertex v : surface.vertices(e)) ++curves[v.index()];
    }
    std::vector<VertexKind> kinds(states.size(), VertexKind::corner);
    for (std::size_t i = 0; i < kinds.size(); ++i) {
        if (states[i].is_corner) continue;
        if (curves[i] == 0) kinds[i] = VertexKind::patch;
        if (curves[i] == 2) kinds[i] = VertexKind::curve;
    }
    return kinds;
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

Guard::Guard(Surface& surface, double tolerance, const Progress& progress)
    : Guard(
          surface, tolerance == no_tolerance ? Tolerance() : [=](const auto&) { return tolerance; },
          progress) {}

Guard::Guard(Surface& surface, const Tolerance& tolerance, const Progress& progress)
    : surface_(surface),
      progress_(progress),
      scales_(analysis::measure_pieces(surface)),
      states_(surface.index_bound<1>()),
      frozen_(states_.size()),
      tolerance_share_(tolerance ? 1 : no_tolerance),
      is_watched_(find_small_pieces(surface, scales_)) {
    progress.check();
    kinds_ = mark_features(surface, scales_);
    if (tolerance) {
        std::vector<float> by_piece;
        by_piece.reserve(scales_.pieces.size());
        for (const analysis::PieceScale& piece : scales_.pieces)
            by_piece.push_back(at_most(tolerance(piece)));
        for (const Vertex v : surface.all<1>()) states_[v.index()].tolerance = by_piece[piece(v)];
    }
    take_reference();
}

Guard::Guard(Surface& surface, Confinement confinement, const Progress& progress)
    : surface_(surface),
      progress_(progress),
      kinds_(kinds_by_curves(surface, confinement.states)),
      states_(std::move(confinement.states)),
      frozen_(std::move(confinement.frozen)),
      box_(confinement.box),
      clearance_(std::move(confinement.clearance)),
      tolerance_share_(confinement.tolerance_share) {
    std::uint32_t pieces = 0;
    scales_.piece_of = analysis::number_vertex_pieces(surface, pieces);
    scales_.pieces.resize(pieces);
    watch_all_pieces();
    take_reference();
}

void Guard::take_reference() {
    progress_.check();
    rebuild_index();
    progress_.check();
    feet_.resize(surface_.index_bound<1>());
    if (tolerance_share_ == no_tolerance) return;
    samples_ = HausdorffSamples(surface_, states_);
    reference_.emplace(surface_, tree_);
    for (const Triangle t : surface_.all<3>()) {
        for (const Vertex v : surface_.vertices(t)) feet_[v.index()] = t.index();
    }
}

std::vector<VertexState> Guard::final_states() const {
    std::vector<VertexState> states = states_;
    if (!reference_) return states;
    for (const Vertex v : surface_.all<1>()) {
        if (is_frozen(v)) continue;
        const Vec3& p = surface_.position(v);
        const double away = distance(p, reference_->walk(p, feet_[v.index()]).point);
        float& spent = states[v.index()].spent;
        spent = at_most(std::min(spent + away, std::max<double>(spent, tolerance(v))));
    }
    for (const Triangle t : surface_.all<3>()) {
        const TrianglePoints points = surface_.points(t);
        samples_.any_of(t, [&](HausdorffSamples::Id, const HausdorffSamples::Sample& sample) {
            const double away = std::sqrt(squared_distance(sample.point, points));
            if (away == 0) return false;
            for (const Vertex v : surface_.vertices(t)) {
                float& spent = states[v.index()].spent;
                spent = std::max(spent, static_cast<float>(sample.spent + away));
            }
            return false;
        });
    }
    return states;
}

void Guard::watch_all_pieces() {
    is_watched_.assign(scales_.pieces.size(), static_cast<char>(scales_.pieces.size() > 1));
}

void Guard::rebuild_index() {
    constexpr std::size_t boxes_per_task = 4096;  // each takes little time
    std::vector<Box> boxes(surface_.index_bound<3>());
    parallel_for(
        boxes.size(),
        [&](std::size_t i) {
            if (const Triangle t = surface_.at_index<3>(i)) boxes[i] = bounds(surface_.points(t));
        },
        boxes_per_task);
    tree_ = BoxTree(boxes);
}

SurfaceEdit Guard::judge_move(Vertex v, const Vec3& to) const {
    if (is_frozen(v)) return SurfaceEdit::refused(Refusal::constraint, surface_.position(v));
    if (!is_finite(to) || !is_near(to, v))
        return SurfaceEdit::refused(Refusal::tolerance, surface_.position(v));
    Trial trial(*this, SurfaceEdit::Kind::move, {v, v}, to);
    surface_.for_each_coface<3>(v, [&](Triangle t) {
        trial.replace(t);
        trial.propose(t, v, v, to);
    });
    return std::move(trial).judge();
}

Verdict Guard::may_collapse(Vertex gone, Vertex kept) const {
    const Edge e = surface_.find(std::array{gone, kept});
    const Vec3& where = surface_.position(gone);
    if (!e) return {Refusal::topology, where};
    if (is_frozen(gone) || kind(gone) == VertexKind::corner ||
        (kind(gone) == VertexKind::curve && !is_curve(surface_, e))) {
        return {Refusal::constraint, where};
    }
    const bool keeps_topology =
        link_condition(surface_, e, [&](Edge side) { return is_curve(surface_, side); });
    return {keeps_topology ? Refusal::none : Refusal::topology, where};
}

SurfaceEdit Guard::judge_collapse(Vertex gone, Vertex kept, const Vec3& to) const {
    if (const Verdict verdict = may_collapse(gone, kept); !verdict) return {.verdict = verdict};
    const bool moves = to != surface_.position(kept);
    if (moves && (is_frozen(kept) || kind(kept) > kind(gone)))
        return SurfaceEdit::refused(Refusal::constraint, surface_.position(kept));
    if (moves && !is_near(to, kept)) return SurfaceEdit::refused(Refusal::tolerance, to);
    Trial trial(*this, SurfaceEdit::Kind::collapse, {gone, kept}, to);
    surface_.for_each_coface<3>(gone, [&](Triangle t) {
        trial.replace(t);
        if (!has_corner(surface_, t, kept)) trial.propose(t, gone, kept, to);
    });
    if (moves) {
        surface_.for_each_coface<3>(kept, [&](Triangle t) {
            if (has_corner(surface_, t, gone)) return;
            trial.replace(t);
            trial.propose(t, kept, kept, to);
        });
    }
    return std::move(trial).judge();
}

SurfaceEdit Guard::judge_flip(Edge e) const {
    const auto [a, b] = surface_.vertices(e);
    const Vec3 where = midpoint(surface_.position(a), surface_.position(b));
    if ((is_frozen(a) && is_frozen(b)) || is_curve(surface_, e))
        return SurfaceEdit::refused(Refusal::constraint, where);
    const auto [t, u] = two_triangles(surface_, e);
    const Vertex c = opposite(surface_, t, e);
    const Vertex d = opposite(surface_, u, e);
    if (surface_.find(std::array{c, d})) return SurfaceEdit::refused(Refusal::topology, where);
    Trial trial(*this, SurfaceEdit::Kind::flip, {a, b}, {});
    trial.replace(t);
    trial.replace(u);
    trial.propose(t, b, d, surface_.position(d));
    trial.propose(u, a, c, surface_.position(c));
    SurfaceEdit edit = std::move(trial).judge();
    if (edit && !is_near(midpoint(surface_.position(c), surface_.position(d)), a))
        edit.verdict = {Refusal::tolerance, where};
    return edit;
}

SurfaceEdit Guard::judge_split(Edge e, const Vec3& at) const {
    const auto ends = surface_.vertices(e);
    if (is_frozen(ends[0]) && is_frozen(ends[1]))
        return SurfaceEdit::refused(Refusal::constraint, at);
    if (!is_finite(at) || !is_near(at, ends[0]))
        return SurfaceEdit::refused(Refusal::tolerance, at);
    Trial trial(*this, SurfaceEdit::Kind::split, ends, at);
    for (const Triangle t : surface_.cofaces(e)) {
        trial.replace(t);
        for (const Vertex end : ends) trial.propose(t, end, {}, at);
    }
    return std::move(trial).judge();
}

std::vector<TrianglePoints> Guard::new_triangles(const SurfaceEdit& edit) const {
    const bool moves =
        edit.kind == SurfaceEdit::Kind::move || edit.kind == SurfaceEdit::Kind::collapse;
    const Vertex placed = moves ? edit.ends[1] : Vertex{};
    const auto place = [&](Vertex v) { return v == placed ? edit.to : surface_.position(v); };
    std::vector<TrianglePoints> triangles;
    triangles.reserve(edit.fresh.size());
    for (const auto& [source, c] : edit.fresh)
        triangles.push_back({place(c[0]), place(c[1]), place(c[2])});
    return triangles;
}

bool Guard::stays_within(const SurfaceEdit& edit, double reach) const {
    if (!reference_ || reach >= tolerance(edit.ends[0])) return true;
    if (edit.kind != SurfaceEdit::Kind::flip &&
        !reference_->is_within(edit.to, feet_[edit.ends[1].index()], reach))
        return false;
    const std::vector<TrianglePoints> fresh = new_triangles(edit);
    const auto has_no_owner = [&](HausdorffSamples::Id, const HausdorffSamples::Sample& sample) {
        const Vec3& point = sample.point;
        const auto is_in_reach = [&](const TrianglePoints& t) {
            return squared_distance(point, t) <= reach * reach;
        };
        return std::ranges::none_of(fresh, is_in_reach) &&
               !tree_.any(Box{point, point}.padded(reach), [&](std::uint32_t index) {
                   const Triangle t = surface_.at_index<3>(index);
                   return std::ranges::count(edit.replaced, t) == 0 &&
                          is_in_reach(surface_.points(t));
               });
    };
    return std::ranges::none_of(edit.replaced,
                                [&](Triangle t) { return samples_.any_of(t, has_no_owner); });
}

Verdict Guard::split(Edge e, const Vec3& at, Vertex& added) {
    const SurfaceEdit edit = judge_split(e, at);
    if (edit) added = commit(edit);
    return edit.verdict;
}

void Guard::merge_ends(const SurfaceEdit& edit) {
    const VertexState& gone = state(edit.ends[0]);
    VertexState& kept = states_[edit.ends[1].index()];
    kept.spent = std::max(kept.spent, gone.spent);
    const auto merge_creases = [&](const auto&, Sources<2> from) {
        return EdgeData{
            std::ranges::any_of(from, [&](const auto& s) { return surface_[s.simplex].crease; })};
    };
    const auto keep_winding = [&](const auto&, Sources<3> from) {
        TriangleData data = surface_[from[0].simplex];
        data.reversed = data.reversed != from[0].reversed;
        return data;
    };
    tomomesh::collapse(surface_, surface_.find(edit.ends), surface_.key(edit.ends[1]),
                       ByLevel{merge_creases, keep_winding});
}

Vertex Guard::replace_edge(const SurfaceEdit& edit) {
    const Edge e = surface_.find(edit.ends);
    const bool splits = edit.kind == SurfaceEdit::Kind::split;
    const VertexKind kind = splits && is_curve(surface_, e) ? VertexKind::curve : VertexKind::patch;
    const EdgeData edge = surface_[e];
    data_.clear();
    for (const auto& fresh : edit.fresh) data_.push_back(surface_[fresh.source]);
    surface_.remove(e);
    Vertex added;
    if (splits) {
        added = surface_.add_vertex({edit.to});
        kinds_.resize(surface_.index_bound<1>());
        kinds_[added.index()] = kind;
        scales_.piece_of.resize(kinds_.size());
        scales_.piece_of[added.index()] = piece(edit.ends[0]);
        feet_.resize(kinds_.size());
        feet_[added.index()] = feet_[edit.ends[0].index()];
        follow_foot(added, edit.to);
        frozen_.resize(kinds_.size());
        states_.resize(kinds_.size());
        states_[added.index()] = state_between(state(edit.ends[0]), state(edit.ends[1]));
        for (const Vertex end : edit.ends) surface_.insert(std::array{end, added}, edge);
    }
    for (std::size_t i = 0; i < made_.size(); ++i) {
        Corners corners = edit.fresh[i].corners;
        std::ranges::replace(corners, Vertex{}, added);
        made_[i] = surface_.add_triangle(corners, data_[i].wall, data_[i].flat);
    }
    return added;
}

Vertex Guard::commit(const SurfaceEdit& edit) {
    made_.clear();
    places_.clear();
    for (const auto& fresh : edit.fresh) {
        made_.push_back(fresh.source);  // moves and collapses keep the triangles' handles
        places_.push_back(tree_.place_of(fresh.source.index()));
    }
    for (const Triangle t : edit.replaced) {
        tree_.erase(t.index());
        samples_.unassign(t);
    }
    Vertex added;
    if (edit.kind == SurfaceEdit::Kind::flip || edit.kind == SurfaceEdit::Kind::split) {
        added = replace_edge(edit);
    } else {
        if (edit.kind == SurfaceEdit::Kind::collapse) merge_ends(edit);
        surface_[edit.ends[1]].position = edit.to;
    }
    for (std::size_t i = 0; i < made_.size(); ++i)
        tree_.insert(made_[i].index(), bounds(surface_.points(made_[i])), places_[i]);
    for (const auto& [sample, staying, fresh] : edit.reassignments)
        samples_.assign(sample, staying ? staying : made_[fresh]);
    return added;
}

}  // namespace tomomesh::edit
