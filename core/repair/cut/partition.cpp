#include "tomomesh/repair/cut/partition.hpp"

#include "tomomesh/geometry/exact/arrangement.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/repair/close/weld.hpp"

namespace tomomesh::repair {
namespace {

/// Merges triangles that have the same corners, keeping the order and winding of the first.
/// `claims_of(i)` gives a triangle's claims; `numbers` receives each triangle's facet.
template <class ClaimsOf>
Facets merge_duplicates(const std::vector<TriangleIndices>& triangles, const ClaimsOf& claims_of,
                        std::vector<std::uint32_t>& numbers) {
    std::vector<std::pair<TriangleIndices, std::uint32_t>> names;
    names.reserve(triangles.size());
    for (std::uint32_t i = 0; i < triangles.size(); ++i) {
        std::ranges::sort(names.emplace_back(triangles[i], i).first);
    }
    std::ranges::sort(names);
    constexpr std::uint32_t none = ~0U;
    std::vector<std::uint32_t> next_copy(triangles.size(), none);
    for (std::size_t k = 1; k < names.size(); ++k) {
        if (names[k].first == names[k - 1].first) next_copy[names[k - 1].second] = names[k].second;
    }
    Facets facets;
    numbers.assign(triangles.size(), none);
    for (std::uint32_t i = 0; i < triangles.size(); ++i) {
        if (numbers[i] != none) continue;
        for (std::uint32_t copy = i; copy != none; copy = next_copy[copy]) {
            numbers[copy] = static_cast<std::uint32_t>(facets.triangles.size());
            const bool reversed =
                copy != i && is_odd_order(triangles[copy]) != is_odd_order(triangles[i]);
            for (const Claim& claim : claims_of(copy))
                facets.claims.push_back({claim.body, claim.marker, claim.reversed != reversed});
        }
        facets.triangles.push_back(triangles[i]);
        facets.first_claim.push_back(static_cast<std::uint32_t>(facets.claims.size()));
    }
    return facets;
}

}  // namespace

Facets merge_triangles(const TriangleList& list) {
    const std::vector<std::uint32_t> welded = first_equal_points(list.points);
    std::vector<TriangleIndices> triangles;
    std::vector<std::uint32_t> sources;
    triangles.reserve(list.size());
    sources.reserve(list.size());
    for (std::uint32_t i = 0; i < list.size(); ++i) {
        const TrianglePoints p = list.points_of(i);
        const bool has_area = min_angle_sine(p) > collinear_filter_sine || !is_degenerate(p);
        if (!has_area) continue;
        const auto& [a, b, c] = list.triangles[i];
        triangles.push_back({welded[a], welded[b], welded[c]});
        sources.push_back(i);
    }
    const auto claims_of = [&](std::size_t i) {
        const Wall& wall = list.walls[sources[i]];
        return std::array{Claim{wall.back, wall.marker, false}};
    };
    std::vector<std::uint32_t> numbers;
    return merge_duplicates(triangles, claims_of, numbers);
}

Partition divide_space(const std::vector<Vec3>& points, Facets facets,
                       const std::vector<IndexPair>& pairs, const Progress& progress,
                       const RimTest& is_rim) {
    const Arrangement arrangement(points, facets.triangles, pairs, progress);
    Partition partition;
    partition.first_new_point = points.size();
    if (pairs.empty()) {
        partition.cut.resize(facets.triangles.size());
        partition.facets = std::move(facets);
    } else {
        std::vector<char> crossed(facets.triangles.size());
        for (const auto& [a, b] : pairs) crossed[a] = crossed[b] = 1;
        std::vector<std::uint32_t> numbers;
        partition.facets = merge_duplicates(
            arrangement.pieces(),
            [&](std::size_t i) { return facets.claims_of(arrangement.sources()[i]); }, numbers);
        partition.cut.resize(partition.facets.triangles.size());
        for (std::size_t i = 0; i < numbers.size(); ++i)
            partition.cut[numbers[i]] = crossed[arrangement.sources()[i]];
    }

    const auto& triangles = partition.facets.triangles;
    Surface& surface = partition.surface =
        Surface(Surface::from_simplices<3>(arrangement.points().size(), triangles));
    for (const Vertex v : surface.all<1>()) surface[v].position = arrangement.points()[v.index()];
    for (const Triangle t : surface.all<3>())
        surface[t].reversed = is_odd_order(triangles[t.index()]);
    const auto exact_turn = [&](const std::array<Vertex, 5>& v) {
        if (std::ranges::max(v).index() < points.size()) {
            const auto p = [&](std::size_t i) { return points[v[i].index()]; };
            return turns_before(p(0), p(1), p(2), p(3), p(4));
        }
        return arrangement.turns_before(
            {v[0].index(), v[1].index(), v[2].index(), v[3].index(), v[4].index()});
    };
    partition.cells = find_cells(surface, exact_turn, progress, is_rim);
    return partition;
}

}  // namespace tomomesh::repair
