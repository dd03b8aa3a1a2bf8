#include "tomomesh/io/imaging/image_builder.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/file_names.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/io/stream/compression/inflate.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

/// Values below this are the codes of large labels. Lower ones in a file are background anyway.
constexpr std::int32_t lowest_voxel_value = -(1 << 30);

/// Some writers pad their files, so a small surplus means nothing.
std::size_t significant_surplus(std::size_t section_bytes) {
    constexpr std::size_t padding_bytes = 4096;  // a block of a disk
    return section_bytes == 0 ? 0 : std::max(section_bytes, padding_bytes);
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
    if (section_bytes > 0 && present >= promised + significant_surplus(section_bytes)) {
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
    const std::string_view all = input.head(offset + count + significant_surplus(section_bytes));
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
    Crop kept;
    try {
        kept = crop.within({}, whole);
    } catch (const InputError& error) {
        input.fail(error.what(), "Give voxel indices that lie within the image.");
    }
    image_.start = kept.first;
    image_.grid.size = {kept.size(0), kept.size(1), kept.size(2)};
    for (std::size_t n = 0; n < 3; ++n) {
        crop_.first[n] = kept.first[layout.axes[n]];
        crop_.last[n] = kept.last[layout.axes[n]];
    }
    constexpr double room_to_work = 1.25;  // times the voxels' own bytes
    const std::size_t bytes =
        image_.grid.count() *
        (layout.type < Scalar::i32 ? size_of(layout.type) : sizeof(std::int32_t));
    require_memory(
        room_to_work * static_cast<double>(bytes),
        fmt::format("{}: the image of {} x {} x {} voxels", to_utf8(input.path().native()),
                    kept.size(0), kept.size(1), kept.size(2)),
        "Read a part with --crop x0,y0,z0,x1,y1,z1.");
}

bool ImageBuilder::wants(const VoxelBlock& block) const {
    for (std::size_t n = 0; n < 3; ++n) {
        if (block.first[n] > crop_.last[n] || block.first[n] + block.size[n] <= crop_.first[n])
            return false;
    }
    return true;
}

std::int32_t ImageBuilder::code_of(std::uint64_t id) {
    if (codes_.size() > limits::labels) {
        input_.fail(
            fmt::format("over {} different values are too large for a label", limits::labels),
            "Read a part with --crop x0,y0,z0,x1,y1,z1, or save a density as floats.");
    }
    return codes_.try_emplace(id, INT32_MIN + static_cast<std::int32_t>(codes_.size()))
        .first->second;
}

template <class Stored, class Kept>
void ImageBuilder::convert(const Run& run) {
    if (!std::holds_alternative<std::vector<Kept>>(image_.voxels))
        image_.voxels = std::vector<Kept>();
    auto& voxels = std::get<std::vector<Kept>>(image_.voxels);
    voxels.reserve(image_.grid.count());
    voxels.resize(std::max(voxels.size(), run.offset + (run.count - 1) * run.step + 1));
    if (std::is_same_v<Stored, Kept> && run.step == 1 && run.stride == sizeof(Kept) &&
        (sizeof(Kept) == 1 || run.order == std::endian::native)) {
        std::memcpy(&voxels[run.offset], run.bytes, run.count * sizeof(Kept));
        return;
    }
    const auto narrowed = [&](Stored value) {
        if constexpr (std::is_same_v<Stored, Kept> || std::is_same_v<Kept, float>) {
            return static_cast<Kept>(value);
        } else {
            const auto real = static_cast<double>(value);
            return real < INT32_MAX ? static_cast<Kept>(std::max<double>(real, lowest_voxel_value))
                                    : code_of(static_cast<std::uint64_t>(value));
        }
    };
    Stored last{};
    Kept kept{};
    for (std::size_t i = 0; i < run.count; ++i) {
        const auto value = load<Stored>(run.bytes + i * run.stride, run.order);
        if (value != last) kept = narrowed(value);
        last = value;
        voxels[run.offset + i * run.step] = kept;
    }
}

/// A float would join labels above 2^24, so they are kept as integers until one is not whole.
void ImageBuilder::add_doubles(const Run& run) {
    bool whole = !std::holds_alternative<std::vector<float>>(image_.voxels);
    for (std::size_t i = 0; whole && i < run.count; ++i) {
        const auto value = load<double>(run.bytes + i * run.stride, run.order);
        whole = value == std::floor(value) && value >= lowest_voxel_value && value < 0x1p63;
    }
    if (whole) return convert<double, std::int32_t>(run);
    if (const auto* earlier = std::get_if<std::vector<std::int32_t>>(&image_.voxels)) {
        std::map<std::int32_t, float> large;
        for (const auto& [id, code] : std::exchange(codes_, {}))
            large[code] = static_cast<float>(id);
        std::vector<float> reals;
        reals.reserve(image_.grid.count());
        for (const std::int32_t value : *earlier)
            reals.push_back(value < lowest_voxel_value ? large.at(value)
                                                       : static_cast<float>(value));
        image_.voxels = std::move(reals);
    }
    convert<double, float>(run);
}

void ImageBuilder::add_run(const Run& run) {
    using std::int16_t, std::int32_t, std::int64_t, std::int8_t;
    using std::uint16_t, std::uint32_t, std::uint64_t, std::uint8_t;
    switch (layout_.type) {
        case Scalar::i8:
            return convert<int8_t, int8_t>(run);
        case Scalar::u8:
            return convert<uint8_t, uint8_t>(run);
        case Scalar::i16:
            return convert<int16_t, int16_t>(run);
        case Scalar::u16:
            return convert<uint16_t, uint16_t>(run);
        case Scalar::i32:
            return convert<int32_t, int32_t>(run);
        case Scalar::u32:
            return convert<uint32_t, int32_t>(run);
        case Scalar::i64:
            return convert<int64_t, int32_t>(run);
        case Scalar::u64:
            return convert<uint64_t, int32_t>(run);
        case Scalar::f16:
            return convert<Half, float>(run);
        case Scalar::f32:
            return convert<float, float>(run);
        case Scalar::f64:
            return add_doubles(run);
    }
}

void ImageBuilder::add_block(const VoxelBlock& block, const char* bytes) {
    if (!wants(block)) return;
    const Crop part = crop_.within(block.first, block.size);
    const auto& size = image_.grid.size;
    const std::array<std::size_t, 3> steps{1, size[0], size[0] * size[1]};
    for (std::size_t section = part.first[2]; section <= part.last[2]; ++section) {
        for (std::size_t row = part.first[1]; row <= part.last[1]; ++row) {
            const std::array at{part.first[0], row, section};
            Run run{bytes, block.strides[0], block.order, part.size(0), 0, steps[layout_.axes[0]]};
            for (std::size_t n = 0; n < 3; ++n) {
                run.bytes += (at[n] - block.first[n]) * block.strides[n];
                run.offset += (at[n] - crop_.first[n]) * steps[layout_.axes[n]];
            }
            add_run(run);
        }
    }
}

void ImageBuilder::add_row(std::size_t row, std::size_t section, const char* bytes) {
    add_block({{0, row, section}, {layout_.size[0], 1, 1}, {size_of(layout_.type)}, layout_.order},
              bytes);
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

Finding ImageBuilder::number_large_labels() {
    constexpr std::size_t shown = 5;  // keeps the note to one line
    auto& voxels = std::get<std::vector<std::int32_t>>(image_.voxels);
    std::set<RegionId> taken;
    for (std::size_t i = 0; i < voxels.size(); i = run_end(voxels.data(), i, voxels.size()))
        taken.insert(voxels[i]);
    std::vector<RegionId> numbers(codes_.size());
    const auto number_of = [&](std::int32_t code) -> RegionId& {
        return numbers[static_cast<std::size_t>(code - INT32_MIN)];
    };
    std::string message = "labels that are too large for a region's number keep it as their name";
    RegionId free = 0;
    for (const auto& [id, code] : codes_) {
        ++free;
        while (taken.contains(free)) ++free;
        number_of(code) = free;
        image_.materials[free].name = std::to_string(id);
        if (image_.materials.size() <= shown) message += fmt::format("; {} became {}", id, free);
    }
    for (std::int32_t& value : voxels) {
        if (value < lowest_voxel_value) value = number_of(value);
    }
    return {"labels_renumbered", message, codes_.size()};
}

Image ImageBuilder::finish(const std::optional<Grid>& placement, std::vector<Finding>& notes) {
    if (!codes_.empty()) notes.push_back(number_large_labels());
    Grid& grid = image_.grid;
    if (placement) grid = {grid.size, placement->origin, placement->steps};
    image_.has_spacing = placement.has_value();
    const Vec3 spacing = grid.spacing();
    const auto [shortest, longest] = std::minmax({spacing.x, spacing.y, spacing.z});
    // Voxel sizes outside these come from a damaged header, whatever the unit.
    constexpr double least_side = 1e-20;
    constexpr double greatest_side = 1e20;
    // In voxels. Farther out, a double keeps too few digits of a position within a voxel.
    constexpr double farthest_origin = 1e9;
    // Of a voxel, against one with right angles. With less, its steps lie nearly in a plane.
    constexpr double least_volume = 1e-3;
    if (!(shortest > least_side && longest < greatest_side &&
          norm(grid.origin) < farthest_origin * shortest &&
          grid.voxel_volume() > least_volume * spacing.x * spacing.y * spacing.z)) {
        input_.fail(fmt::format("the header's voxel size {} and origin {} place no image in space",
                                to_string(spacing), to_string(grid.origin)),
                    "Correct the header.");
    }
    const auto& [i, j, k] = image_.start;
    grid.origin =
        grid.position({static_cast<double>(i), static_cast<double>(j), static_cast<double>(k)});
    return std::move(image_);
}

void rescale_voxels(Image& image, double slope, double intercept) {
    if (!std::isfinite(slope + intercept) || slope == 0 || (slope == 1 && intercept == 0)) return;
    std::vector<float> scaled;
    scaled.reserve(image.grid.count());
    std::visit(
        [&](const auto& values) {
            for (const auto value : values)
                scaled.push_back(static_cast<float>(slope * value + intercept));
        },
        image.voxels);
    image.voxels = std::move(scaled);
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

}  // namespace tomomesh::io
