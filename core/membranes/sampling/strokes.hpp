#pragma once

#include "tomomesh/membranes/options.hpp"
#include "tomomesh/membranes/sampling/mid_surface.hpp"
#include "tomomesh/membranes/sampling/working_image.hpp"

namespace tomomesh::membranes {

/// Clears the voxels within the eraser's radius of its line.
/// @throws InputError if no membrane lies there.
void erase_along(const EraserStroke& stroke, const Grid& grid, voxels::LabelVolume& membranes);

/// Adds the sites of a narrow ribbon that stands on a stroke, at right angles to its slice. The
/// ribbon gets the label of the membrane nearest to either end. Where an end touches a membrane,
/// the ribbon and the membrane share their sides. `across` is the slice's normal in space.
/// Precondition: there are samples.
/// @throws InputError if the stroke is too short to have a direction.
void draw_along(const PenStroke& stroke, const Vec3& across, const Grid& grid, MidSurface& mid);

}  // namespace tomomesh::membranes
