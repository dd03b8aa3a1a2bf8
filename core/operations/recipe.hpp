#pragma once

#include <memory>
#include <string_view>

#include "tomomesh/operations/operation.hpp"

namespace tomomesh::operations {

/// Selected simplices of one mesh, in a form that outlives its handles.
struct RecordedSimplices {
    std::map<std::uint32_t, Vec3> vertices;  // where each key was
    std::vector<std::vector<std::uint32_t>> names;
};

struct RecordedSelection {
    RecordedSimplices surface;
    RecordedSimplices volume;
};

struct Step {
    std::string operation{};
    Arguments arguments{};
    std::shared_ptr<const RecordedSelection> selection{};  // null for the whole scene
};

/// The factor by which a step scales the whole scene, and with it the unit.
double scale_of_scene(const Step& step);

/// Operations to run in order. The same recipe and input always give the same scene.
struct Recipe {
    std::vector<Step> steps;
};

/// Null if nothing is selected.
std::shared_ptr<const RecordedSelection> record(const Selection& selection, const Scene& scene);

/// Finds the selection again, by position.
/// @throws InputError if it is not in this scene.
Selection locate(const RecordedSelection& recorded, const Scene& scene);

/// Closes the gaps in the indices of both meshes, keeping keys, order and fields. What follows then
/// depends only on the simplices and their order, which is all that a project file stores.
void compact(Scene& scene);

/// Unknown top-level keys and null parameters are ignored. Operations and their parameters are
/// checked.
/// @throws InputError that names the file and the place.
Recipe parse_recipe(std::string_view json, const std::string& file_name);

std::string to_json(const Recipe& recipe);

}  // namespace tomomesh::operations
