#include "tomomesh/tetra/improving/workspace.hpp"

namespace tomomesh::tetra {
namespace {

/// Volume limits are tightened by this share, so that they hold however a reader rounds the volume.
constexpr double rounding_margin = 1e-9;

/// Tetrahedra are sorted only into classes of quality, each about 7 degrees wide. Within a class
/// they keep their order in memory.
constexpr double quality_classes = 8;

}  // namespace

VolumeLimits::VolumeLimits(const Legend& legend) {
    for (const auto& [id, region] : legend.regions) {
        if (region.max_volume > 0) limits_[id] = region.max_volume * (1 - rounding_margin);
    }
}

Workspace::Workspace(blocks::Block& block, const Legend& legend, const edit::WholeRegions& wholes,
                     double tolerance_share, const Progress& progress)
    : block_(block),
      limits_(legend),
      progress_(progress),
      mesh_(block.mesh),
      walls_(block, tolerance_share, progress),
      restorer_(walls_.guard(), wholes),
      on_wall_(block.mesh.points.size()),
      in_mesh_(block.wall_vertices),
      qualities_(mesh_.index_bound()),
      touched_(on_wall_.size()) {
    walls_.guard().hold(edit::kept_markers(legend));
    for (VertexId v = 0; v < in_mesh_.size(); ++v) {
        in_mesh_[v] = v;
        on_wall_[v] = walls().at_index<1>(v);
    }
    has_sheets_ = std::ranges::any_of(walls().all_data<3>(), [](const TriangleData& triangle) {
        return triangle.wall.front == triangle.wall.back;
    });
    for (TetId t = 0; t < qualities_.size(); ++t) qualities_[t] = measure(t);
    // The volume errors of many blocks partly cancel. So a block's budget is in proportion to the
    // square root of its share of the region, not to the share itself.
    for (const auto& [id, share] : restorer_.shares())
        volumes_[id].volume = std::sqrt(share) * wholes.at(id).volume;
}

TetId Workspace::across(TetId t, std::size_t k) const {
    const TetId other = mesh_.neighbour(t, k);
    if (other == none || mesh_.region(other) != mesh_.region(t)) return none;
    if (!has_sheets_) return other;
    const TetIndices& c = mesh_.corners(t);
    const Corners face{on_wall(c[(k + 1) % 4]), on_wall(c[(k + 2) % 4]), on_wall(c[(k + 3) % 4])};
    return face[0] && face[1] && face[2] && walls().find(face) ? none : other;
}

double Workspace::worst_of(std::span<const TetId> tets) const {
    float worst = 1;
    for (const TetId t : tets) worst = std::min(worst, qualities_[t]);
    return worst;
}

std::vector<TetId> Workspace::tets_below(double quality) const {
    std::vector<TetId> tets;
    for (TetId t = 0; t < qualities_.size(); ++t) {
        if (qualities_[t] < quality) tets.push_back(t);
    }
    return tets;
}

/// How much an edit of the walls changes each region's volume. The old and the new triangles have
/// the same boundary, so it is enough to compare their cones to any one point.
std::vector<std::pair<RegionId, double>> Workspace::volume_changes(
    const edit::SurfaceEdit& edit) const {
    std::vector<std::pair<RegionId, double>> changes;
    const auto add = [&](const Wall& wall, const TrianglePoints& p, double sign) {
        const double cone =
            sign * signed_volume({walls().position(edit.ends[0]), p[0], p[1], p[2]});
        for (const auto& [id, change] :
             {std::pair{wall.back, cone}, std::pair{wall.front, -cone}}) {
            const auto row = std::ranges::find(changes, id, &std::pair<RegionId, double>::first);
            (row != changes.end() ? *row : changes.emplace_back(id, 0)).second += change;
        }
    };
    for (const Triangle t : edit.replaced) add(walls().wall(t), walls().points(t), -1);
    for (std::size_t i = 0; const TrianglePoints& p : guard().new_triangles(edit))
        add(walls().wall(edit.fresh[i++].source), p, 1);
    return changes;
}

bool Workspace::keeps_volumes(const TetEdit& edit, double share) const {
    return std::ranges::all_of(volume_changes(edit.wall), [&](const auto& row) {
        const auto region = volumes_.find(row.first);
        if (region == volumes_.end()) return true;
        const auto [volume, drift] = region->second;
        return std::abs(drift + row.second) <=
               std::max(share * volume, std::abs(drift) + rounding_margin * volume);
    });
}

std::size_t Workspace::edit_each(std::vector<TetId> tets,
                                 const std::function<TetEdit(TetId)>& plan) {
    std::ranges::stable_sort(
        tets, {}, [&](TetId t) { return static_cast<int>(quality_classes * quality(t)); });
    std::ranges::fill(touched_, 0);
    constexpr std::size_t plans_per_check = 256;  // a few milliseconds' work
    std::size_t made = 0;
    for (std::size_t i = 0; i < tets.size(); ++i) {
        if (i % plans_per_check == 0) progress_.check();
        const TetEdit edit = mesh_.contains(tets[i]) ? plan(tets[i]) : TetEdit{};
        if (!edit) continue;
        commit(edit);
        ++made;
    }
    return made;
}

void Workspace::restore_volumes(double enough) {
    std::vector<char> active(walls().index_bound<1>());
    for (const Vertex v : walls().all<1>()) active[v.index()] = guard().is_frozen(v) ? 0 : 1;
    const std::vector<edit::Move> moves = restorer_.moves(active);
    if (moves.empty()) return;
    const auto follow_walls = [&] {
        std::vector<VertexId> moved;
        for (const edit::Move& move : moves) {
            const VertexId v = in_mesh(move.vertex);
            if (mesh_.position(v) == walls().position(move.vertex)) continue;
            mesh_.move(v, walls().position(move.vertex));
            moved.push_back(v);
        }
        return moved;
    };
    std::vector<char> is_measured;
    walls_.guard().move_all(moves, [&] {
        std::vector<Vertex> vetoed;
        is_measured.assign(qualities_.size(), 0);
        for (const VertexId v : follow_walls()) {
            for (const TetId t : mesh_.star(v)) {
                if (std::exchange(is_measured[t], 1) != 0 ||
                    measure(t) >= std::min(enough, quality(t)))
                    continue;
                for (const VertexId corner : mesh_.corners(t)) {
                    if (on_wall(corner)) vetoed.push_back(on_wall(corner));
                }
            }
        }
        return vetoed;
    });
    for (TetId t = 0; t < qualities_.size(); ++t) {
        if (qualities_[t] < enough) qualities_[t] = measure(t);
    }
}

bool Workspace::is_near_last_edits(TetId t) const {
    return std::ranges::any_of(mesh_.corners(t), [&](VertexId v) { return touched_[v] != 0; });
}

VertexId Workspace::commit(const TetEdit& edit) {
    const bool adds = !edit.fresh.empty() && has_corner(edit.fresh[0].corners, none);
    const VertexId added = adds ? mesh_.add_vertex(edit.to) : none;
    if (adds) {
        touched_.push_back(1);
        on_wall_.emplace_back();
    }
    if (edit.moved != none) mesh_.move(edit.moved, edit.to);
    const auto update = [&](TetId t) {
        qualities_[t] = measure(t);
        for (const VertexId v : mesh_.corners(t)) touched_[v] = 1;
    };
    for (const TetId t : edit.old) {
        qualities_[t] = 1;
        mesh_.remove(t);
    }
    if (edit.moved != none) std::ranges::for_each(mesh_.star(edit.moved), update);
    for (NewTet fresh : edit.fresh) {
        std::ranges::replace(fresh.corners, none, added);
        const TetId t = mesh_.add(fresh.corners, fresh.region);
        qualities_.resize(mesh_.index_bound());
        update(t);
    }

    if (!edit.wall) return added;
    for (const auto& [id, change] : volume_changes(edit.wall)) {
        if (const auto row = volumes_.find(id); row != volumes_.end()) row->second.drift += change;
    }
    if (edit.wall.kind == edit::SurfaceEdit::Kind::collapse)
        on_wall_[in_mesh(edit.wall.ends[0])] = {};
    if (const Vertex fresh = walls_.guard().commit(edit.wall)) {
        in_mesh_.resize(walls().index_bound<1>());
        in_mesh_[fresh.index()] = added;
        on_wall_[added] = fresh;
    }
    return added;
}

void Workspace::store() {
    walls_.store(block_, [&](Vertex v) { return in_mesh(v); });
    mesh_.compact();
}

}  // namespace tomomesh::tetra
