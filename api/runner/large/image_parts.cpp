#include "tomomesh/runner/large/image_parts.hpp"

#include <fmt/core.h>

#include <charconv>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/model/sources/numbered_labels.hpp"
#include "tomomesh/model/sources/source.hpp"
#include "tomomesh/voxels/image_runs.hpp"

namespace tomomesh::runner {
namespace {

/// For each voxel of a part that is being read: the file's bytes, the image and its runs.
constexpr double bytes_to_read = 24;

/// A larger part is read no faster.
constexpr double most_voxels_read = 1 << 26;

Scene read_part(const std::filesystem::path& path, const Crop& crop, const Progress& progress) {
    Progress quiet(&progress);
    Scene scene = io::read_scene({path}, quiet, {crop});
    if (scene.sources.size() != 1 || scene.sources[0]->image() == nullptr || !scene.surface.empty())
        throw InputError(path.string() +
                         ": only a file with one label image can be meshed in blocks.");
    return scene;
}

/// Whole bricks, and long along x, as files store their voxels.
voxels::Index3 part_sides(const voxels::Index3& size) {
    const double most =
        std::min(most_voxels_read, (usable_memory() - program_bytes) / bytes_to_read);
    voxels::Index3 sides{LabelStore::brick_side, LabelStore::brick_side, LabelStore::brick_side};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        while (sides[axis] < size[axis] && 2.0 * sides[0] * sides[1] * sides[2] <= most)
            sides[axis] *= 2;
    }
    return sides;
}

/// The file's own label, which a reader keeps as the name of one that is too large for a number.
std::uint64_t label_in_file(const Image& image, RegionId label) {
    const std::string name = image.label_name(label);
    std::uint64_t large = 0;
    const bool is_number = std::from_chars(name.data(), name.data() + name.size(), large).ptr ==
                           name.data() + name.size();
    return is_number && large >= INT32_MAX ? large : static_cast<std::uint64_t>(label);
}

void require_labels(const Image& image, const std::filesystem::path& path) {
    // A few voxels do not show whether they are labels or shades of grey.
    constexpr std::size_t telling_voxels = 100'000;
    const bool is_whole = !std::holds_alternative<std::vector<float>>(image.voxels);
    if (is_whole && image.grid.count() < telling_voxels) return;
    if (survey(image).is_labels && !numbered_labels(image)) return;
    throw InputError(
        path.string() +
        ": the image does not fit in memory, and only labels that are whole numbers can be meshed "
        "in blocks. Save the image with such labels, or read a part with --crop "
        "x0,y0,z0,x1,y1,z1.");
}

}  // namespace

LargeImage open_large_image(const std::filesystem::path& path, const Crop& crop,
                            const Progress& progress) {
    LargeImage image{path, {}};
    std::array<std::size_t, 3> size{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        Crop line{crop.first, crop.first};
        line.last[axis] = crop.last[axis];
        image.outline = *read_part(path, line, progress).sources[0]->image();
        size[axis] = image.outline.grid.size[axis];
    }
    image.outline.grid.size = size;
    image.outline.voxels = {};
    return image;
}

StoredLabels copy_labels(const LargeImage& image, const LabelStore& store, Progress& progress) {
    std::map<std::uint64_t, std::pair<RegionId, Material>> seen;  // by the file's label
    StoredLabels result;
    const auto parts = store.whole().bricks(part_sides(store.whole().size()));
    for (std::size_t i = 0; i < parts.size(); ++i) {
        progress.update(static_cast<double>(i) / static_cast<double>(parts.size()));
        const voxels::VoxelBox box = parts[i].within(store.whole());
        Crop crop;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            crop.first[axis] = image.outline.start[axis] + static_cast<std::size_t>(box.low[axis]);
            crop.last[axis] =
                image.outline.start[axis] + static_cast<std::size_t>(box.high[axis] - 1);
        }
        const Scene scene = read_part(image.path, crop, progress);
        const Image& part = *scene.sources[0]->image();
        require_labels(part, image.path);
        for (const Finding& note : scene.notes) {
            if (note.kind != "labels_renumbered" &&
                std::ranges::count(result.notes, note.kind, &Finding::kind) == 0)
                result.notes.push_back(note);
        }
        voxels::LabelVolume volume = voxels::read_labels(part, crop);
        voxels::LabelCounts counts;
        voxels::count_labels(volume, counts);
        std::unordered_map<RegionId, RegionId> stored;
        for (const auto& [label, count] : counts) {
            const Material own{part.label_name(label), part.materials.contains(label)
                                                           ? part.materials.at(label).colour
                                                           : std::nullopt};
            const auto& [number, known] =
                seen.try_emplace(label_in_file(part, label), static_cast<RegionId>(seen.size() + 1),
                                 own)
                    .first->second;
            if (known.name != own.name) {
                throw InputError(fmt::format(
                    "{}: label {} is {} in one part and {} in another. To mesh it in blocks, "
                    "save the image with one number for each voxel.",
                    image.path.string(), label, known.name, own.name));
            }
            stored[label] = number;
        }
        volume.relabel([&](RegionId label) { return stored.at(label); });
        for (const voxels::VoxelBox& brick : store.bricks(box))
            store.write(brick, volume.part(brick.seen_from(box.low)));
    }
    result.numbers.resize(seen.size() + 1);
    RegionId free = 1;
    std::size_t large = 0;
    for (const auto& [label, entry] : seen) {
        while (result.labels.contains(free)) ++free;
        const RegionId number = label < INT32_MAX ? static_cast<RegionId>(label) : free;
        large += label < INT32_MAX ? 0 : 1;
        result.numbers[static_cast<std::size_t>(entry.first)] = number;
        result.labels[number] = entry.second;
    }
    if (large > 0) {
        result.notes.push_back(
            {"labels_renumbered",
             "labels that are too large for a region's number keep it as their name", large});
    }
    return result;
}

}  // namespace tomomesh::runner
