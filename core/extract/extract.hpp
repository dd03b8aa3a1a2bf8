#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/membranes/options.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/molecules/molecule.hpp"
#include "tomomesh/voxels/labels.hpp"

namespace tomomesh::extract {

struct ExtractOptions {
    std::optional<Vec3> voxel_size{};  // replaces that of images and contour models
    std::optional<double> level{};     // makes an isosurface of an image

    /// Labels of an image, or objects of a contour model: lists of names, numbers and ranges, such
    /// as "2,5-7,Golgi". Only those in `keep` are extracted, unless it is empty. Each list in
    /// `merge` becomes one region, with the number and name of its first member.
    std::vector<std::string> keep{};
    std::vector<std::string> merge{};

    /// For label images: how far labels grow into the background, the radius within which they are
    /// then smoothed, and how many of the largest are kept besides those in `keep`. Zero for none.
    double grow = 0;
    double smoothing_length = 0;
    std::size_t largest = 0;

    /// Whether the space between the labels is meshed too, out to the sides of the image.
    bool fills_image = false;

    /// Lists of the labels or objects that are membranes, to be closed round compartments. The
    /// lists may also name files of labels, and objects of the scene's surface.
    std::vector<std::string> membranes{};
    membranes::ClosingOptions closing{};

    Crop crop{};
    voxels::LabelOptions labels{};
    bool from_contours = false;
    std::optional<double> resolution{};  // at which contours, molecules and surfaces are sampled
    molecules::MoleculeOptions molecule{};

    /// If the whole surface comes from one label image, its triangles pass through this function
    /// before the complex is built.
    std::function<void(TriangleList&, const VoxelSteps&, const Legend&)> coarsen{};
};

/// Turns the negative markers of caps, which are sides of an image, into markers of the legend: one
/// for each region and side or, if the image is the box, one for each side.
void mark_caps(std::span<Wall> walls, bool is_box, Legend& legend);

/// Adds the surfaces of the scene's sources to the scene's surface, in place of any that an earlier
/// call added. The scene counts as repaired if one source gave the whole surface, and gave no
/// stored mesh, sheet or sphere. If the options ask for a lamella or for the image as the box, that
/// shape is stored in `lamella`, for repair to clip to.
/// @throws InputError if a density has no level, or nothing is found; the scene is then unchanged.
Report extract(Scene& scene, const ExtractOptions& options, Progress& progress,
               std::optional<Polytope>* lamella = nullptr);

}  // namespace tomomesh::extract
