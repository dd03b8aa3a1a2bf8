#include "tomomesh/io/imaging/tiff/colour_labels.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/model/sources/soft_edges.hpp"

namespace tomomesh::io {

void number_colours(const Input& input, Image& image, std::vector<Finding>& notes) {
    constexpr std::int32_t white = 0xFFFFFF;
    constexpr std::int32_t grey_step = 0x010101;
    auto& voxels = std::get<std::vector<std::int32_t>>(image.voxels);
    if (std::ranges::all_of(voxels, [](std::int32_t colour) { return colour % grey_step == 0; })) {
        std::vector<std::uint8_t> greys(voxels.size());
        std::ranges::transform(voxels, greys.begin(), [](std::int32_t colour) {
            return static_cast<std::uint8_t>(colour);
        });
        image.voxels = std::move(greys);
        return;
    }
    if (std::optional<Image> hard = with_hard_edges(image)) {
        voxels = std::get<std::vector<std::int32_t>>(std::move(hard->voxels));
        notes.push_back(
            {"edges_hardened", "its colours blend at their edges, which were cut halfway"});
    }
    const ImageSurvey colours = survey(image);
    if (!colours.is_labels) {
        input.fail(
            "this is a colour image whose colours blend, so they cannot be read as labels",
            "Save it with one flat colour for each label and no lossy compression, or in grey.");
    }
    const std::int32_t background = colours.min > 0 && colours.max == white ? white : 0;
    std::map<std::int32_t, RegionId> numbers{{background, outside}};
    for (const LabelSize& row : colours.labels) {
        const auto [entry, is_new] = numbers.try_emplace(row.label, numbers.size());
        if (!is_new) continue;
        const auto part = [&](int shift) { return (row.label >> shift & 255) / 255.0; };
        image.materials[entry->second] = {fmt::format("colour_{:06x}", row.label),
                                          make_colour(part(16), part(8), part(0))};
    }
    for (std::size_t begin = 0, end = 0; begin < voxels.size(); begin = end) {
        end = run_end(voxels.data(), begin, voxels.size());
        std::fill_n(&voxels[begin], end - begin, numbers.at(voxels[begin]));
    }
    notes.push_back({"colours_numbered",
                     fmt::format("its {} colours became labels, and {} is the background",
                                 image.materials.size(), background == white ? "white" : "black")});
}

}  // namespace tomomesh::io
