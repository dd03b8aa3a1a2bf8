#include "tomomesh/tetra/improving/vertex_edits.hpp"

#include "tomomesh/edit/shape.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/tetra/improving/cavity.hpp"
#include "tomomesh/tetra/improving/placement.hpp"

namespace tomomesh::tetra {
namespace {

// A vertex is optimized this far past the goal's quality. An inner vertex overshoots so as to leave
// its neighbours room for their own edits. A vertex on a wall moves little further than it must.
constexpr double inner_overshoot = 0.1;
constexpr double wall_overshoot = 0.01;

/// A new vertex brings half a dozen tetrahedra, so it must raise the quality by this factor.
constexpr double least_insertion_gain = 1.03;

/// If a cavity gains too little, a second cavity is grown from the optimized position, unless the
/// first reached less than this share of the old quality.
constexpr double least_regrown_share = 0.5;

/// If the guard refuses a step, this share of the step is tried next.
constexpr double shorter_step = 0.4;

/// Each thread has its own `Placement`, so that the buffers are allocated only once.
thread_local Placement placement;

void add_base(const Workspace& work, TetId t, VertexId apex) {
    const TetStars& mesh = work.mesh();
    const auto [a, b, c] = base_under(mesh.corners(t), apex);
    placement.add_tet({mesh.position(a), mesh.position(b), mesh.position(c)},
                      work.max_volume(mesh.region(t)));
}

/// Adds the wall triangles at a vertex that do not hold `partner`.
void add_walls(const Surface& walls, Vertex v, Vertex partner) {
    walls.for_each_coface<3>(v, [&](Triangle t) {
        const Corners c = starting_at(walls.vertices(t), v);
        if (c[1] != partner && c[2] != partner)
            placement.add_wall(walls.position(c[1]), walls.position(c[2]));
    });
}

NewTet with_corner_replaced(const TetStars& mesh, TetId t, VertexId from, VertexId to) {
    NewTet fresh{mesh.corners(t), mesh.region(t)};
    std::ranges::replace(fresh.corners, from, to);
    return fresh;
}

/// Plans the split of edge ab at this share of the way from `a` to `b`, which divides each
/// tetrahedron round the edge in two.
TetEdit halves_round(const Workspace& work, VertexId a, VertexId b, double share) {
    const TetStars& mesh = work.mesh();
    TetEdit edit{.to = mesh.position(a) + share * (mesh.position(b) - mesh.position(a))};
    mesh.ring(a, b, edit.old);
    for (const TetId t : edit.old) {
        for (const VertexId end : {a, b})
            edit.fresh.push_back(with_corner_replaced(mesh, t, end, none));
    }
    return edit;
}

/// Grows a cavity from `t` for a vertex at `p`, and moves the vertex to the best position in the
/// cavity. The result always holds that position and the qualities before and after. It is a valid
/// edit only if it gains enough.
TetEdit fill_cavity(const Workspace& work, TetId t, Vec3 p, const Goal& goal) {
    const TetStars& mesh = work.mesh();
    const RegionId region = mesh.region(t);
    const double max_volume = work.max_volume(region);
    const Cavity cavity(work, t, p, goal.quality + inner_overshoot, max_volume);
    placement.clear();
    cavity.for_each_base([&](const auto& base) {
        placement.add_tet({mesh.position(base[0]), mesh.position(base[1]), mesh.position(base[2])},
                          max_volume);
    });
    const double before = work.worst_of(cavity.tets());
    const double needed = least_insertion_gain * before;
    const double after =
        placement.maximize(p, edit::full_freedom, goal.quality + inner_overshoot, needed);
    TetEdit edit{.before = before, .after = after, .to = p};
    if (!is_gain(after, needed)) return edit;
    edit.old.assign(cavity.tets().begin(), cavity.tets().end());
    cavity.for_each_base([&](const auto& base) {
        edit.fresh.push_back({{base[0], base[1], base[2], none}, region});
    });
    return edit;
}

}  // namespace

TetEdit smooth_vertex(const Workspace& work, VertexId v, bool off_wall, const Goal& goal) {
    const Vertex wall = work.on_wall(v);
    if (!work.block().is_free(v) || (wall && work.guard().is_frozen(wall))) return {};
    const std::vector<TetId>& star = work.mesh().star(v);
    const double before = work.worst_of(star);
    if (before < goal.own_quality) return {};
    const edit::Freedom freedom = !wall ? edit::full_freedom
                                        : (off_wall ? edit::widest_freedom(work.walls(), wall)
                                                    : edit::sliding_freedom(work.guard(), wall));
    if (freedom.count == 0) return {};
    placement.clear();
    for (const TetId t : star) add_base(work, t, v);
    if (wall) {
        add_walls(work.walls(), wall, {});
        placement.set_wall_floor(std::min(goal.wall_floor, edit::worst_shape(work.walls(), wall)));
    }
    const Vec3 start = work.mesh().position(v);
    Vec3 p = start;
    double after = placement.maximize(
        p, freedom, goal.quality + (wall ? wall_overshoot : inner_overshoot), before);
    if (!is_gain(after, before)) return {};
    edit::SurfaceEdit slide = wall ? work.guard().judge_move(wall, p) : edit::SurfaceEdit{};
    if (wall && !slide) {
        p = start + shorter_step * (p - start);
        after = placement.quality_at(p, before);
        if (is_gain(after, before)) slide = work.guard().judge_move(wall, p);
        if (!slide) return {};
    }
    return {before, after, {}, {}, v, p, std::move(slide)};
}

TetEdit contract_edge(const Workspace& work, VertexId gone, VertexId kept, const Goal& goal) {
    const TetStars& mesh = work.mesh();
    const edit::Guard& guard = work.guard();
    const Vertex wall_gone = work.on_wall(gone);
    const Vertex wall_kept = work.on_wall(kept);
    if (!work.block().is_free(gone) ||
        (wall_gone && !(wall_kept && guard.may_collapse(wall_gone, wall_kept))))
        return {};
    const std::vector<TetId>& old = mesh.star(gone);
    const auto has_kept = [&](TetId t) { return has_corner(mesh.corners(t), kept); };
    // If the contraction removed every tetrahedron at `gone`, it would pinch the region off.
    if (std::ranges::all_of(old, has_kept)) return {};
    placement.clear();
    for (const TetId t : old) {
        if (!has_kept(t)) add_base(work, t, gone);
    }
    if (wall_gone) {
        add_walls(work.walls(), wall_gone, wall_kept);
        placement.set_wall_floor(
            std::min(goal.wall_floor, edit::worst_shape(work.walls(), wall_gone)));
    }
    TetEdit edit{.before = std::min(goal.good_enough, work.worst_of(old)),
                 .to = mesh.position(kept)};
    edit.after = placement.quality_at(edit.to, edit.before);
    if (goal.must_move || !is_gain(edit.after, edit.before)) {
        // If both ends are equally free, they may meet at a point between them. That edit is the
        // same from either end, so it is tried only from the lower-numbered end.
        const bool alike = wall_gone ? guard.kind(wall_gone) == guard.kind(wall_kept) : !wall_kept;
        if (!alike || kept < gone || !work.block().is_free(kept)) return {};
        bool has_others = false;
        for (const TetId t : mesh.star(kept)) {
            if (has_corner(mesh.corners(t), gone)) continue;
            add_base(work, t, kept);
            has_others = true;
        }
        if (wall_gone) add_walls(work.walls(), wall_kept, wall_gone);
        edit.to = midpoint(edit.to, mesh.position(gone));
        if (!has_others || placement.quality_at(edit.to, 0) <= 0) return {};
        edit.moved = kept;
        edit.before = std::min(edit.before, work.worst_of(mesh.star(kept)));
        edit.after = placement.maximize(
            edit.to, wall_gone ? edit::sliding_freedom(guard, wall_kept) : edit::full_freedom,
            goal.quality + inner_overshoot, edit.before);
        if (!is_gain(edit.after, edit.before)) return {};
    }
    if (wall_gone) edit.wall = guard.judge_collapse(wall_gone, wall_kept, edit.to);
    if (wall_gone && !edit.wall) return {};
    edit.old = old;
    for (const TetId t : old) {
        if (!has_kept(t)) edit.fresh.push_back(with_corner_replaced(mesh, t, gone, kept));
    }
    return edit;
}

TetEdit insert_vertex(const Workspace& work, TetId t, const Goal& goal) {
    const TetStars& mesh = work.mesh();
    const auto starting_in = [&](TetId start) {
        if (start == none) return TetEdit{};
        TetEdit edit = fill_cavity(work, t, centroid(mesh.points(mesh.corners(start))), goal);
        if (edit || edit.after < least_regrown_share * edit.before) return edit;
        return fill_cavity(work, t, edit.to, goal);
    };
    TetEdit edit = starting_in(t);
    for (std::size_t k = 0; k < 4 && !edit; ++k) edit = starting_in(work.across(t, k));
    return edit;
}

TetEdit split_edge(const Workspace& work, VertexId a, VertexId b, double share) {
    TetEdit edit = halves_round(work, a, b, share);
    const Edge wall_edge = work.wall_edge(a, b);
    if (wall_edge) edit.wall = work.guard().judge_split(wall_edge, edit.to);
    return !wall_edge || edit.wall ? edit : TetEdit{};
}

TetEdit split_wall_edge(const Workspace& work, VertexId a, VertexId b, const Goal& goal) {
    const TetStars& mesh = work.mesh();
    const Surface& walls = work.walls();
    const Edge wall_edge = work.wall_edge(a, b);
    if (!wall_edge) return {};
    TetEdit edit = halves_round(work, a, b, 0.5);
    placement.clear();
    for (const TetId t : edit.old) {
        for (const VertexId end : {a, b}) add_base(work, t, end);
    }
    double floor = goal.wall_floor;
    bool flat = false;
    for (const Triangle t : walls.cofaces(wall_edge)) {
        floor = std::min(floor, min_angle_sine(walls.points(t)));
        flat = flat || walls[t].flat;
        for (const VertexId end : {a, b})
            placement.add_wall(mesh.position(end), walls.position(opposite(walls, t, wall_edge)));
    }
    placement.set_wall_floor(floor);
    const edit::Freedom along{{normalized(mesh.position(b) - edit.to)}, 1};
    edit.before = work.worst_of(edit.old);
    edit.after = placement.maximize(edit.to, flat ? along : edit::full_freedom,
                                    goal.quality + wall_overshoot, edit.before);
    if (!is_gain(edit.after, least_insertion_gain * edit.before)) return {};
    edit.wall = work.guard().judge_split(wall_edge, edit.to);
    return edit.wall ? edit : TetEdit{};
}

TetEdit quarter_tet(const Workspace& work, TetId t) {
    const TetIndices& corners = work.mesh().corners(t);
    TetEdit edit{.old = {t}, .to = centroid(work.mesh().points(corners))};
    for (const VertexId v : corners)
        edit.fresh.push_back(with_corner_replaced(work.mesh(), t, v, none));
    return edit;
}

}  // namespace tomomesh::tetra
