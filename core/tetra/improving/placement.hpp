#pragma once

#include <vector>

#include "tomomesh/edit/freedom.hpp"

namespace tomomesh::tetra {

/// Optimization-based smoothing (Freitag and Ollivier-Gooch 1997). Finds the position of a vertex
/// that maximizes the worst quality among its tetrahedra, by steepest ascent on the active set of
/// the worst tetrahedra. The search estimates four tetrahedra at once in single precision, and its
/// result is measured again in double precision.
class Placement {
public:
    void clear() {
        bases_.clear();
        wall_sides_.clear();
    }

    /// Adds a tetrahedron at the vertex, given by its base: the opposite face, wound so that its
    /// corners followed by the vertex are positive.
    void add_tet(const TrianglePoints& base, double max_volume) {
        bases_.push_back({base, max_volume});
    }

    /// Adds a wall triangle at the vertex, given by its other two corners. The sine of the
    /// triangle's smallest angle must not fall below the wall floor.
    void add_wall(const Vec3& a, const Vec3& b) { wall_sides_.push_back({a, b}); }
    void set_wall_floor(double floor) { wall_floor_ = floor; }

    /// The worst quality with the vertex at `p`. If that is below `at_least`, any value below
    /// `at_least` may be returned.
    double quality_at(const Vec3& p, double at_least) const;

    /// Moves `p` until the quality reaches `enough` or stops rising. Returns the quality there, as
    /// `quality_at` does.
    double maximize(Vec3& p, const edit::Freedom& freedom, double enough, double at_least);

private:
    static constexpr std::size_t width = 4;
    using Lanes = float __attribute__((vector_size(4 * width)));

    struct Base {
        TrianglePoints points;
        double max_volume;
    };

    /// Four bases, in coordinates whose origin is the vertex's start and in which edges are about 1
    /// long.
    struct Pack {
        std::array<std::array<Lanes, 3>, 3> corners;
        std::array<Lanes, 3> normal;         // as long as twice the area
        std::array<Lanes, 3> squared_sides;  // opposite each corner
        Lanes max_six_volume;

        void complete();
        Lanes quality(const Vec3& apex) const;
    };

    void pack(const Vec3& start);
    double estimate(const Vec3& offset, std::vector<Lanes>& qualities) const;
    bool keeps_walls(const Vec3& p) const;
    Vec3 ascent_direction(const Vec3& offset, const edit::Freedom& freedom, double worst,
                          double margin) const;
    Vec3 place(const Vec3& offset) const { return start_ + size_ * offset; }

    std::vector<Base> bases_;
    std::vector<std::array<Vec3, 2>> wall_sides_;
    double wall_floor_ = 0;

    Vec3 start_;
    double size_ = 1;
    std::vector<Pack> packs_;
    std::vector<Lanes> here_;  // the quality on each base, at the best place so far
    std::vector<Lanes> there_;
};

}  // namespace tomomesh::tetra
