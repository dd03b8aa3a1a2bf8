#include "tomomesh/condition/remeshing/resample.hpp"

#include "tomomesh/edit/active.hpp"
#include "tomomesh/edit/shape.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {
namespace {

// An edge is split or collapsed beyond these multiples of the wanted size. Botsch and Kobbelt use
// 4/3 and 4/5; a wider band converges sooner.
constexpr double too_long = 1.42;
constexpr double too_short = 0.75;

/// Splitting an edge this long may create other edges that are too long, so another sweep follows.
constexpr double far_too_long = 1.6 * too_long;

/// Splitting every edge that is too long may quarter the triangles, and leave three times as many
/// as a given edge length asks for. So if an edge length is given, an edge is split only if its
/// triangles have this multiple of the wanted equilateral area. From there on, halving them brings
/// their area nearer to the wanted one.
constexpr double too_large = std::numbers::sqrt2;

/// An edge this short makes slivers, so its collapse may stretch a long edge by `urgent_stretch`.
constexpr double far_too_short = 0.4;
constexpr double urgent_stretch = 1.3;

// Thresholds on the sine of the smallest angle that a collapse leaves.
constexpr double least_collapsed_shape = 0.15;  // flips and relaxation can still mend this
constexpr double good_collapsed_shape = 0.4;    // above it, the other direction is not compared

/// Edges are sorted only into classes of length. Within a class they keep their order in memory.
constexpr double classes_per_doubling = 8;

/// Each sweep about halves or doubles the lengths, so these limits stop only sweeps that do not
/// converge.
constexpr int most_split_sweeps = 40;
constexpr int most_collapse_sweeps = 12;

// Thresholds on the share of the vertices that a sweep adds or removes. Above the first, rebuilding
// the search tree pays. Below the second, the remaining edges are left to the next iteration.
constexpr double sweep_outdates_index = 0.2;
constexpr double worth_another_sweep = 0.1;

double share_of(std::size_t part, std::size_t whole) {
    return static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace

bool Resampler::is_dense_enough(Edge e) const {
    if (!sizing_.has_edge_length() || relative_length(e) > far_too_long || is_curve(surface_, e))
        return false;
    const auto [t, u] = two_triangles(surface_, e);
    const auto [a, b] = surface_.vertices(e);
    return (area(surface_.points(t)) + area(surface_.points(u))) / 2 <
           too_large * equilateral_area(sizing_.at(a, b));
}

Vertex Resampler::split(Edge e) {
    const auto [a, b] = surface_.vertices(e);
    Vertex added;
    if (!guard_.split(e, midpoint(surface_.position(a), surface_.position(b)), added)) return {};
    sizing_.add(added, a, b);
    active_.resize(surface_.index_bound<1>());
    active_[added.index()] = 1;
    return added;
}

void Resampler::bisect_until(std::size_t vertices) {
    for (int sweep = 0; sweep < most_split_sweeps; ++sweep) {
        double longest = 0;
        for (const Edge e : surface_.all<2>()) {
            const auto [a, b] = surface_.vertices(e);
            if (active_[a.index()] != 0 && active_[b.index()] != 0)
                longest = std::max(longest, relative_length(e));
        }
        if (longest <= far_too_long) return;
        // A sweep splits only the longest edges, which keeps the triangles from getting thinner.
        const double limit = std::max(far_too_long, longest / std::numbers::sqrt2);
        const auto edges = edit::find_edges(surface_, active_, [&](Edge e) -> std::optional<int> {
            if (relative_length(e) <= limit) return {};
            return static_cast<int>(
                std::floor(-classes_per_doubling * std::log2(surface_.length(e))));
        });
        const std::size_t before = surface_.size<1>();
        for (const edit::EdgeCandidate& candidate : edges) split(surface_.find(candidate.ends));
        if (surface_.size<1>() == before || surface_.size<1>() >= vertices) return;
        if (share_of(surface_.size<1>() - before, before) > sweep_outdates_index)
            guard_.rebuild_index();
    }
}

std::size_t Resampler::split_long_edges() {
    std::size_t total = 0;
    for (int sweep = 0; sweep < most_split_sweeps; ++sweep) {
        // The longest edges are split first, since any other order would make slivers.
        const auto edges = edit::find_edges(surface_, active_, [&](Edge e) -> std::optional<int> {
            if (relative_length(e) <= too_long) return {};
            return static_cast<int>(
                std::floor(-classes_per_doubling * std::log2(surface_.length(e))));
        });
        const bool was_coarse = std::ranges::any_of(edges, [&](const edit::EdgeCandidate& c) {
            return relative_length(c.ends[0], c.ends[1]) > far_too_long;
        });
        std::size_t splits = 0;
        for (const edit::EdgeCandidate& candidate : edges) {
            const Edge e = surface_.find(candidate.ends);
            if (!is_dense_enough(e) && split(e)) ++splits;
        }
        total += splits;
        if (splits == 0 || !was_coarse) break;
        if (share_of(splits, surface_.size<1>()) > sweep_outdates_index) guard_.rebuild_index();
        edit::flip_edges(guard_, active_);
    }
    return total;
}

/// The sine of the smallest angle that a collapse leaves, or a negative number if the collapse
/// should not be made.
double Resampler::collapsed_shape(Vertex gone, Vertex kept, bool urgent) const {
    if (guard_.kind(gone) > guard_.kind(kept) || guard_.kind(gone) == edit::VertexKind::corner)
        return -1;
    for (const Vertex w : surface_.cover_vertices(gone)) {
        const double length = relative_length(kept, w);
        if (length > too_long && length > (urgent ? urgent_stretch : 1) * relative_length(gone, w))
            return -1;
    }
    const double shape = edit::shape_after_collapse(surface_, gone, kept, surface_.position(kept));
    return shape > least_collapsed_shape || shape > edit::worst_shape(surface_, gone) ? shape : -1;
}

/// Plans the collapse of edge ab in the direction that leaves the better triangles, or in the other
/// direction if the guard refuses.
edit::SurfaceEdit Resampler::judge_collapse(Vertex a, Vertex b) const {
    if (!surface_.contains(a) || !surface_.contains(b)) return {};
    const auto merge = [&](Vertex gone, Vertex kept, double shape) {
        return shape > 0 ? guard_.judge_collapse(gone, kept, surface_.position(kept))
                         : edit::SurfaceEdit{};
    };
    const bool urgent = relative_length(a, b) < far_too_short;
    double first = collapsed_shape(a, b, urgent);
    if (first > good_collapsed_shape) {
        if (edit::SurfaceEdit edit = merge(a, b, std::exchange(first, -1))) return edit;
    }
    double second = collapsed_shape(b, a, urgent);
    if (second > first) {
        std::swap(a, b);
        std::swap(first, second);
    }
    if (edit::SurfaceEdit edit = merge(a, b, first)) return edit;
    return merge(b, a, second);
}

std::size_t Resampler::collapse_short_edges() {
    std::size_t total = 0;
    for (int sweep = 0; sweep < most_collapse_sweeps; ++sweep) {
        const std::size_t before = surface_.size<1>();
        const auto shortest_first = [&](Edge e) -> std::optional<int> {
            const double length = relative_length(e);
            if (length >= too_short) return {};
            return static_cast<int>(classes_per_doubling * length);
        };
        std::size_t collapses = 0;
        for (const edit::EdgeCandidate& candidate :
             edit::find_edges(surface_, active_, shortest_first)) {
            const edit::SurfaceEdit edit = judge_collapse(candidate.ends[0], candidate.ends[1]);
            if (!edit) continue;
            guard_.commit(edit);
            sizing_.merge(edit.ends[0], edit.ends[1]);
            ++collapses;
        }
        total += collapses;
        if (share_of(collapses, before) > sweep_outdates_index) guard_.rebuild_index();
        if (share_of(collapses, before) < worth_another_sweep) break;
        edit::flip_edges(guard_, active_);
    }
    return total;
}

}  // namespace tomomesh::condition
