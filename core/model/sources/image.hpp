#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "tomomesh/geometry/box.hpp"
#include "tomomesh/model/legend.hpp"

namespace tomomesh {

/// A block of voxels, given by their indices in the file. Both ends are included. The default crop
/// covers any image.
struct Crop {
    std::array<std::size_t, 3> first{};
    std::array<std::size_t, 3> last{SIZE_MAX, SIZE_MAX, SIZE_MAX};

    std::size_t size(std::size_t axis) const { return last[axis] - first[axis] + 1; }

    /// The part of the crop that lies within an image.
    /// @throws InputError if the crop misses the image.
    Crop within(const std::array<std::size_t, 3>& start,
                const std::array<std::size_t, 3>& size) const;
};

/// Makes a crop from the numbers x0, y0, z0, x1, y1, z1 of --crop.
/// @throws UsageError unless they are six whole numbers, not negative and in order.
Crop make_crop(const std::vector<double>& numbers);

/// Where the voxels of an image lie in space.
struct Grid {
    static constexpr std::size_t longest_side = 1'000'000;  // in voxels

    std::array<std::size_t, 3> size{};
    Vec3 origin{};                                                 // the centre of voxel (0, 0, 0)
    std::array<Vec3, 3> steps{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};  // to the next voxel on each axis

    std::size_t count() const { return size[0] * size[1] * size[2]; }
    std::size_t offset(std::size_t i, std::size_t j, std::size_t k) const {
        return i + size[0] * (j + size[1] * k);
    }

    /// From voxel indices, which may be fractional, to space; and back.
    Vec3 position(const Vec3& index) const {
        return origin + index.x * steps[0] + index.y * steps[1] + index.z * steps[2];
    }
    Vec3 index(const Vec3& position) const;

    Vec3 spacing() const { return {norm(steps[0]), norm(steps[1]), norm(steps[2])}; }

    /// Negative if the steps form a left-handed set.
    double signed_voxel_volume() const { return dot(cross(steps[0], steps[1]), steps[2]); }
    double voxel_volume() const { return std::abs(signed_voxel_volume()); }

    /// The box round the outer faces of all voxels.
    Box bounds() const;

    friend bool operator==(const Grid&, const Grid&) = default;
};

/// Voxel values in their stored type. The first index runs fastest.
using Voxels =
    std::variant<std::vector<std::uint8_t>, std::vector<std::int8_t>, std::vector<std::uint16_t>,
                 std::vector<std::int16_t>, std::vector<std::int32_t>, std::vector<float>>;

/// What a file says about one label.
struct Material {
    std::string name{};
    std::optional<Rgb> colour{};

    friend bool operator==(const Material&, const Material&) = default;
};

/// A label image or a density.
struct Image {
    Grid grid{};
    Voxels voxels{};
    bool has_spacing = false;  // whether the file gave a voxel size; if not, each step is 1 long
    std::map<RegionId, Material> materials{};
    std::array<std::size_t, 3> start{};  // the first voxel's indices in the file, if it was cropped

    /// The grid with another voxel size. The file's first voxel stays where it is.
    Grid grid_with_spacing(const Vec3& lengths) const;

    /// One voxel. Loops over many should visit `voxels` instead.
    double value(std::size_t i, std::size_t j, std::size_t k) const;

    /// The material's name, or "label_N".
    std::string label_name(RegionId label) const;

    /// "uint8", "int8", "uint16", "int16", "int32" or "float32".
    const char* type_name() const;

    friend bool operator==(const Image&, const Image&) = default;
};

/// The index just past the run of equal values that starts at `begin`. It is at most `end`.
template <class T>
std::size_t run_end(const T* values, std::size_t begin, std::size_t end) {
    constexpr std::size_t stride = sizeof(std::uint64_t) / sizeof(T);
    const auto word = [&](std::size_t at) {
        std::uint64_t bits = 0;
        std::memcpy(&bits, values + at, sizeof bits);
        return bits;
    };
    std::size_t i = begin + 1;
    while (i + stride <= end && word(i - 1) == word(i)) i += stride;
    while (i < end && values[i] == values[begin]) ++i;
    return i;
}

struct LabelSize {
    RegionId label = 0;
    std::string name{};
    std::size_t voxels = 0;
    double volume = 0;
};

/// Statistics of an image's values. Values that are not finite are skipped.
struct ImageSurvey {
    double min = 0;
    double max = 0;
    double mean = 0;
    double deviation = 0;

    /// The values are whole numbers that form patches, rather than shades of grey.
    bool is_labels = false;
    std::vector<LabelSize> labels{};  // those above 0, in rising order; none for a density
    std::size_t negative_voxels = 0;  // of a label image; they count as background
    double suggested_level = 0;       // for an isosurface; between `min` and `max`
};

/// Surveys an image in one pass over its voxels.
ImageSurvey survey(const Image& image);

}  // namespace tomomesh
