#include "tomomesh/io/imaging/image_builder.hpp"

#include <fmt/core.h>

#include <utility>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/file_names.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/io/stream/inflate.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh {
namespace {

/// Whether a value survives as `Kept`. A double may be rounded unless it could be a label.
template <class Kept, class Stored>
bool fits(Stored value) {
    if constexpr (std::is_integral_v<Stored>) {
        return std::in_range<Kept>(value);
    } else {
        return static_cast<Kept>(value) == value || value != std::floor(value) ||
               std::abs(value) > 0x1p31;
    }
}

/// Some writers pad their files, so a small surplus means nothing.
std::size_t telling_surplus(std::size_t section_bytes) {
    return section_bytes == 0 ? 0 : std::max<std::size_t>(section_bytes, 4096);
}

void require_memory_to_unpack(const Input& input, std::size_t bytes) {
    require_memory(2 * static_cast<double>(bytes),
                   to_utf8(input.path().native()) + ": unpacking the image",
                   "Save it without compression, and read a part with --crop x0,y0,z0,x1,y1,z1.");
}

}  // namespace

std::array<std::size_t, 3> checked_size(const Input& input, const std::array<double, 3>& size) {
    std::array<std::size_t, 3> checked{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!(size[axis] >= 1 && size[axis] <= Grid::longest_side) ||
            size[axis] != std::floor(size[axis])) {
            input.fail(
                fmt::format("the header gives a size of {} x {} x {} voxels, but each side must be "
                            "from 1 to {}",
                            size[0], size[1], size[2], Grid::longest_side));
        }
        checked[axis] = static_cast<std::size_t>(size[axis]);
    }
    return checked;
}

void require_bytes(const Input& input, std::size_t present, std::size_t promised,
                   std::size_t section_bytes) {
    if (section_bytes > 0 && present >= promised + telling_surplus(section_bytes)) {
        input.fail(fmt::format("the header promises {} bytes of voxels, but the file holds a "
                               "section or more beyond them",
                               promised),
                   "Correct the size or the type in the header.");
    }
    if (present >= promised) return;
    input.fail(fmt::format("the header promises {} bytes of voxels, but there are only {}",
                           promised, present),
               cut_short);
}

std::string_view promised_bytes(const Input& input, std::size_t offset, std::size_t count,
                                std::size_t section_bytes) {
    if (has_gz(input.path())) require_memory_to_unpack(input, count);
    const std::string_view all = input.head(offset + count + telling_surplus(section_bytes));
    require_bytes(input, all.size() - std::min(offset, all.size()), count, section_bytes);
    return all.substr(offset, count);
}

std::string inflate_promised(const Input& input, std::string_view packed, std::size_t promised) {
    constexpr std::size_t best_deflate_ratio = 1032;
    if (promised / best_deflate_ratio <= packed.size()) require_memory_to_unpack(input, promised);
    std::string bytes = inflate_bytes(input, packed, promised);
    require_bytes(input, bytes.size(), promised);
    return bytes;
}

std::string voxels_from_text(Scanner& scanner, VoxelLayout& layout) {
    layout.type = Scalar::f64;
    layout.order = std::endian::native;
    std::string bytes;
    while (bytes.size() < layout.bytes()) {
        const auto value =
            std::bit_cast<std::array<char, 8>>(scanner.any_number("a voxel's value"));
        bytes.append(value.data(), value.size());
    }
    return bytes;
}

ImageBuilder::ImageBuilder(const Input& input, const VoxelLayout& layout, const Crop& crop)
    : input_(input), layout_(layout) {
    std::array<std::size_t, 3> whole{};
    for (std::size_t n = 0; n < 3; ++n) whole[layout.axes[n]] = layout.size[n];
    try {
        crop_ = crop.within({}, whole);
    } catch (const InputError& error) {
        input.fail(error.what(), "Give indices within it.");
    }
    image_.start = crop_.first;
    image_.grid.size = {crop_.size(0), crop_.size(1), crop_.size(2)};
    constexpr double room_to_work = 1.25;
    const std::size_t bytes = image_.grid.count() * std::min<std::size_t>(size_of(layout.type), 4);
    require_memory(
        room_to_work * static_cast<double>(bytes),
        fmt::format("{}: the image of {} x {} x {} voxels", to_utf8(input.path().native()),
                    crop_.size(0), crop_.size(1), crop_.size(2)),
        "Read a part with --crop x0,y0,z0,x1,y1,z1.");
}

bool ImageBuilder::wants(std::size_t file_axis, std::size_t index) const {
    const std::size_t axis = layout_.axes[file_axis];
    return index >= crop_.first[axis] && index <= crop_.last[axis];
}

template <class Stored, class Kept>
void ImageBuilder::convert_row(std::size_t row, std::size_t section, const char* bytes) {
    const Grid& grid = image_.grid;
    if (!std::holds_alternative<std::vector<Kept>>(image_.voxels))
        image_.voxels = std::vector<Kept>();
    auto& voxels = std::get<std::vector<Kept>>(image_.voxels);
    voxels.reserve(grid.count());

    const auto [across, down, deep] = layout_.axes;
    const std::array<std::size_t, 3> strides{1, grid.size[0], grid.size[0] * grid.size[1]};
    const std::size_t first =
        (row - crop_.first[down]) * strides[down] + (section - crop_.first[deep]) * strides[deep];
    const std::size_t count = grid.size[across];
    voxels.resize(std::max(voxels.size(), first + (count - 1) * strides[across] + 1));
    bytes += crop_.first[across] * sizeof(Stored);
    if (std::is_same_v<Stored, Kept> && across == 0 &&
        (sizeof(Kept) == 1 || layout_.order == std::endian::native)) {
        std::memcpy(&voxels[first], bytes, count * sizeof(Kept));
        return;
    }
    for (std::size_t i = 0; i < count; ++i) {
        const auto value = load<Stored>(bytes + i * sizeof(Stored), layout_.order);
        if (!fits<Kept>(value)) {
            input_.fail_at(fmt::format("section {}", section),
                           fmt::format("the value {} is too large for a label", value),
                           "Number the labels from 1, or save a density as 32-bit floats.");
        }
        voxels[first + i * strides[across]] = static_cast<Kept>(value);
    }
}

void ImageBuilder::add_row(std::size_t row, std::size_t section, const char* bytes) {
    if (!wants(1, row) || !wants(2, section)) return;
    using std::int16_t, std::int32_t, std::int64_t, std::int8_t;
    using std::uint16_t, std::uint32_t, std::uint64_t, std::uint8_t;
    switch (layout_.type) {
        case Scalar::i8:
            return convert_row<int8_t, int8_t>(row, section, bytes);
        case Scalar::u8:
            return convert_row<uint8_t, uint8_t>(row, section, bytes);
        case Scalar::i16:
            return convert_row<int16_t, int16_t>(row, section, bytes);
        case Scalar::u16:
            return convert_row<uint16_t, uint16_t>(row, section, bytes);
        case Scalar::i32:
            return convert_row<int32_t, int32_t>(row, section, bytes);
        case Scalar::u32:
            return convert_row<uint32_t, int32_t>(row, section, bytes);
        case Scalar::i64:
            return convert_row<int64_t, int32_t>(row, section, bytes);
        case Scalar::u64:
            return convert_row<uint64_t, int32_t>(row, section, bytes);
        case Scalar::f32:
            return convert_row<float, float>(row, section, bytes);
        case Scalar::f64:
            return convert_row<double, float>(row, section, bytes);
    }
}

void ImageBuilder::add_all(std::string_view bytes, Progress& progress) {
    const auto [columns, rows, sections] = layout_.size;
    const std::size_t row_bytes = layout_.row_bytes();
    for (std::size_t section = 0; section < sections; ++section) {
        progress.update(static_cast<double>(section) / static_cast<double>(sections));
        for (std::size_t row = 0; row < rows; ++row)
            add_row(row, section, &bytes[(section * rows + row) * row_bytes]);
    }
}

Image ImageBuilder::finish(const std::optional<Grid>& placement) {
    Grid& grid = image_.grid;
    if (placement) grid = {grid.size, placement->origin, placement->steps};
    image_.has_spacing = placement.has_value();
    const Vec3 spacing = grid.spacing();
    const auto [shortest, longest] = std::minmax({spacing.x, spacing.y, spacing.z});
    if (!(shortest > 1e-20 && longest < 1e20 && norm(grid.origin) < 1e9 * shortest &&
          grid.voxel_volume() > 1e-3 * spacing.x * spacing.y * spacing.z)) {
        input_.fail(fmt::format("the header's voxel size {} and origin {} place no image in space",
                                to_string(spacing), to_string(grid.origin)),
                    "Correct the header.");
    }
    const auto& [i, j, k] = image_.start;
    grid.origin =
        grid.position({static_cast<double>(i), static_cast<double>(j), static_cast<double>(k)});
    return std::move(image_);
}

Grid axis_aligned(const Vec3& spacing, const Vec3& origin) {
    return {.origin = origin, .steps = {{{spacing.x, 0, 0}, {0, spacing.y, 0}, {0, 0, spacing.z}}}};
}

std::optional<Grid> grid_in_bounding_box(const std::vector<double>& box,
                                         const std::array<std::size_t, 3>& size) {
    if (box.size() != 6) return {};
    Vec3 spacing;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double length = box[2 * axis + 1] - box[2 * axis];
        spacing[axis] = size[axis] > 1 ? length / static_cast<double>(size[axis] - 1)
                                       : (length > 0 ? length : 1);
    }
    return axis_aligned(spacing, {box[0], box[2], box[4]});
}

}  // namespace tomomesh
