#include "tomomesh/condition/remesh.hpp"

#include <fmt/core.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/condition/remeshing/areas.hpp"
#include "tomomesh/condition/remeshing/clustering.hpp"
#include "tomomesh/condition/remeshing/polish.hpp"
#include "tomomesh/condition/remeshing/relax.hpp"
#include "tomomesh/edit/active.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/edit/shape.hpp"

namespace tomomesh::condition {
namespace {

// Shares of the vertices that an iteration adds, removes, flips an edge for or asks to refine.
constexpr double near_final_size = 0.2;            // below it, fitting is worth its cost
constexpr double iteration_outdates_index = 0.05;  // above it, a new tree pays for itself
constexpr double worth_more_flips = 0.02;          // above it, another pass of flips follows
constexpr double close_to_input = 0.005;           // below it, the error is not measured again

// Each of these loops comes to rest within its limit on all but the odd surface.
constexpr int most_coarse_iterations = 8;
constexpr int most_error_iterations = 2;
constexpr int most_area_rounds = 5;
constexpr int most_flip_passes = 3;
constexpr int most_feature_rounds = 2;

/// Of the tolerance. The rest is kept for bad triangles, or every thin tip would shrink that far.
constexpr double resampling_share = 0.6;

/// A triangle that polishing leaves below this angle has a feature too small for its size. The
/// sizes there follow its edges, over a few rings of neighbours, but not below a share of the
/// tolerance.
constexpr double small_feature_angle = 27;
constexpr double sizes_per_feature = 1.3;
constexpr int feature_rings = 3;
constexpr double finest_feature = 0.01;

/// Clustering pays for so many triangles in all, and for a body of so many. It may use a share of
/// the tolerance, in which a sphere of three tolerances' radius fits at this spacing, and a share
/// of what a body's area may change by. It stays finer than any size asked for.
constexpr std::size_t dense_surface = 100'000;
constexpr std::size_t dense_body = 2000;
constexpr double cluster_area_share = 0.8;
constexpr double cluster_error = 0.3;
constexpr double cluster_spacing = 2.2;
constexpr double cluster_spacing_per_size = 0.6;

/// Of the triangles of a piece's largest body. A smaller one does not keep the whole from
/// clustering.
constexpr double least_vetoing_share = 0.1;

// The number of iterations is not known, and the first are the longest, so the progress that is
// left shrinks by a factor with each.
constexpr double first_progress_left = 0.9;
constexpr double progress_decay = 0.65;

void require_memory_for_sizing(const Surface& surface, const Sizing& sizing,
                               const std::vector<char>& active) {
    constexpr double bytes_per_triangle = 500;  // with its share of the guard and the sizing
    double triangles = 0;
    for (const Triangle t : surface.all<3>()) {
        const Corners c = surface.vertices(t);
        if (active[c[0].index()] == 0) continue;
        const double size = std::max({sizing.at(c[0]), sizing.at(c[1]), sizing.at(c[2])});
        triangles += area(surface.points(c)) / equilateral_area(size);
    }
    require_memory(
        triangles * bytes_per_triangle,
        fmt::format("a surface of about {:.2g} triangles", triangles),
        "Give a larger --edge-length, --max-volume or --tolerance, in the input's own unit.");
}

/// A number for each piece, such as the share of its vertices that an iteration has changed.
using Shares = std::vector<double>;

/// Each piece goes through as many iterations as it needs itself, whatever the others need.
class Remesher {
public:
    Remesher(Surface& surface, const Legend& legend, const RemeshOptions& options,
             const std::vector<PiecePlan>& plans, std::vector<char> active, Progress& progress)
        : guard_(
              surface,
              [&](const auto& piece) {
                  return plans[piece.number].tolerance - plans[piece.number].spent;
              },
              progress),
          surface_(surface),
          sizing_(guard_, legend, options, plans),
          active_(std::move(active)),
          options_(options),
          plans_(plans),
          progress_(progress) {
        guard_.hold(edit::kept_markers(legend));
    }

    void run(const std::map<RegionId, double>& volumes, const std::optional<BodyAreas>& areas) {
        allow_of_tolerance(resampling_share);
        Shares changed(plans_.size(), 1);
        for (int i = 0; i < most_coarse_iterations && std::ranges::max(changed) >= near_final_size;
             ++i) {
            std::vector<char> where = pieces_from(changed, near_final_size);
            changed = iterate(where);
        }
        changed.assign(plans_.size(), 1);
        for (int i = 0; i < most_error_iterations && std::ranges::max(changed) >= close_to_input;
             ++i) {
            std::vector<char> where = pieces_from(changed, close_to_input);
            changed = shares_of(sizing_.follow_error(where));
            iterate(where);
        }
        // Fitting has not yet come to rest on irregular shapes, and is cheap without resampling.
        relax(guard_, sizing_, active_, Projection::fitted);
        if (areas) refine_for_areas(volumes, *areas);

        allow_of_tolerance(1);
        edit::restore_volumes(guard_, volumes, active_);
        polish_all();
        for (int i = 0; i < most_feature_rounds && refine_round_small_features(); ++i) polish_all();
        // Polishing slides vertices in estimated planes, whose error would show in curved elements.
        if (options_.curved) relax(guard_, sizing_, active_, Projection::fitted, /*slides=*/false);
        edit::restore_volumes(guard_, volumes, active_);
        if (options_.curved) offset_for_curved_elements(guard_, active_);
    }

    std::vector<double> tolerances() const {
        std::vector<double> by_vertex(surface_.index_bound<1>());
        for (const Vertex v : surface_.all<1>())
            by_vertex[v.index()] = plans_[guard_.piece(v)].tolerance;
        return by_vertex;
    }

private:
    void allow_of_tolerance(double share) {
        guard_.set_sample_tolerance(
            [&](const auto& piece) { return share * plans_[piece.number].tolerance; });
    }

    std::vector<double> count_vertices() const {
        std::vector<double> counts(plans_.size());
        for (const Vertex v : surface_.all<1>()) ++counts[guard_.piece(v)];
        return counts;
    }

    Shares shares_of(const std::vector<Vertex>& vertices) const {
        const std::vector<double> counts = count_vertices();
        Shares shares(counts.size());
        for (const Vertex v : vertices) shares[guard_.piece(v)] += 1 / counts[guard_.piece(v)];
        return shares;
    }

    /// The active vertices of the pieces that have at least this share.
    std::vector<char> pieces_from(const Shares& shares, double least) const {
        std::vector<char> where(surface_.index_bound<1>());
        for (const Vertex v : surface_.all<1>())
            where[v.index()] = shares[guard_.piece(v)] >= least ? active_[v.index()] : char{0};
        return where;
    }

    /// New vertices join `where` and the active ones. Returns the shares of the vertices that came
    /// or went.
    Shares iterate(std::vector<char>& where) {
        sizing_.update();
        require_memory_for_sizing(surface_, sizing_, where);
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
        std::ranges::transform(changed, counts, changed.begin(), std::divides<>());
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
        progress_.update(1 - (left_ *= progress_decay));
        return changed;
    }

    void refine_for_areas(const std::map<RegionId, double>& volumes, const BodyAreas& areas) {
        // A round that leaves more of a body's error shows that its cause is not the size of the
        // triangles, but such as the zigzag of a junction. One that turns its sign has gone far
        // enough.
        constexpr double futile_share = 0.9;
        std::map<analysis::BodyId, double> earlier;
        for (int round = 0; round < most_area_rounds; ++round) {
            edit::restore_volumes(guard_, volumes, active_);
            std::map<analysis::BodyId, double> errors = areas.errors(surface_, guard_.scales());
            for (auto& [id, error] : errors) {
                const double left = error / earlier[id];
                if (round > 0 && !(left > 0 && left < futile_share)) error = 0;
            }
            earlier = errors;
            const std::vector<Vertex> limited = sizing_.follow_areas(errors, active_);
            if (limited.empty()) return;
            std::vector<char> where(active_.size());
            for (const Vertex v : limited) where[v.index()] = 1;
            iterate(where);
            iterate(where);
            relax(guard_, sizing_, where, Projection::fitted);
        }
    }

    void polish_all() {
        Resampler resampler(guard_, sizing_, active_);
        polish(guard_, resampler, active_);
    }

    /// A short edge that cannot go, as between two corners, needs small triangles round it.
    bool refine_round_small_features() {
        std::vector<char> near(active_.size());
        std::vector<Vertex> front;
        for (const Corners& c : poor_triangles(surface_, active_, small_feature_angle)) {
            for (std::size_t i = 0; i < 3; ++i) {
                const double length =
                    distance(surface_.position(c[i]), surface_.position(c[(i + 1) % 3]));
                for (const Vertex v : {c[i], c[(i + 1) % 3]}) {
                    sizing_.limit(v, std::max(sizes_per_feature * length,
                                              finest_feature * plans_[guard_.piece(v)].tolerance));
                }
                if (std::exchange(near[c[i].index()], 1) == 0) front.push_back(c[i]);
            }
        }
        if (front.empty()) return false;
        for (int ring = 0; ring < feature_rings; ++ring) {
            for (const Vertex v : std::exchange(front, {})) {
                for (const Vertex w : surface_.cover_vertices(v)) {
                    if (active_[w.index()] != 0 && std::exchange(near[w.index()], 1) == 0)
                        front.push_back(w);
                }
            }
        }
        iterate(near);
        iterate(near);
        return true;
    }

    double share(std::size_t vertices) const {
        return static_cast<double>(vertices) / static_cast<double>(surface_.size<1>());
    }

    edit::Guard guard_;
    const Surface& surface_;
    Sizing sizing_;
    std::vector<char> active_;
    const RemeshOptions& options_;
    const std::vector<PiecePlan>& plans_;
    Progress& progress_;
    double left_ = first_progress_left;
};

/// Thins the dense pieces, and enters what that has spent. A piece is left as it is if thinning
/// costs a body more than its share of the area, which remeshing could not get back.
void cluster_dense_pieces(Surface& surface, const Legend& legend, const RemeshOptions& options,
                          const analysis::Scales& scales, const std::optional<BodyAreas>& areas,
                          std::vector<PiecePlan>& plans, const Progress& progress) {
    const double widest = cluster_spacing_per_size * finest_size_asked(legend, options);
    ClusterOptions clustering{.local_size = options.local_size};
    for (const analysis::PieceScale& piece : scales.pieces) {
        const double tolerance = plans[piece.number].tolerance;
        const double spacing = std::min(cluster_spacing * tolerance, widest);
        const bool pays = piece.triangles >= dense_body && spacing >= piece.edge;
        clustering.pieces.push_back(pays ? ClusterLimits{spacing, cluster_error * tolerance}
                                         : ClusterLimits{});
    }
    while (std::ranges::max(clustering.pieces, {}, &ClusterLimits::spacing).spacing > 0) {
        std::optional<Surface> coarse = cluster_vertices(surface, clustering, progress);
        if (!coarse) break;
        std::map<analysis::BodyId, double> errors;
        if (areas) errors = areas->errors(*coarse, analysis::measure_pieces(*coarse));
        std::erase_if(errors, [&](const auto& row) {
            const auto largest = static_cast<double>(scales.pieces[row.first.first].triangles);
            return std::abs(row.second) <= cluster_area_share ||
                   areas->triangles(row.first) < least_vetoing_share * largest;
        });
        for (const auto& row : errors) clustering.pieces[row.first.first] = {};
        if (!errors.empty()) continue;
        for (std::size_t i = 0; i < plans.size(); ++i)
            plans[i].spent = clustering.pieces[i].max_error;
        surface = std::move(*coarse);
        return;
    }
}

}  // namespace

double tolerance_for(const analysis::PieceScale& piece, const RemeshOptions& options) {
    const double growth =
        std::sqrt(std::max(1.0, static_cast<double>(piece.triangles) / huge_body));
    return options.tolerance_share *
           std::min(options.tolerance > 0 ? options.tolerance : growth * piece.detail,
                    piece.coarsest);
}

std::vector<double> remesh(Surface& surface, const Legend& legend, const Selection& selection,
                           const RemeshOptions& options, Progress& progress) {
    if (surface.empty()) return {};
    progress.begin("Remeshing");
    std::map<RegionId, double> volumes;
    analysis::Scales scales;
    parallel_invoke([&] { volumes = edit::closed_volumes(surface); },
                    [&] { scales = analysis::measure_pieces(surface); });
    progress.check();
    edit::mark_creases(surface, scales);
    std::optional<BodyAreas> areas;
    if (options.tolerance == 0 && options.edge_length == 0) areas.emplace(surface, scales);
    std::vector<PiecePlan> plans = plan_pieces(scales, options);
    if (selection.empty() && surface.size<3>() >= dense_surface &&
        edit::kept_markers(legend).empty())
        cluster_dense_pieces(surface, legend, options, scales, areas, plans, progress);
    Remesher remesher(surface, legend, options, plans, edit::active_vertices(surface, selection),
                      progress);
    remesher.run(volumes, areas);
    return remesher.tolerances();
}

}  // namespace tomomesh::condition
