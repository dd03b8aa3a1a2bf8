#include "tomomesh/condition/resample.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/edit/shape.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh {
namespace {

constexpr double too_long = 1.42;
constexpr double too_short = 0.75;

}  // namespace

struct Resampler::Candidate {
    Vertex a;
    Vertex b;
    double length;  // relative to the sizing
};

template <class Wanted>
std::vector<Resampler::Candidate> Resampler::edges_where(const Wanted& wanted) const {
    return parallel_collect<Candidate>(
        surface_.index_bound<2>(),
        [&](std::size_t i, auto& found) {
            const Edge e = surface_.at_index<2>(i);
            if (!e) return;
            const auto [a, b] = surface_.vertices(e);
            if (active_[a.index()] == 0 || active_[b.index()] == 0) return;
            const double length = relative_length(a, b);
            if (wanted(length)) found.push_back({a, b, length});
        },
        4096);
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

std::size_t Resampler::split_long_edges() {
    std::size_t total = 0;
    for (int sweep = 0; sweep < 40; ++sweep) {
        std::vector<Candidate> edges = edges_where([](double length) { return length > too_long; });
        // The longest first, or splitting would make slivers.
        std::ranges::stable_sort(edges, std::greater<>(), [&](const Candidate& c) {
            return squared_norm(surface_.position(c.a) - surface_.position(c.b));
        });
        std::size_t splits = 0;
        for (const Candidate& edge : edges)
            splits += split(surface_.find(std::array{edge.a, edge.b})) ? 1U : 0U;
        total += splits;
        if (on_sweep) on_sweep();
        const bool was_coarse = std::ranges::any_of(
            edges, [](const Candidate& c) { return c.length > 1.6 * too_long; });
        if (splits == 0 || !was_coarse) break;
        if (4 * splits > surface_.size<1>()) guard_.rebuild_index();
        flip_edges(guard_, active_);
    }
    return total;
}

/// The worst shape that a collapse leaves, or a negative number if it should not be made.
double Resampler::collapse_merit(Vertex gone, Vertex kept, bool urgent) const {
    if (guard_.kind(gone) > guard_.kind(kept) || guard_.kind(gone) == VertexKind::corner) return -1;
    for (const Vertex w : surface_.cover_vertices(gone)) {
        const double length = relative_length(kept, w);
        if (length > too_long && length > (urgent ? 1.3 : 1) * relative_length(gone, w)) return -1;
    }
    const double shape = shape_after_merge(surface_, gone, kept, surface_.position(kept));
    return shape > 0.15 || shape > worst_shape(surface_, gone) ? shape : -1;
}

bool Resampler::merge(Vertex gone, Vertex kept) {
    if (!guard_.collapse(gone, kept, surface_.position(kept))) return false;
    sizing_.merge(gone, kept);
    return true;
}

void Resampler::collapse(Vertex a, Vertex b) {
    const bool urgent = relative_length(a, b) < 0.4;
    double first = collapse_merit(a, b, urgent);
    if (first > 0.4 && merge(a, b)) return;
    double second = collapse_merit(b, a, urgent);
    if (first > 0.4) first = -1;
    if (second > first) {
        std::swap(a, b);
        std::swap(first, second);
    }
    if (first > 0 && merge(a, b)) return;
    if (second > 0) merge(b, a);
}

std::size_t Resampler::collapse_short_edges() {
    std::size_t total = 0;
    for (int sweep = 0; sweep < 12; ++sweep) {
        std::vector<Candidate> edges =
            edges_where([](double length) { return length < too_short; });
        // Roughly the shortest first; within a class, in the order of memory.
        std::ranges::stable_sort(edges, {},
                                 [](const Candidate& c) { return static_cast<int>(8 * c.length); });
        const std::size_t before = surface_.size<1>();
        for (const Candidate& edge : edges) {
            if (surface_.contains(edge.a) && surface_.contains(edge.b)) collapse(edge.a, edge.b);
        }
        const std::size_t collapses = before - surface_.size<1>();
        total += collapses;
        if (on_sweep) on_sweep();
        if (5 * collapses > before) guard_.rebuild_index();
        if (10 * collapses < before) break;
        flip_edges(guard_, active_);
    }
    return total;
}

}  // namespace tomomesh
