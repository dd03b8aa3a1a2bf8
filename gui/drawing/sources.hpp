#pragma once

#include "tomomesh/gui/document/document.hpp"
#include "tomomesh/gui/drawing/layer.hpp"
#include "tomomesh/gui/drawing/look.hpp"

// The inputs that are not surfaces: images, contours and atoms.

namespace tomomesh::gui {

/// The image that a slice shows; its source is null if there is none.
SurveyedImage image_of(const Slice& slice, const State& state, const SurveyedImage& tomogram);

/// Slices are sampled down to this many pixels along a side.
inline constexpr std::size_t largest_picture = 2048;

/// The voxel under the centre of a pixel, where so many pixels span so many voxels.
inline std::size_t sampled_voxel(std::size_t pixel, std::size_t pixels, std::size_t voxels) {
    return (2 * pixel + 1) * voxels / (2 * pixels);
}

/// Where an image lies: the voxel size and the scale that the history gave the mesh apply to it
/// too.
Grid grid_of(const Image& image, const State& state);

/// What a voxel size that is only typed so far makes of the view. The image keeps its extent there,
/// so that it stays in sight, and the scale bar makes up for that.
struct TypedVoxels {
    std::vector<double> size{};  // of a voxel in the view; empty if the image stays as it is
    double stretch = 1;          // from lengths in the view to true ones
    std::string unit{};
};

TypedVoxels typed_voxels(const State& state, const std::optional<operations::Value>& typed);

/// A state in which `grid_of` gives the images those voxels.
State with_typed_voxels(State state, const TypedVoxels& voxels);

/// A label has the colour of its region or, until there is one, that which its file gives it.
class LabelColours {
public:
    explicit LabelColours(const State& state);

    /// The number of a file's label among those of all files.
    RegionId number_of(RegionId label, const Source& source) const;
    Rgb of_label(RegionId label, const Source& source) const;

    /// A density gives grey levels.
    Rgb of_voxel(double value, const SurveyedImage& image) const;

private:
    const Legend& legend_;
    std::map<std::pair<const Source*, RegionId>, RegionId> numbers_;
};

/// Which of the image's slices it is.
std::size_t slice_index(const Slice& slice, const SurveyedImage& image);

/// The slice in the 3D view.
Layer draw_slice(const Slice& slice, const SurveyedImage& image, const State& state);

/// Until there is a surface: the labels of images, the contours and stored meshes of models, and
/// the atoms of molecules.
Layer draw_traces(const State& state, const Look& look);

}  // namespace tomomesh::gui
