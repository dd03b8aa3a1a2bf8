#pragma once

#include "tomomesh/operations/model_edits.hpp"

// The body that an operation adds, joins, subtracts or scatters: a shape, or the objects of a file.

namespace tomomesh::operations {

/// The parameters "shape", "radius", "length", "size" and "file".
std::vector<Parameter> shape_parameters();

/// The `shape_parameters`, followed by "at" and "rotate".
std::vector<Parameter> placed_shape_parameters();

/// Whether the arguments give a file or any size.
bool has_shape(const Arguments& arguments);

/// The body that the arguments describe. A shape is centred on "at", or else on the middle of the
/// scene. The objects of a file stay where they are unless "at" is given. A sphere has 20 *
/// 4^subdivisions triangles.
/// @throws UsageError if a size is given that the shape does not have; InputError.
modelling::Body shape_of(const Arguments& arguments, const Scene& scene, ModelEdit& edit,
                         Progress& progress, int subdivisions = 4);

}  // namespace tomomesh::operations
