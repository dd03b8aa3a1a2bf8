#pragma once

#include <string>
#include <vector>

#include "tomomesh/support/shapes.hpp"
#include "tomomesh/tetra/tetrahedralize.hpp"

namespace tomomesh::testing {

using Texts = std::vector<std::string>;

/// Two spheres with a thin gap between them, and a small one inside.
inline Scene nested_spheres() {
    return scene_of(
        {make_sphere({}, 1, 3), make_sphere({}, 0.97, 3), make_sphere({0.2, 0, 0}, 0.4, 2)});
}

/// The walls of a repaired scene, with all its regions yet to be filled.
inline blocks::FlatMesh open_mesh_of(const Scene& scene) {
    blocks::FlatMesh mesh = blocks::flat_mesh_of(flatten(scene.surface));
    tetra::open_regions(mesh, scene.legend);
    return mesh;
}

}  // namespace tomomesh::testing
