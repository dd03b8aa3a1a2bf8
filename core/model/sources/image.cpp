#include "tomomesh/model/sources/image.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "tomomesh/base/errors.hpp"

namespace tomomesh {
namespace {

constexpr std::size_t most_labels = 1'000'000;

/// Accumulates an `ImageSurvey` from runs of equal values, which are long in a label image.
class Tally {
public:
    void add(double value, std::size_t length) {
        if (!std::isfinite(value)) return;
        if (voxels_ == 0) min_ = max_ = first_ = value;
        min_ = std::min(min_, value);
        max_ = std::max(max_, value);
        voxels_ += length;
        sum_ += (value - first_) * static_cast<double>(length);
        squares_ += (value - first_) * (value - first_) * static_cast<double>(length);
        runs_ += value != 0 ? 1 : 0;
        shades_ += value != 0 && last_is_shade_ ? 1 : 0;
        last_is_shade_ = value != 0 && last_ != 0 && length <= 2;
        last_ = value;
        whole_ = whole_ && value == std::floor(value) &&
                 std::abs(value) < std::numeric_limits<RegionId>::max() &&
                 counts_.size() < most_labels;
        if (!whole_) return;
        if (std::abs(value) < small) {
            small_counts_[static_cast<std::size_t>(value + small)] += length;
        } else {
            counts_[static_cast<RegionId>(value)] += length;
        }
    }

    ImageSurvey result(const Image& image) {
        for (std::size_t i = 0; i < small_counts_.size(); ++i) {
            if (small_counts_[i] > 0) counts_[static_cast<RegionId>(i) - small] = small_counts_[i];
        }
        ImageSurvey found{.min = min_, .max = max_};
        const auto count = static_cast<double>(std::max<std::size_t>(voxels_, 1));
        found.mean = first_ + sum_ / count;
        found.deviation = std::sqrt(std::max(0.0, (squares_ - sum_ * sum_ / count) / count));
        found.suggested_level = std::min(found.mean + 2 * found.deviation, (found.mean + max_) / 2);
        found.is_labels = whole_ && !looks_grey();
        if (!found.is_labels) return found;
        for (const auto& [label, voxels] : counts_) {
            if (label < 0) found.negative_voxels += voxels;
            if (label <= 0) continue;
            found.labels.push_back({label, image.label_name(label), voxels,
                                    static_cast<double>(voxels) * image.grid.voxel_volume()});
        }
        return found;
    }

private:
    static constexpr RegionId small = 1 << 15;  // values nearer to 0 are counted in an array

    /// Whether whole numbers are shades of grey rather than labels. A grey image has many values,
    /// and most of its nonzero runs are shades: one or two voxels between other nonzero runs. Even
    /// a thin labelled membrane is no shade, since it lies beside the background or a wide lumen.
    bool looks_grey() const {
        constexpr std::size_t few_values = 32;      // too few for a grey scale
        constexpr std::size_t shaded_percent = 55;  // a clear majority of the runs
        return counts_.size() > few_values && 100 * shades_ > shaded_percent * runs_;
    }

    double first_ = 0;  // subtracted from each value before summing, to avoid cancellation
    double min_ = 0;
    double max_ = 0;
    double sum_ = 0;
    double squares_ = 0;
    std::size_t voxels_ = 0;
    std::size_t runs_ = 0;
    std::size_t shades_ = 0;
    double last_ = 0;
    bool last_is_shade_ = false;
    bool whole_ = true;
    std::vector<std::size_t> small_counts_ = std::vector<std::size_t>(std::size_t{2} * small);
    std::map<RegionId, std::size_t> counts_;
};

}  // namespace

Crop Crop::within(const std::array<std::size_t, 3>& start,
                  const std::array<std::size_t, 3>& size) const {
    Crop part;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t end = start[axis] + size[axis] - 1;
        part.first[axis] = std::max(first[axis], start[axis]);
        part.last[axis] = std::min(last[axis], end);
        if (part.first[axis] <= part.last[axis]) continue;
        throw InputError(
            fmt::format("--crop misses the image, whose voxels run from {} to {} in {}. Give "
                        "indices within that range.",
                        start[axis], end, "xyz"[axis]));
    }
    return part;
}

Crop make_crop(const std::vector<double>& numbers) {
    constexpr double exact_below = 1e15;  // a double holds every whole number up to here
    const auto is_index = [](double n) { return n >= 0 && n < exact_below && n == std::floor(n); };
    bool valid = numbers.size() == 6 && std::ranges::all_of(numbers, is_index);
    Crop crop;
    for (std::size_t axis = 0; valid && axis < 3; ++axis) {
        crop.first[axis] = static_cast<std::size_t>(numbers[axis]);
        crop.last[axis] = static_cast<std::size_t>(numbers[axis + 3]);
        valid = crop.first[axis] <= crop.last[axis];
    }
    if (valid) return crop;
    throw UsageError(
        "--crop takes the indices of the first and the last voxel to keep, counted from 0: "
        "x0,y0,z0,x1,y1,z1");
}

Vec3 Grid::index(const Vec3& position) const {
    const Vec3 d = position - origin;
    return Vec3{dot(d, cross(steps[1], steps[2])), dot(d, cross(steps[2], steps[0])),
                dot(d, cross(steps[0], steps[1]))} /
           signed_voxel_volume();
}

Box Grid::bounds() const {
    Box box;
    for (unsigned corner = 0; corner < 8; ++corner) {
        Vec3 at;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            at[axis] = static_cast<double>((corner >> axis & 1U) * size[axis]) - 0.5;
        }
        box.add(position(at));
    }
    return box;
}

Grid Image::grid_with_spacing(const Vec3& lengths) const {
    Grid scaled = grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        scaled.steps[axis] = lengths[axis] * (grid.steps[axis] / norm(grid.steps[axis]));
        scaled.origin += static_cast<double>(start[axis]) * (scaled.steps[axis] - grid.steps[axis]);
    }
    return scaled;
}

double Image::value(std::size_t i, std::size_t j, std::size_t k) const {
    return std::visit([&](const auto& v) { return static_cast<double>(v[grid.offset(i, j, k)]); },
                      voxels);
}

std::string Image::label_name(RegionId label) const {
    const auto found = materials.find(label);
    const bool named = found != materials.end() && !found->second.name.empty();
    return named ? found->second.name : "label_" + std::to_string(label);
}

const char* Image::type_name() const {
    return std::array{"uint8", "int8", "uint16", "int16", "int32", "float32"}[voxels.index()];
}

ImageSurvey survey(const Image& image) {
    Tally tally;
    std::visit(
        [&](const auto& values) {
            for (std::size_t begin = 0, end = 0; begin < values.size(); begin = end) {
                end = run_end(values.data(), begin, values.size());
                tally.add(static_cast<double>(values[begin]), end - begin);
            }
        },
        image.voxels);
    return tally.result(image);
}

}  // namespace tomomesh
