#include "tomomesh/contours/contour_sheets.hpp"

namespace tomomesh::contours {
namespace {

/// Contours are joined only if their mean distance is under this many times the distance between
/// their sections, plus half the upper contour's length. A larger factor would join unrelated
/// contours, and a smaller factor would split a slanting sheet.
constexpr double reach_per_rise = 3;

struct OpenContour {
    Polygon points;
    std::optional<std::uint32_t> first{};  // the number of its first point, once it is in the list
};

double open_length(const Polygon& line) {
    return perimeter(line) - distance(line.front(), line.back());
}

/// The mean distance from the points of `a` to the nearest of `b`.
double mean_distance(const Polygon& a, const Polygon& b) {
    double sum = 0;
    for (const Vec3& p : a) {
        sum += distance(
            p, std::ranges::min(b, {}, [&](const Vec3& q) { return squared_norm(p - q); }));
    }
    return sum / static_cast<double>(a.size());
}

std::size_t nearest_line(const OpenContour& line, const std::vector<OpenContour>& others) {
    std::vector<double> distances;
    distances.reserve(others.size());
    for (const OpenContour& other : others) {
        distances.push_back(mean_distance(line.points, other.points) +
                            mean_distance(other.points, line.points));
    }
    return static_cast<std::size_t>(std::ranges::min_element(distances) - distances.begin());
}

/// The sum of the distances between points that lie equally far along two lines.
double mismatch(const Polygon& a, const Polygon& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
        sum += distance(a[i], b[i * (b.size() - 1) / (a.size() - 1)]);
    return sum;
}

std::uint32_t add_points(OpenContour& line, TriangleList& list) {
    if (!line.first) {
        line.first = static_cast<std::uint32_t>(list.points.size());
        list.points.insert(list.points.end(), line.points.begin(), line.points.end());
    }
    return *line.first;
}

/// Walks along both lines, always taking the shorter diagonal.
void add_band(OpenContour& low, OpenContour& high, const Wall& wall, TriangleList& list) {
    Polygon reversed(high.points.rbegin(), high.points.rend());
    if (mismatch(low.points, reversed) < mismatch(low.points, high.points))
        high.points = std::move(reversed);
    std::uint32_t a = add_points(low, list);
    std::uint32_t b = add_points(high, list);
    const std::size_t a_last = a + low.points.size() - 1;
    const std::size_t b_last = b + high.points.size() - 1;
    const auto& p = list.points;
    while (a < a_last || b < b_last) {
        if (b == b_last || (a < a_last && distance(p[a + 1], p[b]) < distance(p[a], p[b + 1]))) {
            list.add({a, a + 1, b}, wall);
            ++a;
        } else {
            list.add({a, b + 1, b}, wall);
            ++b;
        }
    }
}

}  // namespace

std::size_t add_sheets(ContourStack stack, const Wall& wall, TriangleList& list) {
    const double longest_rise = most_bridged_gaps * median_gap(stack);
    std::size_t unmatched = 0;
    std::vector<OpenContour> below;
    const auto count_unmatched = [&] {
        unmatched += static_cast<std::size_t>(
            std::ranges::count_if(below, [](const OpenContour& l) { return !l.first; }));
    };
    for (auto& [z, polygons] : stack) {
        std::vector<OpenContour> lines;
        for (Polygon& polygon : polygons) lines.push_back({std::move(polygon)});
        for (std::size_t i = 0; i < below.size(); ++i) {
            OpenContour& partner = lines[nearest_line(below[i], lines)];
            const double rise = z - below[i].points[0].z;
            const double reach = reach_per_rise * rise + open_length(partner.points) / 2;
            if (rise > longest_rise || nearest_line(partner, below) != i) continue;
            if (mean_distance(partner.points, below[i].points) < reach)
                add_band(below[i], partner, wall, list);
        }
        count_unmatched();
        below = std::move(lines);
    }
    count_unmatched();
    return unmatched;
}

}  // namespace tomomesh::contours
