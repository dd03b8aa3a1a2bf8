#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>

#include "tomomesh/io/imaging/image_builder.hpp"

// What images in HDF5, Zarr and their like have in common: arrays of any rank with attributes.

namespace tomomesh::io {

/// A count for each dimension, slowest first.
using ArrayShape = std::vector<std::size_t>;

/// The product of the counts, as a real so that it cannot overflow.
double element_count(const ArrayShape& shape);

/// How an array stands for an image.
struct ArrayImage {
    std::array<std::size_t, 3> axes{};  // the dimensions that are x, y and z
    std::array<std::size_t, 3> size{};
    bool has_channels = false;  // another dimension has several entries, of which the first is read
    std::optional<Grid> placement{};
    std::string unit{};

    /// The entries for x, y and z.
    std::array<std::size_t, 3> in_space(const ArrayShape& each) const {
        return {each[axes[0]], each[axes[1]], each[axes[2]]};
    }
};

/// From a name of NumPy's, such as "<u2" or "uint16".
/// @throws InputError unless it stands for plain numbers.
Scalar array_scalar(const Input& input, std::string_view name);

/// Turns the placement of a pyramid's finest level into that of one whose voxels each cover so
/// many.
void coarsen(ArrayImage& image, const Vec3& factors);

/// Goes by the attributes of ilastik, Fiji, funlib, COSEM and the like, and else takes the order z,
/// y, x.
/// @throws InputError if there are not three dimensions of a possible size.
ArrayImage describe_array(const Input& input, const ArrayShape& shape,
                          const nlohmann::json& attributes);

/// Visits those blocks of a regular grid that meet the crop, by section, row and column.
void for_each_block(const Crop& crop, const std::array<std::size_t, 3>& size, Progress& progress,
                    const std::function<void(const VoxelBlock&)>& visit);

/// A list of counts in the metadata.
/// @throws InputError unless they are whole and not negative.
ArrayShape array_shape(const Input& input, const nlohmann::json& list);

/// The same for a chunk of an array with so many dimensions, which is neither empty nor vast.
ArrayShape chunk_shape(const Input& input, const nlohmann::json& list, std::size_t rank);

/// Gives all voxels of the block the value that has these bits.
void fill_block(ImageBuilder& builder, const VoxelBlock& block, std::uint64_t bits);

/// Calls `add_chunk` for each chunk of this size that the builder wants. It returns false for a
/// chunk that was never written, whose voxels then get the bits of `fill`.
void read_chunks(ImageBuilder& builder, const std::array<std::size_t, 3>& size, std::uint64_t fill,
                 std::vector<Finding>& notes, Progress& progress,
                 const std::function<bool(const VoxelBlock&)>& add_chunk);

/// The strides of an array whose dimensions are stored in this order, slowest first; by default,
/// in their own.
ArrayShape strides_of(const ArrayShape& shape, std::size_t item_bytes,
                      const ArrayShape& order = {});

bool is_named_like_labels(std::string_view path);

/// Says which image was read, and how to ask for one of the others.
Finding other_images_note(const std::string& chosen, const std::vector<std::string>& all);

/// The first few, quoted.
std::string some_names(const std::vector<std::string>& names);

}  // namespace tomomesh::io
