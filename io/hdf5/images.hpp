#pragma once

#include "tomomesh/io/imaging/array_image.hpp"

namespace tomomesh::io {

/// What an HDF5 file says about one dataset, or about a group that has attributes.
struct DatasetEntry {
    std::string path{};  // starts with "/"; a group's also ends in it
    ArrayShape shape{};
    ArrayShape chunks{};            // empty if it is stored in one piece
    std::optional<Scalar> type{};   // none unless it holds plain numbers
    std::string obstacle{};         // why its values cannot be read; empty if they can
    std::string attributes = "{}";  // as JSON, if it is a group or has three dimensions or more
};

/// In the order of their paths.
/// @throws InputError if the file is damaged.
std::vector<DatasetEntry> list_datasets(const Input& input);

/// Hands the builder the voxels that it wants. Precondition: the dataset has a type.
/// @throws InputError if the file is damaged.
void read_dataset_image(const Input& input, const DatasetEntry& dataset, const ArrayImage& image,
                        ImageBuilder& builder, Progress& progress);

}  // namespace tomomesh::io
