#pragma once

#include "tomomesh/operations/operation.hpp"
#include "tomomesh/operations/remesh_and_fill.hpp"

// The parameters that say how fine a mesh is.

namespace tomomesh::operations {

Parameter tolerance_parameter();
Parameter edge_length_parameter();

/// The argument "tolerance", for every piece. Empty if there is none.
edit::Tolerance given_tolerance(const Arguments& arguments);

/// Of the tolerance of `mesh`, the share that remeshing has. The rest is for improving. By default
/// the whole is one and a half details, enough to pass through the steps that voxels leave.
inline constexpr double remeshing_share = 2.0 / 3;

/// --hole and --max-volume.
std::vector<Parameter> region_parameters();

/// Enters their values in the legend.
/// @throws InputError for a region that is not there.
void apply_region_parameters(const Arguments& arguments, Legend& legend);

/// Gives every region the lowest of the limits of --max-volume. That is for work which comes before
/// repair has made the regions that they name.
void limit_all_regions_alike(const Arguments& arguments, Legend& legend);

/// What `mesh` asks of its stages.
FillPlan fill_plan(const Arguments& arguments, const Scene& scene, const Progress& progress);

/// What `mesh` asks of remeshing.
condition::RemeshOptions mesh_remeshing(const Arguments& arguments, const Scene& scene,
                                        const Progress& progress);

}  // namespace tomomesh::operations
