#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/io/stream/binary.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/sources/image.hpp"

namespace tomomesh::io {

class Scanner;

/// How a file stores its voxels: in rows, then sections.
struct VoxelLayout {
    std::array<std::size_t, 3> size{};  // columns, rows and sections
    Scalar type = Scalar::u8;
    std::endian order = std::endian::native;
    std::array<std::size_t, 3> axes{0, 1, 2};  // the image's axis for each of the three

    std::size_t row_bytes() const { return size[0] * size_of(type); }
    std::size_t bytes() const { return row_bytes() * size[1] * size[2]; }
};

/// The sizes that a header gives.
/// @throws InputError unless each is a whole number from 1 to the limit.
std::array<std::size_t, 3> checked_size(const Input& input, const std::array<double, 3>& size);

/// The `count` bytes that a header promises at this offset.
/// If the voxels end the file, `section_bytes` is the size of one section of them.
/// @throws InputError if the file is shorter, or has room for another section.
std::string_view promised_bytes(const Input& input, std::size_t offset, std::size_t count,
                                std::size_t section_bytes = 0);

/// The same for data that were taken from the file, or are to be unpacked from it.
void require_bytes(const Input& input, std::size_t present, std::size_t promised,
                   std::size_t section_bytes = 0);
std::string inflate_promised(const Input& input, std::string_view packed, std::size_t promised);

/// Voxels that are written as text, as the bytes of the layout, whose type it sets to suit them.
std::string voxels_from_text(Scanner& scanner, VoxelLayout& layout);

/// A box of voxels in memory, by the file's columns, rows and sections.
struct VoxelBlock {
    std::array<std::size_t, 3> first{};
    std::array<std::size_t, 3> size{};
    std::array<std::size_t, 3> strides{};  // in bytes; all 0 repeat one value
    std::endian order = std::endian::native;
};

/// Collects the voxels of an image that lie within a crop. Wider types become int32, except that
/// doubles become floats unless all are whole. A label that is too large for that gets the lowest
/// free number, and its own as a name.
class ImageBuilder {
public:
    /// Sets no memory aside until the first voxels come.
    /// @throws InputError if the crop misses the image, or the rest would not fit in memory.
    ImageBuilder(const Input& input, const VoxelLayout& layout, const Crop& crop);

    /// The columns, rows and sections that are wanted.
    const Crop& crop() const { return crop_; }
    bool wants(const VoxelBlock& block) const;

    /// The block may reach beyond the image.
    /// @throws InputError if too many values are too large for a label.
    void add_block(const VoxelBlock& block, const char* bytes);

    /// `bytes` holds the whole row.
    void add_row(std::size_t row, std::size_t section, const char* bytes);

    /// Adds all rows. Precondition: `bytes` holds as many as the layout needs.
    void add_all(std::string_view bytes, Progress& progress);

    /// `placement` gives the origin and steps of the whole image, if the file has them.
    /// @throws InputError if they are not finite, or span no volume.
    Image finish(const std::optional<Grid>& placement, std::vector<Finding>& notes);

private:
    /// Voxels of one row, and their place in the image.
    struct Run {
        const char* bytes;
        std::size_t stride;
        std::endian order;
        std::size_t count;
        std::size_t offset;
        std::size_t step;
    };

    void add_run(const Run& run);
    void add_doubles(const Run& run);
    template <class Stored, class Kept>
    void convert(const Run& run);
    std::int32_t code_of(std::uint64_t id);
    Finding number_large_labels();

    const Input& input_;
    VoxelLayout layout_;
    Crop crop_;
    Image image_;
    std::map<std::uint64_t, std::int32_t> codes_;  // which stand for large labels until `finish`
};

/// Makes each voxel the float slope * value + intercept, unless that is no scaling or no number.
void rescale_voxels(Image& image, double slope, double intercept);

/// Steps of these lengths along the axes.
Grid axis_aligned(const Vec3& spacing, const Vec3& origin = {});

/// From Amira's x0 x1 y0 y1 z0 z1, which run between the centres of the outer voxels.
std::optional<Grid> grid_in_bounding_box(const std::vector<double>& box,
                                         const std::array<std::size_t, 3>& size);

}  // namespace tomomesh::io
