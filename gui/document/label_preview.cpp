#include "tomomesh/gui/document/label_preview.hpp"

#include "tomomesh/membranes/sampling/thickness.hpp"
#include "tomomesh/voxels/image_runs.hpp"
#include "tomomesh/voxels/labels.hpp"

namespace tomomesh::gui {
namespace {

/// A software renderer turns this many squares at about ten frames a second.
constexpr double most_preview_faces = 300'000;

/// Passes; with fewer, the shading shows every voxel step.
constexpr int preview_smoothing = 6;

voxels::LabelVolume binned_by_two(const voxels::LabelVolume& volume) {
    const voxels::Index3& size = volume.size();
    voxels::LabelVolume half({(size[0] + 1) / 2, (size[1] + 1) / 2, (size[2] + 1) / 2});
    volume.for_each_run([&](const voxels::Run& run, int j, int k) {
        half.paint(j / 2, k / 2, {run.begin / 2, (run.end + 1) / 2, run.label});
    });
    return half;
}

}  // namespace

LabelPreview preview_labels(const Image& image, Progress& progress) {
    progress.begin("Drawing the labels");
    voxels::LabelVolume volume =
        voxels::read_labels(image, Crop{}.within(image.start, image.grid.size));
    LabelPreview preview{{}, membranes::find_thin_sheets(volume, image.grid.spacing())};
    Grid bins;
    while (membranes::count_faces(volume) > most_preview_faces) {
        progress.check();
        volume = binned_by_two(volume);
        bins.origin = bins.position({0.5, 0.5, 0.5});
        for (Vec3& step : bins.steps) step = 2 * step;
    }
    preview.walls =
        voxels::extract_labels(std::move(volume), bins, {preview_smoothing}, progress).triangles;
    return preview;
}

}  // namespace tomomesh::gui
