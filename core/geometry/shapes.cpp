#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh {

std::array<double, 6> dihedral_angles(const TetPoints& t) {
    std::array<Vec3, 4> normals;
    for (std::size_t i = 0; i < 4; ++i) {
        const auto& face = outward_faces[i];
        normals[i] = unit_normal({t[face[0]], t[face[1]], t[face[2]]});
    }
    std::array<double, 6> angles{};
    std::size_t next = 0;
    for (std::size_t i = 1; i < 4; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            angles[next++] =
                degrees(std::acos(std::clamp(-dot(normals[i], normals[j]), -1.0, 1.0)));
        }
    }
    return angles;
}

double min_dihedral(const TetPoints& t) {
    return std::ranges::min(dihedral_angles(t));
}

}  // namespace tomomesh
