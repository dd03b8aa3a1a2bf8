#pragma once

#include "tomomesh/repair/gap/cells.hpp"

namespace tomomesh::repair {

/// A stretch of a tube that keeps a cell in one piece where its neck would vanish.
struct Bridge {
    RegionId cell = outside;
    Vec3 from{};
    Vec3 to{};
};

/// For each cell, a field that is negative inside the cell once the cell has retreated. With the
/// signed distances d to the cell's own wall and e to the nearest other cell, the field is
/// max(d, (gap + d - e) / 2).
/// The difference d - e changes by at most twice the distance moved, so two cells end up a gap
/// apart. Each field changes by at most the distance moved. Const members may be called from many
/// threads.
class RetreatField {
public:
    /// `is_cut` flags the triangles that lie on the sides of the image, from which cells do not
    /// retreat. Where the field's magnitude exceeds `reach`, only a lower bound on that magnitude
    /// is returned. The arguments must outlive the field.
    RetreatField(const TriangleList& list, const std::vector<char>& is_cut, const Nesting& nesting,
                 double gap, double reach);

    double gap() const { return gap_; }
    const Nesting& nesting() const { return nesting_; }

    /// The cell's field at p. `region` is the region that p lay in before the retreat. If `region`
    /// is not given, it is found from the nearest triangles.
    double at(RegionId cell, const Vec3& p, std::optional<RegionId> region = {}) const;

    /// The distance to the cell's wall before the retreat, negative inside.
    double depth(RegionId cell, const Vec3& p, std::optional<RegionId> region = {}) const;

    /// The cell's triangle nearest to a point, at any distance. Returns nothing if all the cell's
    /// triangles are cuts.
    std::optional<std::uint32_t> nearest_triangle(RegionId cell, const Vec3& p) const;

    /// The cells grow by tubes of this radius round the bridges, and their neighbours give way.
    void set_bridges(std::vector<Bridge> bridges, double radius);
    const std::vector<Bridge>& bridges() const { return bridges_; }
    double bridge_radius() const { return bridge_radius_; }

    /// The distances to the cell's own nearest bridge, and to the nearest bridge of a sibling. Each
    /// is infinite beyond the reach.
    std::pair<double, double> bridge_distances(RegionId cell, const Vec3& p) const;

private:
    struct Nearest;
    struct Shell {
        std::vector<std::uint32_t> triangles;
        BoxTree tree;
    };

    Nearest nearest_own(RegionId cell, const Vec3& p, double reach) const;

    const TriangleList& list_;
    const Nesting& nesting_;
    double gap_;
    double reach_;
    std::map<RegionId, Shell> shells_;
    std::vector<std::vector<RegionId>> owners_;  // of each kind of wall
    std::vector<std::uint32_t> kinds_;           // by triangle
    BoxTree all_;
    std::vector<Bridge> bridges_;
    BoxTree bridge_tree_;
    double bridge_radius_ = 0;
};

}  // namespace tomomesh::repair
