#pragma once

#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"

namespace tomomesh::tetra {

/// The signed distance to the walls of a closed region, positive inside. The sign comes from the
/// nearest triangle's normal if the point projects into that triangle, and otherwise from a ray.
/// Thread-safe.
class WallDepth {
public:
    struct Sample {
        double depth = 0;      // to the nearest triangle or sheet; negative outside
        double wall_size = 0;  // that triangle's mean edge
    };

    WallDepth(const blocks::FlatMesh& mesh, RegionId region);

    const Box& bounds() const { return bounds_; }

    /// `bound` must be at least the distance from `p` to the walls. A tighter bound makes the
    /// search quicker.
    Sample at(const Vec3& p, double bound = Box::infinity) const;

private:
    bool is_behind_first_hit(const Vec3& p, const Vec3& direction) const;

    std::vector<TrianglePoints> triangles_;  // wound outwards
    std::vector<char> is_sheet_;
    Box bounds_;
    BoxTree tree_;
};

}  // namespace tomomesh::tetra
