#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/io/stream/binary.hpp"
#include "tomomesh/model/image.hpp"

namespace tomomesh {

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

/// Collects the rows of an image that lie within a crop. Integers of over 32 bits become int32,
/// and doubles become floats.
class ImageBuilder {
public:
    /// Sets no memory aside until the first row comes.
    /// @throws InputError if the crop misses the image, or the rest would not fit in memory.
    ImageBuilder(const Input& input, const VoxelLayout& layout, const Crop& crop);

    bool wants_section(std::size_t section) const { return wants(2, section); }

    /// `bytes` holds the whole row.
    /// @throws InputError if a value does not fit the image's type.
    void add_row(std::size_t row, std::size_t section, const char* bytes);

    /// Adds all rows. Precondition: `bytes` holds as many as the layout needs.
    void add_all(std::string_view bytes, Progress& progress);

    /// `placement` gives the origin and steps of the whole image, if the file has them.
    /// @throws InputError if they are not finite, or span no volume.
    Image finish(const std::optional<Grid>& placement);

private:
    bool wants(std::size_t file_axis, std::size_t index) const;

    template <class Stored, class Kept>
    void convert_row(std::size_t row, std::size_t section, const char* bytes);

    const Input& input_;
    VoxelLayout layout_;
    Crop crop_;
    Image image_;
};

/// Steps of these lengths along the axes.
Grid axis_aligned(const Vec3& spacing, const Vec3& origin = {});

/// From Amira's x0 x1 y0 y1 z0 z1, which run between the centres of the outer voxels.
std::optional<Grid> grid_in_bounding_box(const std::vector<double>& box,
                                         const std::array<std::size_t, 3>& size);

}  // namespace tomomesh
