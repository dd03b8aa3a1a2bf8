#pragma once

#include "tomomesh/operations/operation.hpp"
#include "tomomesh/operations/remesh_and_fill.hpp"

// The parameters that say how fine a mesh is.

namespace tomomesh::operations {

Parameter tolerance_parameter();
Parameter edge_length_parameter();

/// The argument "tolerance", for every piece. Empty if there is none.
edit::Tolerance given_tolerance(const Arguments& arguments);

/// The share of the tolerance of `mesh` that remeshing may use. The rest is for improving. By
/// default the whole tolerance is 1.5 h, which is enough to smooth away the steps that voxels
/// leave.
inline constexpr double remeshing_share = 2.0 / 3;

/// --hole and --max-volume.
std::vector<Parameter> region_parameters();

/// Enters the values of --hole and --max-volume in the legend.
/// @throws InputError for a region that is not there.
void apply_region_parameters(const Arguments& arguments, Legend& legend);

/// Gives every region the lowest of the --max-volume limits. This serves work that runs before
/// repair has made the regions that the limits name.
void limit_all_regions_alike(const Arguments& arguments, Legend& legend);

/// What `mesh` asks of its stages.
FillPlan fill_plan(const Arguments& arguments, const Scene& scene, const Progress& progress);

/// What `mesh` asks of remeshing.
condition::RemeshOptions mesh_remeshing(const Arguments& arguments, const Scene& scene,
                                        const Progress& progress);

}  // namespace tomomesh::operations
