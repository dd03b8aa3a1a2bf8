#include "tomomesh/condition/remeshing/remesher.hpp"

#include <fmt/core.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/condition/remeshing/areas.hpp"
#include "tomomesh/condition/remeshing/polish.hpp"
#include "tomomesh/condition/remeshing/relax.hpp"
#include "tomomesh/edit/shape.hpp"

namespace tomomesh::condition {
namespace {

// Thresholds on the share of the vertices that an iteration changes: by adding or removing them, by
// flipping an edge, or by asking for smaller triangles.
constexpr double near_final_size = 0.2;            // below it, fitting is worth its cost
constexpr double iteration_outdates_index = 0.05;  // above it, rebuilding the search tree pays
constexpr double worth_more_flips = 0.02;          // above it, another pass of flips follows
constexpr double close_to_input = 0.005;           // below it, the error is not measured again

// Limits on the loops below. On nearly all surfaces the loops converge before these limits.
constexpr int most_coarse_iterations = 8;
constexpr int most_error_iterations = 2;
constexpr int most_neck_rounds = 2;
constexpr int most_area_rounds = 5;
constexpr int most_flip_passes = 3;
constexpr int most_feature_rounds = 2;
constexpr int most_volume_rounds = 3;

/// Resampling may use this share of the tolerance. The rest is kept for mending bad triangles;
/// otherwise every thin tip would shrink by the whole tolerance.
constexpr double resampling_share = 0.6;

/// If polishing leaves a triangle with an angle below `small_feature_angle` degrees, the surface
/// has a feature there that is too small for the local size. The size is then limited to
/// `sizes_per_feature` times the triangle's edges, but not to less than `finest_feature`
/// tolerances, and `feature_rings` rings of neighbours are remeshed.
constexpr double small_feature_angle = 27;
constexpr double sizes_per_feature = 1.3;
constexpr int feature_rings = 3;
constexpr double finest_feature = 0.01;

/// A block that will grow by less than this factor is remeshed at once, without being cut again.
constexpr double growth_worth_cutting = 3;

/// A number for each piece, such as the share of its vertices that an iteration has changed.
using Shares = std::vector<double>;

/// Remeshes one block. Each connected piece gets as many iterations as it needs, independently of
/// the other pieces.
class Remesher {
public:
    Remesher(edit::Guard& guard, const Legend& legend, const RemeshOptions& options)
        : guard_(guard),
          surface_(guard.surface()),
          sizing_(guard, legend, options),
          active_(surface_.index_bound<1>()),
          options_(options) {
        for (const Vertex v : surface_.all<1>()) active_[v.index()] = guard.is_frozen(v) ? 0 : 1;
        guard_.set_sample_share(resampling_share);
        update_sizes(active_);
    }

    const Sizing& sizing() const { return sizing_; }

    /// Bisects the edges of a block that is far too coarse. Returns whether the block has grown
    /// enough to be cut into new blocks.
    bool bisect_if_coarse(double enough_vertices) {
        const double now = count_active();
        if (expected_vertices_ < growth_worth_cutting * std::max(now, enough_vertices))
            return false;
        Resampler(guard_, sizing_, active_)
            .bisect_until(surface_.size<1>() +
                          static_cast<std::size_t>(std::max(now, enough_vertices) / 2));
        return count_active() > (1 + near_final_size) * now;
    }

    void run(const edit::WholeRegions& wholes) {
        const edit::VolumeRestorer volumes(guard_, wholes);
        const BodyAreas areas(guard_);

        Shares changed(guard_.scales().pieces.size(), 1);
        for (int i = 0; i < most_coarse_iterations; ++i) {
            std::vector<char> where = pieces_from(changed, near_final_size);
            if (i > 0) update_sizes(where);
            changed = iterate(where);
            if (std::ranges::max(changed) < near_final_size) break;
        }
        changed.assign(changed.size(), 1);
        // On a wall made from voxels, detail beyond the averaged curvature is noise, so the
        // triangles are not refined to follow it.
        const bool is_of_voxels = guard_.state(*surface_.all<1>().begin()).finest > 0;
        for (int i = 0; i < most_error_iterations && !is_of_voxels; ++i) {
            std::vector<char> where = pieces_from(changed, close_to_input);
            changed = shares_of(sizing_.follow_error(where));
            update_and_iterate(where);
            if (std::ranges::max(changed) < close_to_input) break;
        }
        for (int i = 0; i < most_neck_rounds; ++i) {
            const std::vector<Vertex> limited = sizing_.follow_necks(active_);
            if (limited.empty()) break;
            refine_at(limited);
        }
        // On irregular shapes fitting has not yet converged, and one more pass without resampling
        // is cheap.
        relax(guard_, sizing_, active_, Projection::fitted);
        refine_for_areas(volumes, areas);

        guard_.set_sample_share(1);
        polish_all();
        for (int i = 0; i < most_feature_rounds; ++i) {
            const bool has_refined = refine_round_small_features();
            if (!has_refined) break;  // no small feature is left
            polish_all();
        }

        // Polishing slides vertices in estimated tangent planes, and so moves them slightly off the
        // surface. Curved elements would show that error, so the vertices are fitted again.
        if (options_.curved) relax(guard_, sizing_, active_, Projection::fitted, /*slides=*/false);
        volumes.restore(guard_, active_, most_volume_rounds);
        if (options_.curved) offset_for_curved_elements(guard_, active_);
    }

private:
    double count_active() const {
        const auto is_active = [&](Vertex v) { return active_[v.index()] != 0; };
        return static_cast<double>(std::ranges::count_if(surface_.all<1>(), is_active));
    }

    void update_sizes(const std::vector<char>& where) {
        constexpr double bytes_per_triangle = 500;  // with its share of the guard and the sizing
        sizing_.update(where);
        double triangles = 0;
        for (const Triangle t : surface_.all<3>()) {
            const Corners c = surface_.vertices(t);
            if (where[c[0].index()] == 0) continue;
            const double size = std::max({sizing_.at(c[0]), sizing_.at(c[1]), sizing_.at(c[2])});
            triangles += area(surface_.points(c)) / equilateral_area(size);
        }
        expected_vertices_ = triangles / 2;
        // Asking the system for its free memory is slow, and a small surface always fits.
        constexpr double surely_fitting = 50'000;
        if (triangles < surely_fitting) return;
        require_memory(
            triangles * bytes_per_triangle,
            fmt::format("a surface of about {:.2g} triangles", triangles),
            "Give a larger --edge-length, --max-volume or --tolerance, in the input's own unit.");
    }

    std::vector<double> count_vertices() const {
        std::vector<double> counts(guard_.scales().pieces.size());
        for (const Vertex v : surface_.all<1>())
            counts[guard_.piece(v)] += guard_.is_frozen(v) ? 0 : 1;
        return counts;
    }

    Shares shares_of(const std::vector<Vertex>& vertices) const {
        const std::vector<double> counts = count_vertices();
        Shares shares(counts.size());
        for (const Vertex v : vertices) shares[guard_.piece(v)] += 1 / counts[guard_.piece(v)];
        return shares;
    }

    /// Flags the active vertices of the pieces whose share is at least `least`.
    std::vector<char> pieces_from(const Shares& shares, double least) const {
        std::vector<char> where(surface_.index_bound<1>());
        for (const Vertex v : surface_.all<1>())
            where[v.index()] = shares[guard_.piece(v)] >= least ? active_[v.index()] : char{0};
        return where;
    }

    void update_and_iterate(std::vector<char>& where) {
        update_sizes(where);
        iterate(where);
    }

    /// One iteration of collapses, splits, flips and relaxation at the vertices flagged in `where`.
    /// New vertices are flagged in `where` and become active. Returns, for each piece, the share of
    /// its vertices that were added or removed.
    Shares iterate(std::vector<char>& where) {
        Resampler resampler(guard_, sizing_, where);
        std::vector<double> counts = count_vertices();
        Shares changed(counts.size());
        std::size_t edits = 0;
        const auto tally = [&](std::size_t made) {
            const std::vector<double> before = std::exchange(counts, count_vertices());
            for (std::size_t i = 0; i < counts.size(); ++i)
                changed[i] += std::abs(counts[i] - before[i]);
            edits += made;
            return made;
        };
        tally(resampler.collapse_short_edges());
        if (tally(resampler.split_long_edges()) > 0) tally(resampler.collapse_short_edges());
        for (std::size_t i = 0; i < counts.size(); ++i) changed[i] /= std::max(1.0, counts[i]);
        active_.resize(where.size());
        std::ranges::transform(active_, where, active_.begin(), std::logical_or<>());
        for (int i = 0; i < most_flip_passes; ++i) {
            if (share(edit::flip_edges(guard_, where)) <= worth_more_flips) break;
        }
        if (share(edits) > iteration_outdates_index) guard_.rebuild_index();
        std::vector<char> restless = pieces_from(changed, near_final_size);
        std::vector<char> settled(where.size());
        std::ranges::transform(where, restless, settled.begin(), std::greater<>());
        std::ranges::transform(where, settled, restless.begin(), std::greater<>());
        relax(guard_, sizing_, restless, Projection::nearest);
        relax(guard_, sizing_, settled, Projection::fitted);
        edit::flip_edges(guard_, where);
        return changed;
    }

    void refine_for_areas(const edit::VolumeRestorer& volumes, const BodyAreas& areas) {
        // A body is refined again only if the last round cut its area error to below this share. If
        // more is left, the cause is not the size of the triangles but, for example, a zigzag
        // junction. If the error has changed its sign, refinement has gone far enough.
        constexpr double futile_share = 0.9;
        std::map<analysis::BodyId, double> earlier;
        if (areas.errors().empty()) return;
        for (int round = 0; round < most_area_rounds; ++round) {
            volumes.restore(guard_, active_, most_volume_rounds);
            std::map<analysis::BodyId, double> errors = areas.errors();
            for (auto& [id, error] : errors) {
                const double left = error / earlier[id];
                if (round > 0 && !(left > 0 && left < futile_share)) error = 0;
            }
            earlier = errors;
            const std::vector<Vertex> limited = sizing_.follow_areas(errors, active_);
            if (limited.empty()) return;
            refine_at(limited);
        }
    }

    void refine_at(const std::vector<Vertex>& limited) {
        std::vector<char> where(active_.size());
        for (const Vertex v : limited) where[v.index()] = 1;
        update_and_iterate(where);
        update_and_iterate(where);
        relax(guard_, sizing_, where, Projection::fitted);
    }

    void polish_all() {
        Resampler resampler(guard_, sizing_, active_);
        polish(guard_, resampler, active_);
    }

    /// Refines round the triangles that polishing left poor: a short edge that cannot be collapsed,
    /// as between two corners, needs small triangles round it. Returns whether there were any.
    bool refine_round_small_features() {
        std::vector<char> near(active_.size());
        std::vector<Vertex> front;
        const auto take_in = [&](Vertex v) {
            if (active_[v.index()] != 0 && std::exchange(near[v.index()], 1) == 0)
                front.push_back(v);
        };
        for (const Corners& c : poor_triangles(guard_, active_, small_feature_angle)) {
            for (std::size_t i = 0; i < 3; ++i) {
                const double length =
                    distance(surface_.position(c[i]), surface_.position(c[(i + 1) % 3]));
                for (const Vertex v : {c[i], c[(i + 1) % 3]})
                    sizing_.limit(v, std::max(sizes_per_feature * length,
                                              finest_feature * guard_.tolerance(v)));
                take_in(c[i]);
            }
        }
        if (front.empty()) return false;
        for (int ring = 0; ring < feature_rings; ++ring) {
            for (const Vertex v : std::exchange(front, {}))
                std::ranges::for_each(surface_.cover_vertices(v), take_in);
        }
        update_and_iterate(near);
        update_and_iterate(near);
        return true;
    }

    double share(std::size_t vertices) const {
        return static_cast<double>(vertices) / static_cast<double>(surface_.size<1>());
    }

    edit::Guard& guard_;
    const Surface& surface_;
    Sizing sizing_;
    std::vector<char> active_;
    const RemeshOptions& options_;
    double expected_vertices_ = 0;
};

}  // namespace

void remesh_block(blocks::Block& block, const Legend& legend, const edit::WholeRegions& wholes,
                  const RemeshOptions& options, double enough_vertices, const Progress& progress) {
    blocks::FlatMesh& mesh = block.mesh;
    for (std::uint32_t v = 0; v < mesh.points.size(); ++v) {
        if (block.is_held(v)) mesh.states[v].is_pending = true;
    }
    blocks::BlockWalls walls(block, 1, progress);
    walls.guard().hold(edit::kept_markers(legend));
    Remesher remesher(walls.guard(), legend, options);
    block.needs_another_round = remesher.bisect_if_coarse(enough_vertices);
    if (!block.needs_another_round) remesher.run(wholes);

    mesh.points.resize(walls.surface().index_bound<1>());
    mesh.states.resize(mesh.points.size());
    walls.store(block, [](Vertex v) { return v.index(); });
    for (const Vertex v : walls.surface().all<1>()) {
        if (!remesher.sizing().is_known(v)) continue;
        blocks::VertexState& state = mesh.states[v.index()];
        state.size = static_cast<float>(remesher.sizing().at(v));
        state.is_sized = true;
        if (block.is_free(v.index())) state.is_pending = block.needs_another_round;
    }
}

}  // namespace tomomesh::condition
