#include "tomomesh/contours/jitter.hpp"

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"

namespace tomomesh::contours {
namespace {

/// One pair of passes wholly removes a zigzag from section to section. This many pairs leave a
/// tenth of a wave four sections long, and 93% of a wave ten sections long.
constexpr int jitter_pass_pairs = 8;

/// Jitter has a different direction on each section, so one pass of smoothing leaves a quarter of
/// it. If more than this share of the median offset remains, the offsets come from the body's own
/// bends and slant, and the contours are left alone.
constexpr double most_left_of_jitter = 0.7;

/// The largest offset that counts as jitter, as a multiple of the median offset. Jitter has a
/// roughly normal distribution, so it is almost never larger.
constexpr double largest_jitter = 5;

/// Sections more than this many median gaps apart are too unlike to smooth each other.
constexpr double furthest_neighbour = 3.5;

using Offsets = std::vector<std::vector<Vec3>>;  // for the points of each polygon of a section

/// Finds the nearest point of a section's contours, within its plane.
class Outlines {
public:
    explicit Outlines(const std::vector<Polygon>& polygons) {
        std::vector<Box> boxes;
        for (const Polygon& polygon : polygons) {
            for (std::size_t i = 0; i < polygon.size(); ++i) {
                const auto& [a, b] =
                    sides_.emplace_back(polygon[i], polygon[(i + 1) % polygon.size()]);
                boxes.push_back(bounds({a, b, b}));
            }
        }
        tree_ = BoxTree(boxes);
    }

    Vec3 offset_from(Vec3 p) const {
        p.z = sides_[0].first.z;
        double least = Box::infinity;
        Vec3 offset;
        tree_.search(p, least, [&](std::uint32_t i) {
            const Vec3 own = closest_on_segment(p, sides_[i].first, sides_[i].second) - p;
            if (squared_norm(own) < least) {
                least = squared_norm(own);
                offset = own;
            }
        });
        return offset;
    }

private:
    std::vector<std::pair<Vec3, Vec3>> sides_;
    BoxTree tree_;
};

/// The offset from each point to the line between its nearest points on the sections below and
/// above. The first and the last section each serve as their own missing neighbour. A section gets
/// no offsets if a neighbour is beyond `furthest_neighbour`.
std::vector<Offsets> offsets_to_neighbours(const ContourStack& stack, const Progress& progress) {
    std::vector<const ContourStack::value_type*> sections;
    std::vector<Outlines> outlines;
    for (const auto& section : stack) {
        sections.push_back(&section);
        outlines.emplace_back(section.second);
    }
    const double reach = furthest_neighbour * median_gap(stack);
    std::vector<Offsets> all(sections.size());
    const auto measure = [&](std::size_t k) {
        progress.check();
        if (all.size() < 3) return;
        const std::size_t lower = k == 0 ? k : k - 1;
        const std::size_t upper = k + 1 == all.size() ? k : k + 1;
        const double span = sections[upper]->first - sections[lower]->first;
        const double below = lower == k ? span : sections[k]->first - sections[lower]->first;
        const double above = upper == k ? span : sections[upper]->first - sections[k]->first;
        if (std::max(below, above) > reach) return;
        for (const Polygon& polygon : sections[k]->second) {
            std::vector<Vec3>& offsets = all[k].emplace_back();
            for (const Vec3& p : polygon)
                offsets.push_back((above * outlines[lower].offset_from(p) +
                                   below * outlines[upper].offset_from(p)) /
                                  (above + below));
        }
    };
    parallel_for(all.size(), measure, 1);
    return all;
}

/// Averages the steps over about this length of a polygon, so that its points cannot overtake each
/// other.
void spread_along(const Polygon& polygon, double length, std::vector<Vec3>& steps) {
    const std::size_t n = polygon.size();
    std::vector<Vec3> sums(n);
    for (const std::size_t stride : {std::size_t{1}, n - 1}) {
        Vec3 mean;
        for (std::size_t count = 0, i = 0; count < 2 * n; ++count) {
            const std::size_t last = std::exchange(i, (i + stride) % n);
            mean = steps[i] +
                   std::exp(-distance(polygon[i], polygon[last]) / length) * (mean - steps[i]);
            if (count >= n) sums[i] += 0.5 * mean;
        }
    }
    steps = std::move(sums);
}

double summed_area(const ContourStack& stack) {
    double sum = 0;
    for (const auto& [z, polygons] : stack) {
        for (const Polygon& polygon : polygons) {
            const auto depth = std::ranges::count_if(polygons, [&](const Polygon& other) {
                return area(other) > area(polygon) && encloses(other, polygon);
            });
            sum += depth % 2 == 0 ? area(polygon) : -area(polygon);
        }
    }
    return sum;
}

/// Scales each polygon about the mean of its points.
void scale_areas(ContourStack& stack, double factor) {
    for (auto& [z, polygons] : stack) {
        for (Polygon& polygon : polygons) {
            Vec3 middle;
            for (const Vec3& p : polygon)
                middle += (p - polygon[0]) / static_cast<double>(polygon.size());
            middle += polygon[0];
            for (Vec3& p : polygon) p = middle + std::sqrt(factor) * (p - middle);
        }
    }
}

/// The lengths of all offsets, in rising order.
std::vector<double> offset_lengths(const ContourStack& stack, const Progress& progress) {
    std::vector<double> lengths;
    for (const Offsets& section : offsets_to_neighbours(stack, progress)) {
        for (const std::vector<Vec3>& offsets : section)
            std::ranges::transform(offsets, std::back_inserter(lengths),
                                   [](const Vec3& d) { return norm(d); });
    }
    std::ranges::sort(lengths);
    return lengths;
}

/// Moves each point by `share` of its offset, times a weight that falls to 0 as the offset nears
/// `limit`. A pass with a positive share computes the `weights`. The following pass, with a
/// negative share, must reuse them, or it would enlarge offsets that the first pass left alone.
void draw_to_neighbours(ContourStack& stack, double share, double limit,
                        std::vector<double>& weights, const Progress& progress) {
    if (share > 0) weights.clear();
    std::size_t point = 0;
    std::vector<Offsets> all = offsets_to_neighbours(stack, progress);
    for (std::size_t k = 0; auto& [z, polygons] : stack) {
        Offsets& section = all[k++];
        for (std::size_t i = 0; i < section.size(); ++i) {
            // A small contour is the tip of a body or branch, where offsets are real shape. So the
            // limit is at most the contour's radius.
            const double own_limit =
                std::min(limit, 2 * area(polygons[i]) / perimeter(polygons[i]));
            for (Vec3& step : section[i]) {
                if (share > 0)
                    weights.push_back(std::max(0.0, 1 - std::pow(norm(step) / own_limit, 4)));
                step = share * weights[point++] * step;
            }
            spread_along(polygons[i], own_limit / 2, section[i]);
            std::ranges::transform(polygons[i], section[i], polygons[i].begin(), std::plus<>());
        }
    }
}

}  // namespace

double remove_jitter(ContourStack& stack, const Progress& progress) {
    const std::vector<double> sizes = offset_lengths(stack, progress);
    const double median = sizes.empty() ? 0 : sizes[sizes.size() / 2];
    if (median == 0) return 0;
    const ContourStack before = stack;
    std::vector<double> weights;
    for (int pass = 0; pass < 2 * jitter_pass_pairs; ++pass) {
        draw_to_neighbours(stack, pass % 2 == 0 ? 0.5 : -0.5, largest_jitter * median, weights,
                           progress);
        if (pass == 0 &&
            offset_lengths(stack, progress)[sizes.size() / 2] > most_left_of_jitter * median) {
            stack = before;
            return 0;
        }
    }
    if (const double factor = summed_area(before) / summed_area(stack); factor > 0)
        scale_areas(stack, factor);
    double squares = 0;
    for (const auto& [z, polygons] : stack) {
        for (std::size_t i = 0; i < polygons.size(); ++i) {
            for (std::size_t j = 0; j < polygons[i].size(); ++j)
                squares += squared_norm(polygons[i][j] - before.at(z)[i][j]);
        }
    }
    return std::sqrt(squares / static_cast<double>(sizes.size()));
}

}  // namespace tomomesh::contours
