#include "tomomesh/model/sources/numbered_labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "tomomesh/model/sources/soft_edges.hpp"

namespace tomomesh {
namespace {

constexpr std::size_t most_values = 4096;  // a density has more after a few rows
constexpr float noise = 1e-3F;             // of arithmetic on a label
constexpr float scaling_error = 0.25F;     // of labels up to 127 that were stored as scaled bytes

using Numbers = std::map<float, RegionId>;

/// The finite values; none if there are too many.
Numbers values_in(const std::vector<float>& voxels) {
    Numbers values;
    for (std::size_t i = 0; i < voxels.size(); i = run_end(voxels.data(), i, voxels.size())) {
        if (std::isfinite(voxels[i])) values.try_emplace(voxels[i]);
        if (values.size() > most_values) return {};
    }
    return values;
}

/// Returns whether rounding is safe.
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

/// A label fills space, while a shade of a density lies in a thin shell. So for most labels, a
/// quarter of the voxels have the same label next to them along all three axes.
bool forms_patches(const Grid& grid, const std::vector<std::int32_t>& labels) {
    const std::array<std::size_t, 3> steps{1, grid.size[0], grid.size[0] * grid.size[1]};
    std::map<RegionId, std::ptrdiff_t> balance;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        if (labels[i] <= 0) continue;
        const bool solid = std::ranges::all_of(steps, [&](std::size_t step) {
            return i + step >= labels.size() || labels[i + step] == labels[i];
        });
        balance[labels[i]] += solid ? 3 : -1;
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
