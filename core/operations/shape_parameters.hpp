#pragma once

#include "tomomesh/operations/model_edits.hpp"

// The body that an operation adds, joins, subtracts or scatters: a shape, or the objects of a file.

namespace tomomesh::operations {

/// "shape", its sizes, and "file".
std::vector<Parameter> shape_parameters();

/// The same, after "at" and before "rotate".
std::vector<Parameter> placed_shape_parameters();

/// Whether the arguments give a file or any size.
bool has_shape(const Arguments& arguments);

/// A shape lies round "at", or round the middle of the scene. The objects of a file stay where they
/// are unless "at" is given. A sphere has 20 * 4^subdivisions triangles.
/// @throws UsageError if a size is not one of the shape's; InputError.
modelling::Body shape_of(const Arguments& arguments, const Scene& scene, ModelEdit& edit,
                         Progress& progress, int subdivisions = 4);

}  // namespace tomomesh::operations
