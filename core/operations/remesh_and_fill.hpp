#pragma once

#include "tomomesh/condition/remesh.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/operations/parameter.hpp"
#include "tomomesh/tetra/improve.hpp"
#include "tomomesh/tetra/tetrahedralize.hpp"

namespace tomomesh::operations {

struct FillPlan {
    condition::RemeshOptions remeshing{};
    tetra::TetOptions filling{};
    tetra::ImproveOptions improving{};
};

/// Fills what is open within the window, and improves the new tetrahedra and the pending ones.
/// Announces both stages.
/// @throws as `fill`.
std::vector<Finding> fill_and_improve(blocks::FlatMesh& mesh, const Legend& legend,
                                      const edit::WholeRegions& wholes, const FillPlan& plan,
                                      Progress& progress);

/// Puts a filled mesh into the scene, and reports its size and its smallest angle.
Report take_mesh(Scene& scene, blocks::FlatMesh mesh);

/// Passes the scene's tetrahedra to `change` as arrays, with the tolerance for their walls from the
/// arguments, and puts the result back. The report lists what falls short of the argument
/// "target-dihedral".
/// @throws InputError if there are none, or they overlap.
Report edit_tetrahedra(
    Scene& scene, const Arguments& arguments, const Progress& progress,
    const std::function<void(blocks::FlatMesh&, const edit::WholeRegions&)>& change);

/// The work of `mesh` on a repaired scene. If TetGen rejects the remeshed walls, it starts again
/// from the repaired ones, so that the tolerance is spent only once, and remeshes them more
/// closely. The report has the figures "tolerance", "tetrahedra" and "min_dihedral".
/// @throws as `fill`; InputError if every region is a hole.
Report remesh_and_fill(Scene& scene, const FillPlan& plan, Progress& progress);

/// Refuses a scene that has nothing to fill, or sizes that ask for more tetrahedra than memory
/// holds.
/// @throws InputError
void check_filling(const edit::WholeRegions& wholes, const Legend& legend, double edge_length);

}  // namespace tomomesh::operations
