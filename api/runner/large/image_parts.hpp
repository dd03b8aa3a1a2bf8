#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/runner/large/label_store.hpp"

namespace tomomesh::runner {

/// A label image whose voxels stay in its file.
struct LargeImage {
    std::filesystem::path path;
    Image outline;  // of the part that the crop keeps, with no voxels
};

/// Finds the image's size and place, from three lines of its voxels.
/// @throws as `read_scene`; InputError if the file is no single image.
LargeImage open_large_image(const std::filesystem::path& path, const Crop& crop,
                            const Progress& progress);

/// What the labels in a store stand for. A file's own labels may be too large for a region's
/// number, and which numbers are free for those is known only when all have been seen.
struct StoredLabels {
    std::vector<RegionId> numbers;  // by stored label
    std::map<RegionId, Material> labels;
    std::vector<Finding> notes;
};

/// Copies the image into the store, in parts that fit in memory.
/// @throws as `read_scene`; InputError if it is a density, or its labels are not whole numbers.
StoredLabels copy_labels(const LargeImage& image, const LabelStore& store, Progress& progress);

}  // namespace tomomesh::runner
