#include "tomomesh/model/sources/soft_edges.hpp"

#include <algorithm>
#include <bitset>
#include <unordered_map>

#include "tomomesh/geometry/distance.hpp"

namespace tomomesh {
namespace {

// Distances between colours are in levels of 0 to 255.

/// Nobody paints two things in colours that are closer than this.
constexpr double least_contrast = 32;

/// A soft picture has at least this many blended values. Fewer could be thin layers with labels of
/// their own. The limit is higher for grey, since a label's number often lies between the numbers
/// of its neighbours, while its colour seldom lies between their colours.
constexpr std::size_t fewest_grey_blends = 8;
constexpr std::size_t fewest_colour_blends = 3;

/// A picture with more flat colours than this is left alone, since any colour would be close to a
/// mixture of them.
constexpr std::size_t most_flat_colours = 32;

/// The widest soft edge that a brush is assumed to leave, in voxels.
constexpr int widest_edge = 32;

template <class T>
class SoftPicture {
public:
    SoftPicture(const Image& image, const std::vector<T>& voxels)
        : image_(image),
          size_(image.grid.size),
          strides_{1, size_[0], size_[0] * size_[1]},
          voxels_(voxels) {}

    std::optional<std::vector<T>> hardened() {
        // A grey image that would not pass for labels is a density, whose level the user chooses.
        if (!has_blends() || (is_grey && !survey(image_).is_labels) || !find_flat_colours())
            return {};
        pure_.resize(voxels_.size());
        for (std::size_t i = 0; i < pure_.size(); ++i) pure_[i] = is_pure(i);
        std::vector<T> hard = voxels_;
        for (std::size_t i = 0; i < hard.size(); ++i) {
            if (!pure_[i]) hard[i] = flat_colour_at(i);
        }
        return hard;
    }

private:
    static constexpr bool is_grey = sizeof(T) == 1;

    static Vec3 colour(T value) {
        const auto part = [&](int shift) { return static_cast<double>(value >> shift & 255); };
        return {part(16), part(8), part(0)};
    }

    static bool is_between(T before, T value, T after) {
        return dot(colour(value) - colour(before), colour(after) - colour(value)) > 0;
    }

    /// The voxel so many steps along each axis from voxel i; nothing beyond the image.
    std::optional<std::size_t> beside(std::size_t i, const std::array<int, 3>& steps) const {
        std::size_t other = 0;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            // A negative coordinate wraps round to a huge unsigned value, so one test covers both
            // ends.
            const std::size_t place =
                i / strides_[axis] % size_[axis] + static_cast<std::size_t>(steps[axis]);
            if (place >= size_[axis]) return {};
            other += place * strides_[axis];
        }
        return other;
    }

    /// At the image's edge, a voxel is its own neighbour.
    T neighbour(std::size_t i, std::size_t axis, bool forwards) const {
        const std::size_t place = i / strides_[axis] % size_[axis];
        if (forwards) return voxels_[place + 1 < size_[axis] ? i + strides_[axis] : i];
        return voxels_[place > 0 ? i - strides_[axis] : i];
    }

    /// Whether the picture has soft edges: long runs cover much of it, while most values occur
    /// mainly as short steps from one colour towards another. Every image goes through this test,
    /// so only the first `most_runs` runs are read.
    bool has_blends() const {
        constexpr std::size_t most_runs = 1'000'000;
        constexpr std::size_t longest_step = 3;  // voxels, where a row meets an edge at a slant
        std::unordered_map<T, std::ptrdiff_t> balance;
        std::size_t flat = 0;
        std::size_t begin = 0;
        for (std::size_t runs = 0, end = 0; begin < voxels_.size() && runs < most_runs;
             begin = end, ++runs) {
            end = run_end(voxels_.data(), begin, voxels_.size());
            const bool is_short = end - begin <= longest_step;
            const bool is_step = is_short && begin > 0 && end < voxels_.size() &&
                                 is_between(voxels_[begin - 1], voxels_[begin], voxels_[end]);
            balance[voxels_[begin]] += is_step ? 1 : -1;
            if (!is_short) flat += end - begin;
        }
        const auto blends = static_cast<std::size_t>(
            std::ranges::count_if(balance, [](const auto& row) { return row.second > 0; }));
        const bool over_a_third_is_flat = 3 * flat > begin;
        const bool most_values_are_blends = 2 * blends > balance.size();
        return over_a_third_is_flat && most_values_are_blends &&
               blends >= (is_grey ? fewest_grey_blends : fewest_colour_blends);
    }

    /// Finds the flat colours. A colour is flat if it fills space, or if no mixture of other flat
    /// colours gives it, as with the colour of a thin line. Returns whether there are at least two
    /// flat colours, and at most `most_flat_colours`.
    bool find_flat_colours() {
        // For each value: the number of its voxels, and the number of its inner voxels, whose six
        // neighbours all have the same value.
        std::map<T, std::array<std::size_t, 2>> counts;
        for (std::size_t i = 0, end = 0; i < voxels_.size();) {
            end = run_end(voxels_.data(), i, voxels_.size());
            auto& [all, inner] = counts[voxels_[i]];
            all += end - i;
            for (; i < end; ++i) {
                bool is_inner = true;
                for (std::size_t n = 0; is_inner && n < 6; ++n)
                    is_inner = neighbour(i, n / 2, n % 2 == 0) == voxels_[i];
                inner += is_inner ? 1 : 0;
            }
        }
        std::vector<T> rest;
        rest.reserve(counts.size());
        for (const auto& row : counts) rest.push_back(row.first);
        std::ranges::stable_sort(rest, std::greater(), [&](T value) { return counts[value][1]; });
        for (const T value : rest) {
            // A few voxels of a blend may be inner by chance, so a flat colour needs at least one
            // inner voxel in this many.
            constexpr std::size_t most_voxels_per_inner = 20;
            const auto [all, inner] = counts[value];
            const auto is_close = [&](T flat) {
                return distance(colour(flat), colour(value)) < least_contrast;
            };
            if (most_voxels_per_inner * inner >= all && std::ranges::none_of(flats_, is_close))
                flats_.push_back(value);
            if (flats_.size() > most_flat_colours) return false;
        }
        while (!flats_.empty() && flats_.size() <= most_flat_colours) {
            const std::optional<T> farthest = farthest_from_mixtures(rest);
            if (!farthest) return flats_.size() > 1;
            flats_.push_back(*farthest);
            thin_.push_back(*farthest);
        }
        return false;
    }

    /// The distance from a colour to the nearest mixture of up to three of `flats`. Returns 0 if
    /// that distance is below `least_contrast`.
    static double distance_from_mixtures(T value, const std::vector<T>& flats) {
        double least = Box::infinity;
        for (std::size_t a = 0; a < flats.size(); ++a) {
            for (std::size_t b = 0; b <= a; ++b) {
                for (std::size_t c = 0; c <= b; ++c) {
                    least = std::min(
                        least, squared_distance(colour(value), {colour(flats[a]), colour(flats[b]),
                                                                colour(flats[c])}));
                    if (least < least_contrast * least_contrast) return 0;
                }
            }
        }
        return std::sqrt(least);
    }

    /// Removes the values that are mixtures of the flat colours. Returns the remaining value that
    /// is farthest from any mixture, or nothing if no value remains.
    std::optional<T> farthest_from_mixtures(std::vector<T>& values) const {
        std::optional<T> farthest;
        double greatest = 0;
        std::erase_if(values, [&](T value) {
            const double own = distance_from_mixtures(value, flats_);
            if (own > greatest) farthest = value;
            greatest = std::max(greatest, own);
            return own == 0;
        });
        return farthest;
    }

    /// Whether a voxel has a flat colour and is not part of a blend. A blend may happen to equal a
    /// flat colour, as when it passes through a flat grey on the way from black to white.
    bool is_pure(std::size_t i) const {
        if (std::ranges::count(flats_, voxels_[i]) == 0) return false;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const T before = neighbour(i, axis, false);
            const T after = neighbour(i, axis, true);
            // A voxel between two flat colours belongs to a thin layer, and not to a blend.
            if (is_between(before, voxels_[i], after) &&
                (std::ranges::count(flats_, before) == 0 || std::ranges::count(flats_, after) == 0))
                return false;
        }
        return true;
    }

    /// Chooses the flat colour for a blended voxel. The search goes outwards along the axes and
    /// diagonals until the voxel is a mixture of the flat colours met so far, and takes the most
    /// similar of these. If the search fails, it takes the most similar of all flat colours.
    T flat_colour_at(std::size_t i) const {
        std::vector<T> round = thin_;
        std::bitset<27> ended;
        bool is_mixture = false;
        for (int count = 1; count <= widest_edge && !is_mixture; ++count) {
            for (std::size_t n = 0; n < ended.size(); ++n) {
                if (ended[n]) continue;
                const auto step = [&](std::size_t digit) {
                    return count * (static_cast<int>(n / digit % 3) - 1);
                };
                const std::optional<std::size_t> other = beside(i, {step(1), step(3), step(9)});
                ended[n] = !other || pure_[*other];
                if (other && ended[n] && std::ranges::count(round, voxels_[*other]) == 0)
                    round.push_back(voxels_[*other]);
            }
            is_mixture = distance_from_mixtures(voxels_[i], round) == 0;
        }
        return std::ranges::min(is_mixture ? round : flats_, {}, [&](T flat) {
            return squared_norm(colour(flat) - colour(voxels_[i]));
        });
    }

    const Image& image_;
    std::array<std::size_t, 3> size_;
    std::array<std::size_t, 3> strides_;
    const std::vector<T>& voxels_;
    std::vector<bool> pure_;
    std::vector<T> flats_;
    std::vector<T> thin_;  // the flat colours that fill no space, such as those of thin lines
};

template <class T>
std::optional<Image> hardened_image(const Image& image) {
    const auto* voxels = std::get_if<std::vector<T>>(&image.voxels);
    auto hard = voxels != nullptr ? SoftPicture(image, *voxels).hardened() : std::nullopt;
    if (!hard) return {};
    return Image{image.grid, *std::move(hard), image.has_spacing, image.materials, image.start};
}

}  // namespace

std::optional<Image> with_hard_edges(const Image& image) {
    return std::holds_alternative<std::vector<std::uint8_t>>(image.voxels)
               ? hardened_image<std::uint8_t>(image)
               : hardened_image<std::int32_t>(image);
}

}  // namespace tomomesh
