#pragma once

#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/operations/operation.hpp"

// What the operations that measure, mark or size by rule share.

namespace tomomesh::operations {

/// A parameter that takes a rule. The window's forms recognize it by the placeholder "RULE".
Parameter rule_parameter(std::string name, std::string help, bool required);

/// Extracts the surface if need be.
/// @throws InputError if there is none.
Report ensure_surface(Scene& scene, Progress& progress);

/// The walls that the rule in argument `name` chooses, or all walls if there is no such argument.
/// Walls that were not seen (inferred, or on the box) are left out, unless only such walls are
/// chosen.
/// @throws InputError if the rule chooses no triangle.
measure::WallSet walls_to_measure(const Arguments& arguments, const std::string& name,
                                  const Scene& scene, const Progress& progress);

/// @throws InputError if `to` holds all of `from`.
void require_apart(const measure::WallSet& from, const measure::WallSet& to);

/// The parameter "name": a prefix for the field's name, so that one mesh can hold several such
/// fields.
Parameter prefix_parameter(const std::string& field);
std::string field_name(const Arguments& arguments, const std::string& field);

/// Makes `field` the first of the surface's fields, replacing any field of the same name. The
/// tetrahedra get a copy, which has the value `inside` at vertices that are on no wall.
void put_field(Scene& scene, Field field, double inside = NAN);

/// The field's mean and range on the seen walls, as figures and as a finding.
/// @throws InputError if it has no value there.
Report describe_field(const Scene& scene, const Field& field);

/// Gives these triangles the marker, in the tetrahedra too.
void put_marker(Scene& scene, const std::vector<Triangle>& triangles, MarkerId marker);

/// Gives these triangles the marker of this name, which is made if need be, and reports that.
/// Precondition: there is a triangle.
Report paint_marker(Scene& scene, const std::vector<Triangle>& triangles, const std::string& name);
void drop_unused_markers(Scene& scene);

Parameter local_size_parameter();
SizeField local_size_of(const Arguments& arguments, const Scene& scene, const Progress& progress);

Parameter deviation_parameter();

/// Adds the field "deviation" to the scene.
Report add_deviation(const Scene& before, Scene& scene, Progress& progress);

/// Like `edit_surface`, but also adds the field "deviation" if the arguments ask for it.
Report edit_and_compare(Scene& scene, const Arguments& arguments, Progress& progress,
                        const std::function<void(Surface&)>& edit);

}  // namespace tomomesh::operations
