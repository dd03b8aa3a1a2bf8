#pragma once

#include <utility>
#include <vector>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/geometry/search/prism.hpp"

namespace tomomesh {

using IndexPair = std::pair<std::uint32_t, std::uint32_t>;

/// A tree in which item i is triangle i.
BoxTree index_triangles(const std::vector<Vec3>& points,
                        const std::vector<TriangleIndices>& triangles);

/// Calls `visit(pair, a, b, found)` in parallel, once for each pair of nearby triangles in which at
/// least one is `chosen`. Pairs that are `certainly_separated` are skipped. Returns all that the
/// visitor appended to `found`.
/// @throws Cancelled.
template <class T, class Chosen, class FacetOf, class Visit>
std::vector<T> collect_close_pairs(const BoxTree& tree, const Chosen& chosen,
                                   const FacetOf& facet_of, const Progress& progress,
                                   const Visit& visit) {
    return tree.collect_overlaps<T>(
        chosen, [&](std::span<const BoxTree::Item> items, std::size_t count, auto& found) {
            progress.check();
            thread_local std::vector<Facet> facets;
            thread_local Prisms prisms;
            facets.clear();
            for (const BoxTree::Item item : items) facets.push_back(facet_of(item));
            prisms.assign(std::span(facets).first(count));
            for (std::size_t j = 1; j < items.size(); ++j) {
                for (const std::size_t i : prisms.close_to(facets[j], std::min(j, count)))
                    visit(IndexPair{items[i], items[j]}, facets[i], facets[j], found);
            }
        });
}

/// Every pair of triangles for which `triangles_cross` holds, in rising order.
/// @throws Cancelled.
std::vector<IndexPair> crossing_pairs(const std::vector<Vec3>& points,
                                      const std::vector<TriangleIndices>& triangles,
                                      const Progress& progress);

/// A point on or near the intersection of two crossing triangles.
Vec3 crossing_point(const TrianglePoints& a, const TrianglePoints& b);

}  // namespace tomomesh
