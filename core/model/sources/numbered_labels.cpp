#include "tomomesh/model/sources/numbered_labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "tomomesh/model/sources/soft_edges.hpp"

namespace tomomesh {
namespace {

/// An image with more distinct values is a density, which passes this count within a few rows.
constexpr std::size_t most_values = 4096;
/// The error that floating-point arithmetic may have left in a label.
constexpr float noise = 1e-3F;
/// The error in labels up to 127 that were stored as scaled bytes.
constexpr float scaling_error = 0.25F;

using Numbers = std::map<float, RegionId>;

/// Collects the distinct finite values. Returns an empty map if there are more than `most_values`.
Numbers values_in(const std::vector<float>& voxels) {
    Numbers values;
    for (std::size_t i = 0; i < voxels.size(); i = run_end(voxels.data(), i, voxels.size())) {
        if (std::isfinite(voxels[i])) values.try_emplace(voxels[i]);
        if (values.size() > most_values) return {};
    }
    return values;
}

/// Gives each value the nearest whole number, and returns whether these are safe to use as labels.
bool round_all(Numbers& numbers) {
    std::set<RegionId> rounded;
    float worst = 0;
    for (auto& [value, number] : numbers) {
        if (std::abs(value) >= 0x1p31F) return false;
        number = static_cast<RegionId>(std::lround(value));
        rounded.insert(number);
        worst = std::max(worst, std::abs(value - static_cast<float>(number)));
    }
    const bool has_background = numbers.begin()->first < scaling_error && rounded.size() > 1;
    return (worst <= noise && *rounded.rbegin() > 0) ||
           (worst <= scaling_error && rounded.size() == numbers.size() &&
            (has_background || *rounded.begin() > 0));
}

/// Whether the values form solid patches, as labels do; a shade of a density lies in a thin shell
/// instead. A label counts as a patch if at least a quarter of its voxels have the same label next
/// to them along all three axes. Most labels must be patches, unless there is only one.
bool forms_patches(const Grid& grid, const std::vector<std::int32_t>& labels) {
    const std::array<std::size_t, 3> steps{1, grid.size[0], grid.size[0] * grid.size[1]};
    std::map<RegionId, std::ptrdiff_t> balance;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        if (labels[i] <= 0) continue;
        const bool solid = std::ranges::all_of(steps, [&](std::size_t step) {
            return i + step >= labels.size() || labels[i + step] == labels[i];
        });
        constexpr int others_per_solid = 3;  // so that the balance is 0 if a quarter are solid
        balance[labels[i]] += solid ? others_per_solid : -1;
    }
    const auto patches =
        std::ranges::count_if(balance, [](const auto& row) { return row.second >= 0; });
    return balance.size() == 1 || 2 * patches > std::ssize(balance);
}

}  // namespace

std::optional<Image> numbered_labels(const Image& image) {
    if (std::holds_alternative<std::vector<std::uint8_t>>(image.voxels) && image.materials.empty())
        return with_hard_edges(image);
    const auto* voxels = std::get_if<std::vector<float>>(&image.voxels);
    if (voxels == nullptr) return {};
    Numbers numbers = values_in(*voxels);
    const auto is_label = [](const auto& row) {
        return row.first == std::floor(row.first) && std::abs(row.first) < 0x1p31F;
    };
    if (std::ranges::all_of(numbers, is_label)) return {};

    Image whole{image.grid, {}, image.has_spacing, image.materials, image.start};
    if (!round_all(numbers)) {
        // Scaling with an offset leaves the background a little off 0.
        const float zero = std::min(noise, noise * numbers.rbegin()->first);
        whole.materials.clear();
        RegionId last = 0;
        for (auto& [value, number] : numbers) {
            number = value > std::max(zero, 0.0F) ? ++last : outside;
            if (number != outside) whole.materials[number].name = fmt::format("{}", value);
        }
    }
    std::vector<std::int32_t> labels;
    labels.reserve(voxels->size());
    while (labels.size() < voxels->size()) {
        const float value = (*voxels)[labels.size()];
        labels.resize(run_end(voxels->data(), labels.size(), voxels->size()),
                      std::isfinite(value) ? numbers.at(value) : outside);
    }
    if (!forms_patches(image.grid, labels)) return {};
    whole.voxels = std::move(labels);
    return whole;
}

}  // namespace tomomesh
