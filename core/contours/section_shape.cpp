#include "tomomesh/contours/section_shape.hpp"

namespace tomomesh::contours {
namespace {

/// Traced holes may graze their outline, so one point in this many may lie outside it.
constexpr std::size_t points_per_outlier = 10;

/// A contour with over this share of another's area is a second tracing of the same outline, and
/// not a hole.
constexpr double retraced_share = 0.99;

template <class Visit>
void for_each_side(const Polygon& polygon, const Visit& visit) {
    for (std::size_t i = 0, last = polygon.size() - 1; i < polygon.size(); last = i++) {
        visit(polygon[last], polygon[i]);
    }
}

/// Appends the x of each place at which the polygon passes the height y.
void add_crossings(const Polygon& polygon, double y, std::vector<double>& found) {
    for_each_side(polygon, [&](const Vec3& a, const Vec3& b) {
        if ((a.y > y) != (b.y > y)) found.push_back(a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x));
    });
}

int ceil_to_int(double x) {
    return static_cast<int>(std::ceil(x));
}

}  // namespace

bool encloses(const Polygon& outer, const Polygon& inner) {
    std::size_t outliers = 0;
    std::vector<double> crossings;
    for (const Vec3& p : inner) {
        crossings.clear();
        add_crossings(outer, p.y, crossings);
        if (std::ranges::count_if(crossings, [&](double x) { return x < p.x; }) % 2 == 0)
            ++outliers;
        if (points_per_outlier * outliers > inner.size()) return false;
    }
    return true;
}

double area(const Polygon& polygon) {
    double twice = 0;
    for_each_side(polygon,
                  [&](const Vec3& a, const Vec3& b) { twice += (a.x - b.x) * (a.y + b.y); });
    return std::abs(twice) / 2;
}

double perimeter(const Polygon& polygon) {
    double length = 0;
    for_each_side(polygon, [&](const Vec3& a, const Vec3& b) { length += distance(a, b); });
    return length;
}

SectionShape::SectionShape(std::vector<Polygon> polygons) : polygons_(std::move(polygons)) {
    for (const Polygon& polygon : polygons_) {
        for (const Vec3& p : polygon) bounds_.add(p);
    }
    Vec3 sum;
    for (int j = ceil_to_int(bounds_.low.y); j <= bounds_.high.y; ++j) {
        for (const voxels::Run& run : runs(j)) {
            pixels_ += static_cast<std::size_t>(run.end - run.begin);
            sum += (run.end - run.begin) * Vec3{(run.begin + run.end - 1) / 2.0, 1.0 * j, 0};
        }
    }
    centre_ = sum / std::max(1.0, static_cast<double>(pixels_));
}

voxels::LabelVolume::Row SectionShape::runs(int j, const Vec3& shift) const {
    std::vector<double> crossings;
    for (const Polygon& polygon : polygons_) add_crossings(polygon, j - shift.y, crossings);
    std::ranges::sort(crossings);
    voxels::LabelVolume::Row row;
    for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
        voxels::LabelVolume::append(
            row, {ceil_to_int(crossings[i] + shift.x), ceil_to_int(crossings[i + 1] + shift.x), 1});
    }
    return row;
}

std::size_t SectionShape::shared_pixels(const SectionShape& other) const {
    const Box& box = other.bounds_;
    if (box.low.x > bounds_.high.x || box.high.x < bounds_.low.x) return 0;
    std::size_t shared = 0;
    const double top = std::min(bounds_.high.y, box.high.y);
    for (int j = ceil_to_int(std::max(bounds_.low.y, box.low.y)); j <= top; ++j) {
        const voxels::LabelVolume::Row theirs = other.runs(j);
        for (const voxels::Run& a : runs(j)) {
            for (const voxels::Run& b : theirs) {
                shared += static_cast<std::size_t>(
                    std::max(0, std::min(a.end, b.end) - std::max(a.begin, b.begin)));
            }
        }
    }
    return shared;
}

double SectionShape::distance_to_edge(const Vec3& point) const {
    double nearest = Box::infinity;
    for (const Polygon& polygon : polygons_) {
        for_each_side(polygon, [&](const Vec3& a, const Vec3& b) {
            const Vec3 side{b.x - a.x, b.y - a.y, 0};
            const Vec3 offset{point.x - a.x, point.y - a.y, 0};
            const double along = dot(offset, side);
            const double share = along <= 0 ? 0 : std::min(1.0, along / squared_norm(side));
            nearest = std::min(nearest, squared_norm(offset - share * side));
        });
    }
    return std::sqrt(nearest);
}

std::vector<SectionShape> nest_contours(std::vector<Polygon> polygons) {
    std::vector<std::pair<double, std::size_t>> by_area;
    by_area.reserve(polygons.size());
    for (const Polygon& polygon : polygons) by_area.emplace_back(area(polygon), by_area.size());
    std::ranges::sort(by_area, std::greater{});

    std::vector<Box> boxes(polygons.size());
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        for (const Vec3& p : polygons[by_area[i].second]) boxes[i].add(Vec3{p.x, p.y, 0});
    }

    std::vector<std::vector<Polygon>> groups;
    std::vector<std::optional<std::size_t>> group_of(polygons.size());  // set for outlines
    for (std::size_t i = 0; i < by_area.size(); ++i) {
        const Polygon& polygon = polygons[by_area[i].second];
        std::optional<std::size_t> hole_in;
        for (std::size_t j = i; j-- > 0;) {
            const bool traced_twice = by_area[i].first > retraced_share * by_area[j].first;
            if (traced_twice || !boxes[j].overlaps(boxes[i])) continue;
            if (!encloses(polygons[by_area[j].second], polygon)) continue;
            hole_in = group_of[j];
            break;
        }
        if (hole_in) {
            if (groups[*hole_in].back() != polygon) groups[*hole_in].push_back(polygon);
        } else {
            group_of[i] = groups.size();
            groups.push_back({polygon});
        }
    }
    std::vector<SectionShape> shapes;
    shapes.reserve(groups.size());
    for (auto& group : groups) shapes.emplace_back(std::move(group));
    return shapes;
}

}  // namespace tomomesh::contours
