#pragma once

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/progress.hpp"
#include "tomomesh/modelling/excerpt.hpp"

// Cuts, booleans and overlapping objects are all one thing: a tool is laid over the surface, both
// are cut along their crossings, and a rule says who owns each space between them (Zhou, Grinspun,
// Zorin and Jacobson 2016). Unlike repair, it looks only at an excerpt.

namespace tomomesh::modelling {

/// A connected space between the walls of the surface and those of the tool.
struct Space {
    RegionId scene = outside;  // the region of the surface that it lies in
    RegionId tool = outside;   // the region of the tool that it lies in
    // A point on one of the space's walls: on a wall of the surface, if the space has any.
    Vec3 point{};
    Vec3 inward{};  // that wall's normal, pointing into the space
};

struct Tool {
    TriangleList walls;  // free of crossings, with the tool's regions on either side
    std::function<RegionId(const Space&)> owner;

    /// An open tool, such as a plane, says nothing of the spaces that it does not border.
    bool is_closed = true;
};

/// What is to be put back in the place of an excerpt.
struct Overlaid {
    Excerpt excerpt;
    TriangleList walls;
    std::vector<Finding> findings;
};

/// Thrown if the tool lies so nearly on a wall that no valid surface results.
struct Grazing : InputError {
    using InputError::InputError;
};

/// The result has no crossings, closed regions, and no slivers that a collapse could remove. A wall
/// that the tool crosses to no effect stays as it was. Tiny or very thin spaces go to their
/// neighbours. `core` must hold all triangles that the tool crosses or, if the tool is closed,
/// encloses.
/// @throws Grazing; Cancelled.
Overlaid overlay(const Surface& surface, const std::vector<Triangle>& core, const Tool& tool,
                 Progress& progress);

/// Calls `attempt` with a zero nudge. While `attempt` throws `Grazing`, calls it again with a
/// larger nudge, by which it is to shift its tool. Nudges stay far below `detail`, and the last
/// `Grazing` is passed on.
void with_nudges(double detail, const std::function<void(const Vec3& nudge)>& attempt);

/// Lays a closed tool over the surface, nudging it if need be, and puts the result back.
/// @throws Grazing or Cancelled, leaving the surface as it was.
std::vector<Finding> apply_tool(Surface& surface, const Tool& tool, Progress& progress);

}  // namespace tomomesh::modelling
