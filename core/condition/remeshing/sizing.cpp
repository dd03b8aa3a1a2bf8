#include "tomomesh/condition/remeshing/sizing.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/condition/remeshing/curvatures.hpp"
#include "tomomesh/condition/remeshing/gaps.hpp"
#include "tomomesh/condition/remeshing/necks.hpp"
#include "tomomesh/condition/remeshing/scales.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {
namespace {

/// How fast the size may grow with distance. A faster growth takes fewer triangles, of poorer
/// shape.
constexpr double surface_gradation = 0.4;

/// An edge's chord may sag by this share of the tolerance, and span this many radians.
constexpr double most_sag = 0.15;
constexpr double most_turn = 0.75;

/// In a gap between walls of voxels, sizes may go down to this share of the finest size that the
/// voxels can show, since a gap may be half as wide as a wave.
constexpr double finest_for_voxel_gaps = 0.5;

/// A wide tolerance raises the noise scale, by up to this factor.
constexpr double most_coarsening = 3;

// These three are multiples of the noise scale. Curvature and closing gaps are followed down to the
// first two sizes. The steps of a curve are averaged over a window of the third.
constexpr double finest_for_curvature = 0.25;
constexpr double finest_for_gaps = 0.2;
constexpr double curve_window = 1.5;

/// Sizes shrink where the root mean square error is above this share of the tolerance. The steps of
/// voxels stay below it.
constexpr double allowed_error = 0.28;

/// The edge length at which regular tetrahedra stay safely below a volume.
double edge_length_for_volume(double max_volume) {
    constexpr double edges_per_side = 1.35;  // a regular tetrahedron then has 0.29 of the volume
    return edges_per_side * std::cbrt(max_volume);
}

}  // namespace

double finest_size_asked(const Legend& legend, const RemeshOptions& options) {
    double finest = Box::infinity;
    const auto ask = [&](double size) { finest = size > 0 ? std::min(finest, size) : finest; };
    ask(options.edge_length);
    for (const auto& [id, marker] : legend.markers) ask(marker.edge_length);
    for (const auto& [id, region] : legend.regions) {
        ask(region.edge_length);
        ask(edge_length_for_volume(region.max_volume));
    }
    return finest;
}

Sizing::Sizing(const edit::Guard& guard, const Legend& legend, const RemeshOptions& options)
    : guard_(guard),
      surface_(guard.surface()),
      legend_(legend),
      options_(options),
      legend_has_sizes_(finest_size_asked(legend, {}) < Box::infinity),
      is_known_(surface_.index_bound<1>()),
      shape_sizes_(is_known_.size()),
      weights_(is_known_.size()),
      tolerances_(is_known_.size()),
      limits_(is_known_.size(), Box::infinity) {
    for (const Triangle t : surface_.all<3>()) {
        const Corners c = surface_.vertices(t);
        if (std::ranges::all_of(c, [&](Vertex v) { return guard.is_frozen(v); })) continue;
        const double third = area(surface_.points(c)) / 3;
        for (const Vertex v : c) {
            // Clustered vertices crowd where a wall is rough, so each is weighted by the number of
            // input vertices in its area.
            const edit::VertexState& state = guard.state(v);
            double& weight = weights_[v.index()];
            weight = state.is_clustered ? weight + third / state.edge / state.edge : 1;
            is_known_[v.index()] = 1;
        }
    }
    for (const Vertex v : surface_.all<1>()) {
        shape_sizes_[v.index()] = std::min(guard.state(v).size, guard.state(v).largest);
        tolerances_[v.index()] = guard.tolerance(v);
    }
    if (!has_edge_length()) follow_curvature();
    sizes_ = shape_sizes_;
}

double Sizing::noise_scale(Vertex v) const {
    const edit::VertexState& state = guard_.state(v);
    return std::clamp<double>(state.tolerance, state.edge, most_coarsening * state.edge);
}

void Sizing::follow_curvature() {
    const auto needs_size = [&](Vertex v) { return is_known(v) && !guard_.state(v).is_sized; };
    if (std::ranges::none_of(surface_.all<1>(), needs_size)) return;
    // The curvature is averaged over the noise scale to each side, which one cluster spans.
    std::vector<long> passes(shape_sizes_.size());
    for (const Vertex v : surface_.all<1>()) {
        const edit::VertexState& state = guard_.state(v);
        const double reach =
            state.is_clustered || state.edge == 0 ? 0 : noise_scale(v) / state.edge;
        passes[v.index()] = std::max(1L, std::lround(4 * reach * reach));
    }
    const std::vector<analysis::CurvatureTensor> tensors = smoothed_curvature(guard_, passes);
    for (const Vertex v : surface_.all<1>()) {
        if (!needs_size(v)) continue;
        const edit::VertexState& state = guard_.state(v);
        double curvature = tensors[v.index()].curvature();
        if (guard_.kind(v) == edit::VertexKind::curve && !guard_.is_frozen(v))
            curvature =
                std::max(curvature, curve_curvature(guard_, v, curve_window * noise_scale(v)));
        const double sag = most_sag * state.tolerance;
        const double size = std::min(std::sqrt(8 * sag / curvature), most_turn / curvature);
        const double finest =
            std::min<double>(finest_for_curvature * noise_scale(v), state.tolerance);
        double& own = shape_sizes_[v.index()];
        own = std::min(own, std::max<double>({size, finest, state.finest}));
    }
}

double Sizing::from_shape(Vertex v) const {
    if (has_edge_length())
        return std::min(options_.edge_length,
                        options_.longest_edge > 0 ? options_.longest_edge : Box::infinity);
    if (!edited_) return shape_sizes_[v.index()];
    const edit::Reference& reference = guard_.reference();
    const Vec3& p = surface_.position(v);
    const Triangle t = any_triangle(surface_, v);
    constexpr double search_tolerances = 2;  // the nearest point may be on another wall
    const auto foot = guard_.project(v, p, surface_.wall(t), area_normal(surface_.points(t)),
                                     search_tolerances * guard_.tolerance(v));
    if (!foot) return at(v);
    double size = guard_.state(v).largest;
    for (const std::uint32_t i : reference.corners(foot->triangle)) {
        size =
            std::min(size, shape_sizes_[i] + surface_gradation * distance(reference.point(i), p));
    }
    return size;
}

double Sizing::from_legend(Vertex v) const {
    double asked = Box::infinity;
    double allowed = Box::infinity;
    surface_.for_each_coface<3>(v, [&](Triangle t) {
        const Wall& wall = surface_.wall(t);
        for (const RegionId id : {wall.front, wall.back}) {
            const auto region = legend_.regions.find(id);
            if (region == legend_.regions.end()) continue;
            if (region->second.edge_length > 0) asked = std::min(asked, region->second.edge_length);
            if (region->second.max_volume > 0 && !region->second.hole) {
                allowed = std::min(allowed, edge_length_for_volume(region->second.max_volume));
            }
        }
        const auto marker = legend_.markers.find(wall.marker);
        if (marker != legend_.markers.end() && marker->second.edge_length > 0) {
            asked = std::min(asked, marker->second.edge_length);
        }
    });
    return std::min(asked < Box::infinity ? asked : from_shape(v), allowed);
}

void Sizing::update(const std::vector<char>& where) {
    parallel_for(where.size(), [&](std::size_t i) {
        const Vertex v = surface_.at_index<1>(i);
        if (!v || where[i] == 0) return;
        sizes_[i] = std::min(limits_[i], legend_has_sizes_ ? from_legend(v) : from_shape(v));
        if (options_.local_size)
            sizes_[i] = std::min(sizes_[i], options_.local_size(surface_.position(v)));
    });
    if (options_.follow_gaps) follow_gaps(where);
    grade();
    edited_ = true;
}

void Sizing::follow_gaps(const std::vector<char>& where) {
    double largest = 0;
    for (const Vertex v : surface_.all<1>()) {
        if (where[v.index()] != 0) largest = std::max(largest, at(v));
    }
    std::vector<Gap> gaps = find_gaps(guard_, legend_, where, largest / sizes_per_gap);
    // A gap that closes, as in a wedge, must not be followed for ever.
    const auto finest_at = [&](Vertex v) {
        return finest_for_gaps * std::min<double>(noise_scale(v), guard_.state(v).largest);
    };
    const auto piece_of = [&](const Gap& gap) { return guard_.piece(gap.from); };
    std::ranges::stable_sort(gaps, {}, piece_of);
    std::vector<double> finest_even(guard_.scales().pieces.size());
    for (auto first = gaps.begin(); first != gaps.end();) {
        const auto last =
            std::ranges::upper_bound(first, gaps.end(), piece_of(*first), {}, piece_of);
        finest_even[piece_of(*first)] = finest_gap_size({first, last}, finest_at(first->from));
        first = last;
    }
    for (const Gap& gap : gaps) {
        double& own = sizes_[gap.from.index()];
        const double least =
            std::max<double>(gap.even_area > 0 ? finest_even[piece_of(gap)] : finest_at(gap.from),
                             finest_for_voxel_gaps * guard_.state(gap.from).finest);
        const double size = std::max(sizes_per_gap * gap.width, gap.facing ? least : own);
        own = std::min(own, size);
        for (const Vertex w : surface_.vertices(gap.to)) {
            const double far = size + surface_gradation * distance(surface_.position(w), gap.point);
            sizes_[w.index()] = std::min(at(w), far);
            // The other piece may still be remeshed after this piece has come to rest and casts no
            // more rays, so its limit is stored.
            if (guard_.piece(w) != piece_of(gap)) limit(w, far);
        }
    }
}

std::vector<Vertex> Sizing::follow_error(const std::vector<char>& active) {
    struct Residual {
        Triangle nearest;
        double squared = 0;
    };
    // The search reaches a little beyond the squared tolerance, so that a point which lies exactly
    // at the tolerance is still found.
    constexpr double search_margin = 1.01;
    if (has_edge_length()) return {};
    std::vector<Residual> residuals(shape_sizes_.size());
    parallel_for(residuals.size(), [&](std::size_t i) {
        if (weights_[i] == 0) return;
        const double tolerance = tolerances_[i];
        const Vec3& p = guard_.reference().point(static_cast<std::uint32_t>(i));
        Residual& residual = residuals[i] = {{}, search_margin * tolerance * tolerance};
        guard_.index().search(p, residual.squared, [&](std::uint32_t index) {
            const Triangle t = surface_.at_index<3>(index);
            const double squared = squared_distance(p, surface_.points(t));
            if (squared < residual.squared) residual = {t, squared};
        });
    });
    std::vector<std::pair<double, double>> sums(sizes_.size());  // of squares, and their count
    for (std::size_t i = 0; i < residuals.size(); ++i) {
        if (!residuals[i].nearest) continue;
        for (const Vertex v : surface_.vertices(residuals[i].nearest)) {
            sums[v.index()].first += weights_[i] * residuals[i].squared;
            sums[v.index()].second += weights_[i];
        }
    }
    // A size shrinks in proportion to the error, with some overshoot, but at most by half at a
    // time. Sizes below about the tolerance would follow noise, so there they shrink more slowly.
    constexpr double overshoot = 0.7;
    constexpr double fastest_shrink = 0.5;
    constexpr double noise_size = 0.8;
    constexpr double slow_shrink = 0.6;
    // Clusters bring an error of their own, whose root mean square is this share of its bound.
    constexpr double mean_share = 0.4;
    // The sum of squares is divided by at least this many points, so that a single outlier counts
    // for less.
    constexpr double least_points = 3;
    std::vector<Vertex> limited;
    for (const Vertex v : surface_.all<1>()) {
        const edit::VertexState& state = guard_.state(v);
        const double allowed =
            state.tolerance *
            norm({allowed_error, state.is_clustered ? mean_share * cluster_error : 0, 0});
        const double error =
            std::sqrt(sums[v.index()].first / std::max(sums[v.index()].second, least_points));
        if (active[v.index()] == 0 || error <= allowed || at(v) <= state.finest ||
            has_size_asked(v))
            continue;
        limit(v, std::max<double>({at(v) * std::max(fastest_shrink, overshoot * allowed / error),
                                   std::min(noise_size * state.tolerance, slow_shrink * at(v)),
                                   state.finest}));
        limited.push_back(v);
    }
    return limited;
}

std::vector<Vertex> Sizing::follow_areas(const std::map<analysis::BodyId, double>& errors,
                                         const std::vector<char>& active) {
    // The error of an area goes with about the cube of the size, since smoothing also takes less
    // from finer triangles. The aim is well within the allowed error, so that one round is enough.
    constexpr double aim = 0.7;
    // Coarse triangles gain area on a tube, and fine triangles lose the area of the input's facets.
    // A gain is therefore corrected in short steps, so that it does not turn into a loss.
    constexpr double fastest_for_loss = 0.5;
    constexpr double fastest_for_gain = 0.8;
    // Triangles below this share of the tolerance would only copy those of the input.
    constexpr double finest_share = 0.35;
    std::vector<Vertex> limited;
    if (std::ranges::none_of(errors, [](const auto& row) { return std::abs(row.second) > 1; }))
        return limited;
    for (const Vertex v : surface_.all<1>()) {
        double error = 0;
        surface_.for_each_coface<3>(v, [&](Triangle t) {
            if (surface_[t].flat) return;
            analysis::for_each_body(surface_, guard_.scales(), t, [&](const analysis::BodyId& id) {
                const auto own = errors.find(id);
                if (own != errors.end() && std::abs(own->second) > std::abs(error))
                    error = own->second;
            });
        });
        const double finest = finest_share * guard_.tolerance(v);
        if (active[v.index()] == 0 || std::abs(error) <= 1 || at(v) <= finest || has_size_asked(v))
            continue;
        const double shrink = std::max(error > 0 ? fastest_for_gain : fastest_for_loss,
                                       std::cbrt(aim / std::abs(error)));
        limit(v, std::max(finest, shrink * at(v)));
        limited.push_back(v);
    }
    return limited;
}

std::vector<Vertex> Sizing::follow_necks(const std::vector<char>& active) {
    std::vector<Vertex> limited;
    if (has_edge_length() || !options_.follow_gaps) return limited;
    for (const auto& [v, size] : neck_sizes(guard_, legend_, active)) {
        if (active[v.index()] == 0 || size >= at(v) || has_size_asked(v)) continue;
        limit(v, size);
        limited.push_back(v);
    }
    return limited;
}

void Sizing::grade() {
    std::vector<Vertex> lowered;
    std::vector<char> is_listed(sizes_.size());
    const auto spread = [&](Vertex from, Vertex to) {
        const double rise = at(to) - at(from);
        if (rise <= 0) return;
        const double squared = squared_norm(surface_.position(from) - surface_.position(to));
        if (rise * rise <= surface_gradation * surface_gradation * squared) return;
        const double size = at(from) + surface_gradation * std::sqrt(squared);
        if (size >= at(to)) return;
        sizes_[to.index()] = size;
        if (std::exchange(is_listed[to.index()], 1) == 0) lowered.push_back(to);
    };
    for (const Edge e : surface_.all<2>()) {
        const auto [a, b] = surface_.vertices(e);
        at(a) < at(b) ? spread(a, b) : spread(b, a);
    }
    std::size_t next = 0;
    while (next < lowered.size()) {  // the list grows during the loop
        const Vertex v = lowered[next++];
        is_listed[v.index()] = 0;
        for (const Vertex w : surface_.cover_vertices(v)) spread(v, w);
    }
}

void Sizing::add(Vertex v, Vertex a, Vertex b) {
    sizes_.resize(surface_.index_bound<1>());
    limits_.resize(sizes_.size());
    if (v.index() < is_known_.size()) is_known_[v.index()] = 1;
    const double reach = surface_gradation * distance(surface_.position(a), surface_.position(v));
    sizes_[v.index()] = std::min(at(a, b), std::min(at(a), at(b)) + reach);
    const auto [low, high] = std::minmax(limits_[a.index()], limits_[b.index()]);
    limits_[v.index()] = std::min((low + high) / 2, low + reach);
}

}  // namespace tomomesh::condition
