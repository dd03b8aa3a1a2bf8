#pragma once

#include <span>

#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/repair/bodies.hpp"
#include "tomomesh/repair/cut/cells.hpp"

namespace tomomesh::repair {

/// One body's use of a triangle.
struct Claim {
    RegionId body;
    MarkerId marker;
    bool reversed;  // the body's triangle is wound the other way
};

/// Triangles that are stored once, however many bodies have them.
struct Facets {
    std::vector<TriangleIndices> triangles;
    std::vector<std::uint32_t> first_claim{0};  // one more than there are triangles
    std::vector<Claim> claims;

    std::span<const Claim> claims_of(std::size_t i) const {
        return std::span(claims).subspan(first_claim[i], first_claim[i + 1] - first_claim[i]);
    }
};

/// Welds equal points, leaves out triangles without area, and merges identical triangles. The
/// neighbours of a triangle without area touch each other, so the slit that it leaves closes when
/// the crossings are resolved. The facets refer to the points of the list.
Facets merge_triangles(const TriangleList& list);

/// Space, divided by all bodies at once.
struct Partition {
    Surface surface;  // vertex i is point i, and triangle i is facet i
    Facets facets;
    Cells cells;
    std::vector<char> cut;  // for each triangle, whether it is part of a facet that crossed another
    std::size_t first_new_point = 0;
};

/// Cuts the facets along their `crossing_pairs` and finds the cells between them, as `find_cells`
/// does.
/// @throws Cancelled.
Partition divide_space(const std::vector<Vec3>& points, Facets facets,
                       const std::vector<IndexPair>& pairs, const Progress& progress,
                       const RimTest& is_rim = {});

}  // namespace tomomesh::repair
