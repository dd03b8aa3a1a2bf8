#pragma once

#include "tomomesh/condition/remesh.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/tetra/tetrahedralize.hpp"

namespace tomomesh::operations {

struct FillPlan {
    condition::RemeshOptions remeshing{};
    tetra::TetOptions filling{};
    double min_gap = 0;
};

struct Filled {
    Report report;
    edit::Tolerance tolerance;  // that remeshing has had, for the pieces of the tetrahedra's walls
    double widest_tolerance = 0;
};

/// The middle of `mesh`. If TetGen rejects the remeshed walls, it starts again from the repaired
/// ones, so that the tolerance is spent only once, and remeshes them more closely. Each new start
/// is a finding. `volume_changed` must follow. Precondition: the scene is repaired.
/// @throws as `tetrahedralize`.
Filled remesh_and_fill(Scene& scene, const FillPlan& plan, Progress& progress);

}  // namespace tomomesh::operations
