#include "tomomesh/tetra/improving/workspace.hpp"

#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/edit/schedule.hpp"
#include "tomomesh/model/walls.hpp"

namespace tomomesh::tetra {
namespace {

/// Of a volume, so that a limit holds however the volume is summed.
constexpr double rounding_margin = 1e-9;

/// An edit in a volume overlaps this many times more elements than one on a surface.
constexpr std::size_t volume_overlap_ratio = 8;

/// Tetrahedra are taken in classes of about 7 degrees, and within one in the order of space.
constexpr double quality_classes = 8;

/// For each task of a parallel scan, in which one takes next to no time.
constexpr std::size_t scanned_tets_per_task = 16384;

struct TetCandidate {
    std::uint32_t tet;
    Vertex first_corner;
    int rank;
};

}  // namespace

Workspace::Workspace(VolumeMesh& mesh, const Legend& legend, const edit::Tolerance& tolerance,
                     Progress& progress)
    : mesh_(mesh),
      walls_(walls_of(mesh)),
      guard_(walls_, tolerance, progress),
      progress_(progress) {
    guard_.hold(edit::kept_markers(legend));
    qualities_.reserve(2 * mesh.index_bound<4>());  // memory that is not touched costs nothing
    qualities_.assign(mesh.index_bound<4>(), 1);
    for (const auto& [id, volume] : edit::closed_volumes(walls_)) volumes_[id].volume = volume;
    for (const auto& [id, region] : legend.regions) {
        if (region.max_volume > 0) max_volumes_[id] = region.max_volume * (1 - rounding_margin);
    }
    parallel_for(
        qualities_.size(),
        [&](std::size_t i) {
            if (const Tet t = mesh.at_index<4>(i)) qualities_[i] = measure(t);
        },
        scanned_tets_per_task);
}

Tet Workspace::across(Tet t, Triangle face) const {
    for (const Tet other : mesh_.cofaces(face)) {
        if (other != t) return other;
    }
    return {};
}

std::array<Edge, 6> Workspace::edges(Tet t) const {
    const auto faces = mesh_.faces(t);
    const auto a = mesh_.faces(faces[0]);
    const auto b = mesh_.faces(faces[1]);
    return {a[0], a[1], a[2], b[1], b[2], mesh_.faces(faces[2])[2]};
}

double Workspace::max_volume(RegionId region) const {
    const auto found = max_volumes_.find(region);
    return found == max_volumes_.end() ? Box::infinity : found->second;
}

double Workspace::worst_of(std::span<const Tet> tets) const {
    double worst = 1;
    for (const Tet t : tets) worst = std::min(worst, quality(t));
    return worst;
}

std::vector<Tet> Workspace::tets_below(double quality) const {
    return parallel_collect<Tet>(
        qualities_.size(),
        [&](std::size_t i, auto& found) {
            if (qualities_[i] < quality) found.push_back(mesh_.at_index<4>(i));
        },
        scanned_tets_per_task);
}

/// The old and the new triangles have the same rim, so their cones to any one point will do.
std::vector<std::pair<RegionId, double>> Workspace::volume_changes(
    const edit::SurfaceEdit& edit) const {
    std::vector<std::pair<RegionId, double>> changes;
    const auto add = [&](const Wall& wall, const TrianglePoints& p, double sign) {
        const double cone = sign * signed_volume({walls_.position(edit.ends[0]), p[0], p[1], p[2]});
        for (const auto& [id, change] :
             {std::pair{wall.back, cone}, std::pair{wall.front, -cone}}) {
            const auto row = std::ranges::find(changes, id, &std::pair<RegionId, double>::first);
            (row != changes.end() ? *row : changes.emplace_back(id, 0)).second += change;
        }
    };
    for (const Triangle t : edit.replaced) add(walls_.wall(t), walls_.points(t), -1);
    for (std::size_t i = 0; const TrianglePoints& p : guard_.new_triangles(edit))
        add(walls_.wall(edit.fresh[i++].source), p, 1);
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

std::size_t Workspace::edit_each(std::span<const Tet> tets,
                                 const std::function<TetEdit(Tet)>& plan) {
    std::vector<TetCandidate> candidates;
    candidates.reserve(tets.size());
    for (const Tet t : tets) {
        candidates.push_back(
            {t.index(), mesh_.vertices(t)[0], static_cast<int>(quality_classes * quality(t))});
    }
    std::ranges::stable_sort(candidates, {}, &TetCandidate::first_corner);
    touched_.assign(mesh_.index_bound<1>(), 0);
    const auto judge = [&](const TetCandidate& candidate) {
        progress_.check();
        const Tet t = mesh_.at_index<4>(candidate.tet);
        TetEdit edit = t && mesh_.vertices(t)[0] == candidate.first_corner ? plan(t) : TetEdit{};
        edit.reach = reach_of(edit);
        return edit;
    };
    return edit::make_edits(std::move(candidates), mesh_.size<4>() / volume_overlap_ratio, judge,
                            [&](const TetEdit& edit) { commit(edit); });
}

void Workspace::restore_volumes(double enough) {
    std::map<RegionId, double> wanted;
    for (const auto& [id, region] : volumes_) wanted[id] = region.volume;
    const std::vector<edit::Move> moves =
        edit::moves_towards_volumes(guard_, wanted, std::vector<char>(walls_.index_bound<1>(), 1));
    if (moves.empty()) return;
    const auto in_mesh = [&](Vertex v) { return mesh_.find(std::array{walls_.key(v)}); };
    touched_.assign(mesh_.index_bound<1>(), 0);
    for (const edit::Move& move : moves) touched_[in_mesh(move.vertex).index()] = 1;
    const auto layer = parallel_collect<Tet>(
        mesh_.index_bound<4>(),
        [&](std::size_t i, auto& found) {
            if (const Tet t = mesh_.at_index<4>(i); t && is_near_last_edits(t)) found.push_back(t);
        },
        scanned_tets_per_task);
    guard_.move_all(moves, [&] {
        for (const edit::Move& move : moves) {
            const Vertex v = in_mesh(move.vertex);
            const Vec3& now = walls_.position(move.vertex);
            touched_[v.index()] = static_cast<char>(std::exchange(mesh_[v].position, now) != now);
        }
        return parallel_collect<Vertex>(
            layer.size(),
            [&](std::size_t i, auto& found) {
                const Tet t = layer[i];
                if (!is_near_last_edits(t) || measure(t) >= std::min(enough, quality(t))) return;
                for (const Vertex v : mesh_.vertices(t)) {
                    if (const Vertex wall = on_wall(v)) found.push_back(wall);
                }
            },
            scanned_tets_per_task);
    });
    parallel_for(layer.size(),
                 [&](std::size_t i) { qualities_[layer[i].index()] = measure(layer[i]); });
}

bool Workspace::is_near_last_edits(Tet t) const {
    return std::ranges::any_of(mesh_.vertices(t),
                               [&](Vertex v) { return touched_[v.index()] != 0; });
}

/// Whatever is new lies among the old tetrahedra, unless a wall moves.
Box Workspace::reach_of(const TetEdit& edit) const {
    Box box = edit.wall.reach;
    for (const auto* tets : {&edit.old, &edit.star}) {
        for (const Tet t : *tets) {
            for (const Vertex v : mesh_.vertices(t)) box.add(mesh_.position(v));
        }
    }
    return box;
}

void Workspace::commit(const TetEdit& edit) {
    const bool adds =
        !edit.fresh.empty() && std::ranges::count(edit.fresh[0].corners, Vertex{}) > 0;
    const Vertex added = adds ? mesh_.add_vertex({edit.to}) : Vertex{};
    touched_.resize(mesh_.index_bound<1>());
    if (edit.moved) mesh_[edit.moved].position = edit.to;
    const auto update = [&](Tet t) {
        qualities_[t.index()] = measure(t);
        for (const Vertex v : mesh_.vertices(t)) touched_[v.index()] = 1;
    };
    for (const Tet t : edit.star) update(t);
    // The new ones come first, so that the faces which they share with the old keep their markers.
    for (NewTet fresh : edit.fresh) {
        std::ranges::replace(fresh.corners, Vertex{}, added);
        const Tet t = mesh_.add_tet(fresh.corners, fresh.region);
        if (t.index() >= qualities_.size()) qualities_.resize(t.index() + 1);
        update(t);
    }
    for (const Tet t : edit.old) {
        qualities_[t.index()] = 1;
        mesh_.prune<1>(t);
    }

    if (!edit.wall) return;
    for (const auto& [id, change] : volume_changes(edit.wall)) {
        if (volumes_.contains(id)) volumes_[id].drift += change;
    }
    const Vertex added_to_wall =
        guard_.commit(edit.wall, adds ? std::optional(mesh_.key(added)) : std::nullopt);
    if (edit.wall.kind == edit::SurfaceEdit::Kind::move) return;
    for (edit::SurfaceEdit::NewTriangle fresh : edit.wall.fresh) {
        std::ranges::replace(fresh.corners, Vertex{}, added_to_wall);
        const Triangle t = walls_.find(fresh.corners);
        mesh_[mesh_.find(walls_.name(t))] = {walls_.wall(t).marker, walls_[t].reversed};
    }
}

float Workspace::measure(Tet t) const {
    return static_cast<float>(quality(NewTet{mesh_.corners(t), mesh_[t].region}));
}

}  // namespace tomomesh::tetra
