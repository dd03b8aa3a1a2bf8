#pragma once

#include "tomomesh/extract/extract.hpp"
#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/membranes/options.hpp"
#include "tomomesh/operations/operation.hpp"
#include "tomomesh/repair/repair.hpp"

// Extraction and repair as `mesh` joins them. Closing membranes needs the box that repair clips to,
// and repair needs the lamella that closing has found.

namespace tomomesh::operations {

Parameter box_parameter();

/// The value of --box.
struct BoxChoice {
    std::optional<Box> box{};  // empty for one that is fitted round everything
    bool lamella = false;
    bool image = false;
};

/// @throws UsageError
BoxChoice box_of(const Arguments& arguments);

/// The points of --inside, and then those of --outside.
/// @throws UsageError
std::vector<membranes::Seed> seeds_of(const Arguments& arguments);

/// The strokes of --draw, and of --erase.
/// @throws UsageError
std::vector<membranes::PenStroke> pen_strokes_of(const Arguments& arguments);
std::vector<membranes::EraserStroke> eraser_strokes_of(const Arguments& arguments);

/// The direction of --beam, if it is given.
/// @throws UsageError
std::optional<Vec3> beam_of(const Arguments& arguments);

/// The scene's unit if the user has declared it in place of the sources' unit; otherwise empty.
/// Extraction would reset the scene to the sources' unit.
std::string declared_unit(const Scene& scene);

/// Precondition for both: the arguments are complete for the operation of that name.
/// @throws UsageError
extract::ExtractOptions extract_options(const Arguments& arguments);

/// Fits the lamella itself, if the arguments ask for one and none is given.
Report repair_scene(Scene& scene, const Arguments& arguments, std::optional<Polytope> lamella,
                    Progress& progress, repair::Gap* gap = nullptr);

/// Whether `mesh` with these arguments starts by extracting the scene's surface.
bool needs_extraction(const Scene& scene, const Arguments& arguments);

using Coarsener = decltype(extract::ExtractOptions::coarsen);

/// Extracts the surface if need be, repairs the surface, and keeps the unit that the user has
/// named. If `coarsen` is given, it is applied to the walls of a label image as early as possible.
/// Precondition: the arguments are complete for `mesh`.
Report extract_and_repair(Scene& scene, const Arguments& arguments, const Coarsener& coarsen,
                          repair::Gap& gap, Progress& progress);

}  // namespace tomomesh::operations
