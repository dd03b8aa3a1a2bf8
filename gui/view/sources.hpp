#pragma once

#include "tomomesh/gui/document/document.hpp"
#include "tomomesh/gui/view/layer.hpp"
#include "tomomesh/gui/view/look.hpp"

// The inputs that are not surfaces: images, contours and atoms.

namespace tomomesh::gui {

/// The image that a slice shows; its source is null if there is none.
Backdrop image_of(const Slice& slice, const State& state, const Backdrop& tomogram);

/// That of its region, or until there is one, that which the file gives it.
Rgb label_colour(RegionId label, const Backdrop& image, const Legend& legend);

/// Which of the image's slices it is.
std::size_t slice_index(const Slice& slice, const Backdrop& image);

/// Labels get their regions' colours, and a density grey levels. The voxel size and the scale that
/// the history gave the mesh apply to the image too.
Layer draw_slice(const Slice& slice, const Backdrop& image, const State& state);

/// Until there is a surface: the contours and stored meshes of models, and the atoms of molecules.
Layer draw_traces(const State& state);

}  // namespace tomomesh::gui
