#include "tomomesh/tetra/refine_tets.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/tetra/improving/flips.hpp"
#include "tomomesh/tetra/improving/vertex_edits.hpp"
#include "tomomesh/tetra/tet_memory.hpp"

namespace tomomesh::tetra {
namespace {

/// New vertices aim for 30 degrees, and may leave 10 for the improver to mend. No wall changes.
constexpr Goal refinement_goal{0.5, 1};
constexpr double least_refined_quality = 0.17;

/// A round about halves the volumes, so this many span ten thousand times the edge length.
constexpr int most_refinement_rounds = 40;

/// Of the mesh's diagonal: how closely a large tetrahedron is searched for a smaller size.
constexpr double sample_spacing = 1.0 / 50;

/// How fast a local size grows with the distance from where it holds: as on the walls.
constexpr double volume_gradation = 0.4;

/// The volume that the local sizes in and round a tetrahedron allow it.
double allowed_volume(const TetPoints& p, const SizeField& local_size, double spacing) {
    const Vec3 middle = centroid(p);
    double size = local_size(middle);
    const auto sample = [&](const Vec3& q) {
        size = std::min(size, local_size(q) + volume_gradation * distance(q, middle));
    };
    Box box = bounds({p[0], p[1], p[2]});
    box.add(p[3]);
    const int n = static_cast<int>(std::ceil(box.diagonal() / spacing));
    for (int i = 0; i <= n; ++i) {
        for (int j = 0; i + j <= n; ++j) {
            for (int k = 0; i + j + k <= n; ++k)
                sample(p[0] + (i * (p[1] - p[0]) + j * (p[2] - p[0]) + k * (p[3] - p[0])) / n);
        }
    }
    return volume_for_edge(size);
}

void follow_local_size(Workspace& work, const SizeField& local_size) {
    const VolumeMesh& mesh = work.mesh();
    const double spacing = sample_spacing * work.walls().bounds().diagonal();
    const auto is_large = [&](Tet t) {
        const TetPoints p = mesh.points(t);
        return signed_volume(p) > allowed_volume(p, local_size, spacing);
    };
    for (int round = 0; round < most_refinement_rounds; ++round) {
        const auto large = parallel_collect<Tet>(mesh.index_bound<4>(), [&](auto i, auto& found) {
            const Tet t = mesh.at_index<4>(i);
            if (t && (round == 0 || work.is_near_last_edits(t)) && is_large(t)) found.push_back(t);
        });
        auto expected = static_cast<double>(mesh.size<4>());
        for (const Tet t : large) {
            const TetPoints p = mesh.points(t);
            // They end at half of the allowed volume on average.
            expected += 2 * signed_volume(p) / volume_for_edge(local_size(centroid(p)));
        }
        require_memory_for_tets(expected);
        const auto refine = [&](Tet t) {
            if (!is_large(t)) return TetEdit{};
            TetEdit edit = refine_tet(work, t, refinement_goal, least_refined_quality);
            // A flip may make way for the next round.
            for (const Edge e : work.edges(t)) {
                if (!edit && !work.walls().find(mesh.name(e)))
                    edit = remove_edge(work, e, refinement_goal);
            }
            return edit;
        };
        if (work.edit_each(large, refine) == 0) return;
    }
}

void enforce_max_volumes(Workspace& work) {
    const auto split = [&](Tet t) {
        if (work.quality(t) != too_large) return TetEdit{};
        TetEdit edit = insert_vertex(work, t, refinement_goal);
        return edit ? edit : quarter_tet(work, t);
    };
    while (work.edit_each(work.tets_below(too_large / 2), split) > 0) {
    }
}

}  // namespace

void refine_tets(VolumeMesh& mesh, const Legend& legend, const SizeField& local_size,
                 Progress& progress) {
    const bool has_limits = std::ranges::any_of(
        legend.regions, [](const auto& row) { return row.second.max_volume > 0; });
    if (!has_limits && !local_size) return;
    Workspace work(mesh, legend, {}, progress);
    enforce_max_volumes(work);
    if (local_size) follow_local_size(work, local_size);
}

}  // namespace tomomesh::tetra
