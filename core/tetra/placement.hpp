#pragma once

#include <vector>

#include "tomomesh/edit/freedom.hpp"

namespace tomomesh {

/// Finds the place for a vertex at which the worst tetrahedron round it is best, by climbing along
/// the direction that raises all of the worst ones (Freitag and Ollivier-Gooch 1997).
class Placement {
public:
    void clear() {
        bases_.clear();
        wall_sides_.clear();
    }

    /// A tetrahedron, by the face that is positive when the vertex follows it.
    void add_tet(const TrianglePoints& base, double max_volume) {
        bases_.push_back({base, max_volume, 0});
    }

    /// A wall triangle, by its other two corners. The sine of its smallest angle must not fall
    /// below the floor.
    void add_wall(const Vec3& a, const Vec3& b) { wall_sides_.push_back({a, b}); }
    void set_wall_floor(double floor) { wall_floor_ = floor; }

    /// Moves `p` until the quality reaches `enough` or stops rising. Returns that quality.
    double climb(Vec3& p, const Freedom& freedom, double enough);

    /// The worst quality, or something below `at_least` if it is lower than that.
    double quality_at(const Vec3& p, double at_least) const;

private:
    struct Base {
        TrianglePoints points;
        double max_volume;
        double quality;
    };

    static double quality_of(const Base& base, const Vec3& p);
    Vec3 uphill(const Vec3& p, const Freedom& freedom, double size, double margin) const;

    std::vector<Base> bases_;
    std::vector<std::array<Vec3, 2>> wall_sides_;
    double wall_floor_ = 0;
};

}  // namespace tomomesh
