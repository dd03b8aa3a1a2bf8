#pragma once

#include "tomomesh/operations/operation.hpp"

// What the operations that edit the legend share.

namespace tomomesh::operations {

/// The parameter "colour", as red, green and blue.
Parameter colour_parameter();

/// A parameter for a size limit. The value 0 removes the limit; without a value, the limit stays as
/// it is.
Parameter limit_parameter(std::string name, std::string placeholder, std::string help);

/// Sets `colour` if the arguments give one.
void apply_colour(const Arguments& arguments, std::optional<Rgb>& colour);

/// @throws UsageError if the name is blank or holds a control character.
void check_name(const std::string& name);

/// Drops the tetrahedra, which were made for other settings, and says so.
Report drop_outdated_volume(Scene& scene);

}  // namespace tomomesh::operations
