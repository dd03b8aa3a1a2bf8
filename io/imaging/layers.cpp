#include "tomomesh/io/imaging/layers.hpp"

#include <fmt/core.h>

namespace tomomesh::io {
namespace {

/// Calls `visit(number, begin, end)` for each run of a value that has a number.
template <class Visit>
void for_each_segment_run(const Image& layer, const std::map<double, RegionId>& numbers,
                          const Visit& visit) {
    std::visit(
        [&](const auto& values) {
            for (std::size_t begin = 0, end = 0; begin < values.size(); begin = end) {
                end = run_end(values.data(), begin, values.size());
                const auto found = numbers.find(values[begin]);
                if (found != numbers.end() && found->first == values[begin])
                    visit(found->second, begin, end);
            }
        },
        layer.voxels);
}

}  // namespace

Image join_layers(const std::vector<Segment>& segments,
                  const std::function<Image(std::size_t layer)>& read_layer,
                  std::vector<Finding>& notes) {
    std::map<std::size_t, std::map<double, RegionId>> numbers;  // by layer and value
    std::map<RegionId, Material> materials;
    for (const Segment& segment : segments) {
        const auto number = static_cast<RegionId>(materials.size() + 1);
        materials[number] = segment.material;
        numbers[segment.layer][segment.label] = number;
    }
    std::vector<std::size_t> sizes(segments.size() + 1);
    const auto voxels_in = [&](RegionId n) -> std::size_t& {
        return sizes[static_cast<std::size_t>(n)];
    };
    std::vector<std::int32_t> labels;
    std::size_t shared = 0;
    Image image;
    for (const auto& [layer, of_value] : numbers) {
        image = read_layer(layer);
        labels.resize(image.grid.count());
        for_each_segment_run(image, of_value,
                             [&](RegionId number, std::size_t begin, std::size_t end) {
                                 voxels_in(number) += end - begin;
                             });
        for_each_segment_run(
            image, of_value, [&](RegionId number, std::size_t begin, std::size_t end) {
                for (std::size_t i = begin; i < end; ++i) {
                    shared += labels[i] != outside ? 1 : 0;
                    if (labels[i] == outside || voxels_in(number) <= voxels_in(labels[i]))
                        labels[i] = number;
                }
            });
    }
    image.voxels = std::move(labels);
    image.materials = std::move(materials);
    std::string message = "the segments of its layers were numbered in their order";
    if (shared > 0)
        message += fmt::format("; {} voxels in an overlap went to the smaller segment", shared);
    notes.push_back({"layers_joined", message});
    return image;
}

}  // namespace tomomesh::io
