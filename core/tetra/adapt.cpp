#include "tomomesh/tetra/adapt.hpp"

#include <atomic>
#include <ranges>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/blocks/rounds.hpp"
#include "tomomesh/tetra/improving/flips.hpp"
#include "tomomesh/tetra/improving/vertex_edits.hpp"

namespace tomomesh::tetra {
namespace {

// An edge is split or contracted beyond these multiples of the local size. They are far enough
// apart that the halves of a split edge do not count as short. A contraction may create no long
// edge.
constexpr double long_edge = 1.45;
constexpr double short_edge = 0.68;

/// The least and the largest size of a block, in vertices. They are the same as for improving.
constexpr blocks::BlockSize adapting_block{3000, 25'000};
constexpr double bytes_to_adapt = 6000;  // per vertex, including the vertices that a pass adds

/// Each pass at most halves or doubles the edges, so this many passes can change the size by a
/// factor of a thousand.
constexpr int most_passes = 14;

/// Resizing may use this share of the tolerance. The rest is kept for improving the angles and for
/// restoring the regions' volumes.
constexpr double resizing_share = 0.5;

/// Resizing stops when a pass adds or removes no more than this share of the vertices. The edges
/// that are still too long or too short then cannot be changed.
constexpr double settled_share = 0.005;

// The goals are sines of angles. A contraction may lower the quality only as far as the improver
// can surely mend. Between passes, flips and moves raise the quality to `upkeep_goal`, which the
// next contractions need.
constexpr Goal contraction_goal{.quality = 0.5, .wall_floor = 0.4, .good_enough = 0.25};
constexpr Goal upkeep_goal{.quality = 0.42, .wall_floor = 0.5};

/// An edge's length as a multiple of the local size, which changes linearly from `from` to `to`
/// along the edge.
double length_in_sizes(double length, double from, double to) {
    // The divisor approximates the logarithmic mean of the two sizes, to within 1% while one is at
    // most ten times the other.
    return 3 * length / (2 * std::sqrt(from * to) + (from + to) / 2);
}

class BlockAdapter {
public:
    BlockAdapter(blocks::Block& block, Workspace& work, const SizeField& size)
        : states_(block.mesh.states), block_(block), work_(work), mesh_(work.mesh()), size_(size) {
        for (const blocks::VertexState& state : states_) sizes_.push_back(state.size);
    }

    /// Returns how many vertices were added or removed.
    std::size_t run() {
        const std::size_t edits = contract_short_edges() + split_long_edges();
        keep_up_quality();
        work_.restore_volumes(upkeep_goal.quality);
        work_.store();
        for (VertexId v = 0; v < states_.size(); ++v) states_[v].size = sizes_[v];
        return edits;
    }

private:
    using MeasuredEdge = std::tuple<float, VertexId, VertexId>;

    double length_of(VertexId a, VertexId b) const {
        return length_in_sizes(distance(mesh_.position(a), mesh_.position(b)), sizes_[a],
                               sizes_[b]);
    }

    /// The edges at free vertices whose length passes the test, from the shortest up.
    template <class Test>
    std::vector<MeasuredEdge> edges_that(const Test& test) const {
        std::vector<MeasuredEdge> edges;
        std::vector<VertexId> seen_from(sizes_.size(), none);
        for (VertexId a = 0; a < sizes_.size(); ++a) {
            if (!block_.is_free(a)) continue;
            for (const TetId t : mesh_.star(a)) {
                for (const VertexId b : mesh_.corners(t)) {
                    if ((b <= a && block_.is_free(b)) || std::exchange(seen_from[b], a) == a)
                        continue;
                    if (const double length = length_of(a, b); test(length))
                        edges.emplace_back(length, a, b);
                }
            }
        }
        std::ranges::sort(edges);
        return edges;
    }

    void commit(const TetEdit& edit) {
        const VertexId added = work_.commit(edit);
        if (added != none) sizes_.push_back(static_cast<float>(size_(edit.to)));
        if (edit.moved != none) sizes_[edit.moved] = static_cast<float>(size_(edit.to));
    }

    std::size_t split_long_edges() {
        std::size_t made = 0;
        const std::vector<MeasuredEdge> edges =
            edges_that([](double length) { return length > long_edge; });
        for (const auto& [length, a, b] : edges | std::views::reverse) {
            // Splitting at this share gives both parts the same length relative to the local size.
            const double share = 1 / (1 + std::sqrt(sizes_[b] / sizes_[a]));
            const TetEdit edit = split_edge(work_, a, b, std::clamp(share, 1.0 / 3, 2.0 / 3));
            if (!edit) continue;
            commit(edit);
            ++made;
        }
        return made;
    }

    /// Whether the tetrahedra at `v` would have no long edge if `v` lay at `to` and had this size.
    bool stays_short(VertexId v, const Vec3& to, double size) const {
        return std::ranges::all_of(mesh_.star(v), [&](TetId t) {
            return std::ranges::all_of(mesh_.corners(t), [&](VertexId w) {
                return w == v || length_in_sizes(distance(to, mesh_.position(w)), size,
                                                 sizes_[w]) <= long_edge;
            });
        });
    }

    std::size_t contract_short_edges() {
        std::size_t made = 0;
        for (const auto& [length, a, b] : edges_that([](double own) { return own < short_edge; })) {
            if (mesh_.star(a).empty() || mesh_.star(b).empty() || length_of(a, b) >= short_edge)
                continue;
            for (const auto& [gone, kept] : {std::pair{a, b}, {b, a}}) {
                const Vec3 middle = midpoint(mesh_.position(a), mesh_.position(b));
                const bool may_stay = stays_short(gone, mesh_.position(kept), sizes_[kept]);
                if (!may_stay && !stays_short(gone, middle, sizes_[kept])) continue;
                Goal goal = contraction_goal;
                goal.must_move = !may_stay;
                const TetEdit edit = contract_edge(work_, gone, kept, goal);
                if (!edit || (edit.moved != none && !(stays_short(gone, edit.to, sizes_[kept]) &&
                                                      stays_short(kept, edit.to, sizes_[kept]))))
                    continue;
                commit(edit);
                ++made;
                break;
            }
        }
        return made;
    }

    void keep_up_quality() {
        for (const TetId t : work_.tets_below(upkeep_goal.quality)) {
            if (!mesh_.contains(t) || work_.quality(t) >= upkeep_goal.quality) continue;
            const TetIndices corners = mesh_.corners(t);
            Goal goal = upkeep_goal;
            goal.own_quality = work_.quality(t);
            TetEdit edit;
            for (std::size_t e = 0; e < corner_pairs.size() && !edit; ++e)
                edit = remove_edge(work_, corners[corner_pairs[e][0]], corners[corner_pairs[e][1]],
                                   goal);
            for (std::size_t k = 0; k < 4 && !edit; ++k)
                edit = smooth_vertex(work_, corners[k], false, goal);
            if (edit) commit(edit);
        }
    }

    std::vector<blocks::VertexState>& states_;
    const blocks::Block& block_;
    Workspace& work_;
    const TetStars& mesh_;
    const SizeField& size_;
    /// By vertex. The sizes are kept apart from the states, of which the walls' guard holds copies.
    std::vector<float> sizes_;
};

/// Marks both ends of each edge that is too long or too short as pending.
void mark_unfit_edges(blocks::FlatMesh& mesh) {
    for (const TetIndices& tet : mesh.tets) {
        for (const auto& [i, j] : corner_pairs) {
            blocks::VertexState& a = mesh.states[tet[i]];
            blocks::VertexState& b = mesh.states[tet[j]];
            const double length =
                length_in_sizes(distance(mesh.points[tet[i]], mesh.points[tet[j]]), a.size, b.size);
            if (length > long_edge || length < short_edge) a.is_pending = b.is_pending = true;
        }
    }
}

std::map<RegionId, double> volumes_in(const blocks::FlatMesh& mesh) {
    std::map<RegionId, double> volumes;
    for (std::size_t t = 0; t < mesh.tets.size(); ++t)
        volumes[mesh.regions[t]] += signed_volume(mesh.points_of(mesh.tets[t]));
    return volumes;
}

/// Restores the regions to their volumes in `before`. A block leaves a volume unrestored where
/// restoring it would spoil tetrahedra, and such errors would add up over many adaptations. So here
/// the quality may fall as far as the improver can mend. Returns whether any volume was off.
bool repay_volumes(blocks::FlatMesh& mesh, const Legend& legend, const edit::WholeRegions& wholes,
                   const std::map<RegionId, double>& before, double tolerance_share,
                   Progress& progress) {
    constexpr double negligible_share = 1e-4;
    std::map<RegionId, double> owed = volumes_in(mesh);
    for (auto& [id, volume] : owed) volume = before.at(id) - volume;
    std::erase_if(owed, [&](const auto& row) {
        return std::abs(row.second) < negligible_share * before.at(row.first);
    });
    for (const blocks::FlatTriangle& triangle : mesh.triangles) {
        if (!owed.contains(triangle.wall.front) && !owed.contains(triangle.wall.back)) continue;
        for (const VertexId v : triangle.corners) mesh.states[v].is_pending = true;
    }
    blocks::in_rounds(mesh, {adapting_block, bytes_to_adapt, false}, progress,
                      [&](blocks::Block& block) {
                          Workspace work(block, legend, wholes, tolerance_share, progress);
                          for (const auto& [id, volume] : owed) work.owe_volume(id, volume);
                          work.restore_volumes(contraction_goal.good_enough);
                          work.store();
                      });
    return !owed.empty();
}

}  // namespace

void adapt(blocks::FlatMesh& mesh, const Legend& legend, const edit::WholeRegions& wholes,
           const SizeField& size, const ImproveOptions& options, Progress& progress) {
    progress.begin("Adapting");

    parallel_for(mesh.points.size(), [&](std::size_t v) {
        mesh.states[v].size = static_cast<float>(size(mesh.points[v]));
    });
    const std::map<RegionId, double> volumes = volumes_in(mesh);
    Progress quiet(&progress);
    for (int pass = 0; pass < most_passes; ++pass) {
        progress.update(1 - 1 / (1 + pass / 3.0));
        mark_unfit_edges(mesh);
        std::atomic<std::size_t> edits = 0;
        blocks::in_rounds(mesh, {adapting_block, bytes_to_adapt, false}, quiet,
                          [&](blocks::Block& block) {
                              Workspace work(block, legend, wholes,
                                             resizing_share * options.tolerance_share, quiet);
                              edits += BlockAdapter(block, work, size).run();
                          });
        mesh.drop_unused_vertices();
        if (static_cast<double>(edits) <= settled_share * static_cast<double>(mesh.points.size()))
            break;
    }
    progress.begin("Improving");
    // Volumes are restored a second time, since improving after the first changes them again.
    constexpr int most_repayments = 2;
    for (int round = 0;; ++round) {
        mark_poor_tets(mesh, 0, legend, options.target_dihedral);
        improve(mesh, legend, wholes, options, round == 0 ? progress : quiet);
        if (round == most_repayments ||
            !repay_volumes(mesh, legend, wholes, volumes, options.tolerance_share, quiet))
            return;
    }
}

}  // namespace tomomesh::tetra
