#include <fmt/core.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/hdf5/conventions.hpp"
#include "tomomesh/io/hdf5/datasets.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/text.hpp"

// An image in any HDF5 dataset of three dimensions or more. No specification places it in space;
// `describe_dataset` goes by the attributes that common programs write.

namespace tomomesh::io {
namespace {

/// The greatest is the likeliest to be the segmentation, at its finest.
auto segmentation_rank(const DatasetEntry& dataset) {
    return std::tuple(is_named_like_labels(dataset.path), *dataset.type < Scalar::f32,
                      element_count(dataset.shape), size_of(*dataset.type));
}

/// The dataset that the input's part names, or the likeliest in that group or in the file.
DatasetEntry choose_dataset(const Input& input, std::vector<DatasetEntry> images,
                            std::vector<Finding>& notes) {
    std::erase_if(images, [](const DatasetEntry& d) { return !d.type || d.shape.size() < 3; });
    if (images.empty()) {
        input.fail("it holds neither a Dolfin mesh nor numbers in three dimensions",
                   "If an .xdmf file goes with it, open that.");
    }
    const auto names = [&] {
        std::vector<std::string> all;
        all.reserve(images.size());
        for (const DatasetEntry& image : images) all.push_back(image.path.substr(1));
        return all;
    };
    const std::string advice = fmt::format("Its images are {}.", some_names(names()));
    const std::string start = input.part().empty() ? "/" : "/" + input.part() + "/";
    std::erase_if(images,
                  [&](const DatasetEntry& d) { return !(d.path + "/").starts_with(start); });
    if (images.empty()) input.fail("there is no image of this name in the file", advice);
    DatasetEntry chosen = std::ranges::max(images, {}, segmentation_rank);
    if (images.size() > 1) notes.push_back(other_images_note(chosen.path.substr(1), names()));
    return chosen;
}

Scene read_hdf5_image(const Input& input, const ReadOptions& options, Progress& progress) {
    std::vector<Finding> notes;
    const std::vector<DatasetEntry> all = list_datasets(input);
    const DatasetEntry dataset = choose_dataset(input, all, notes);
    if (!dataset.obstacle.empty()) {
        input.fail(fmt::format("the dataset {} cannot be read: {}", excerpt(dataset.path),
                               dataset.obstacle),
                   "Save a copy with gzip, LZF, blosc or zstd.");
    }
    const auto [image, type, slope, intercept] = describe_dataset(input, dataset, all);
    if (image.has_channels) notes.push_back(first_channel_note());
    ImageBuilder builder(input, {image.size, type}, options.crop);
    read_dataset_image(input, dataset, image, builder, progress);
    Image voxels = builder.finish(image.placement, notes);
    rescale_voxels(voxels, slope, intercept);
    return source_scene(input, {.content = std::move(voxels), .unit = image.unit}, notes);
}

}  // namespace

Format hdf5_image_format() {
    return {.name = "HDF5 image",
            .extensions = {".hdf", ".h5", ".hdf5", ".ims", ".mat"},
            .kind = FormatKind::source,
            .recognises = is_hdf5,
            .read = read_hdf5_image,
            .reads_parts = true};
}

}  // namespace tomomesh::io
