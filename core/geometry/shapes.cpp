#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh {

double min_dihedral(const TetPoints& t) {
    std::array<Vec3, 4> normals;
    for (std::size_t i = 0; i < 4; ++i) {
        const auto& face = outward_faces[i];
        normals[i] = unit_normal({t[face[0]], t[face[1]], t[face[2]]});
    }
    double cosine = -1;
    for (std::size_t i = 1; i < 4; ++i) {
        for (std::size_t j = 0; j < i; ++j) cosine = std::max(cosine, -dot(normals[i], normals[j]));
    }
    return degrees(std::acos(std::min(cosine, 1.0)));
}

}  // namespace tomomesh
