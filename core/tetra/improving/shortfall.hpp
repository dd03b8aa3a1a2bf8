#pragma once

#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/model/report.hpp"

namespace tomomesh::tetra {

/// Collects the tetrahedra that improving has left with a dihedral angle nearer to 0 or 180 degrees
/// than the target, from one or more parts of a mesh.
class Shortfalls {
public:
    /// The target is in degrees.
    explicit Shortfalls(double target) : target_(target) {}

    /// Looks at the tetrahedra whose corners are all unfinished.
    void add(const blocks::FlatMesh& mesh, const Legend& legend);

    /// One finding for each reason, placed at the worst tetrahedron with that reason. The worst
    /// finding comes first.
    std::vector<Finding> findings() const;

    enum class Reason : std::uint8_t { wedge, wall_triangle, thin, too_large, stuck };

    struct Shortfall {
        double angle = Box::infinity;  // in degrees, from 0 or 180
        Reason reason = Reason::stuck;
        double wall_angle = 0;  // of the wedge or the triangle
        Vec3 position{};
        std::size_t count = 0;
    };

private:
    double target_;
    std::map<Reason, Shortfall> by_reason_;
};

}  // namespace tomomesh::tetra
