#include "tomomesh/analysis/quality.hpp"

#include "tomomesh/base/parallel.hpp"

namespace tomomesh::analysis {
namespace {

/// Accumulates a `Quality` from the cosines of the elements' angles, which saves a trigonometric
/// call for each element.
class AngleRange {
public:
    explicit AngleRange(double poor_below) : poor_cosine_(std::cos(radians(poor_below))) {}

    template <class Points, std::size_t N>
    void add(const Points& points, const std::array<double, N>& cosines) {
        double lowest = 1;
        double highest = -1;
        for (const double cosine : cosines) {
            lowest = std::min(lowest, cosine);
            highest = std::max(highest, cosine);
        }
        ++quality_.elements;
        if (highest > poor_cosine_) ++quality_.poor;
        if (highest > highest_) {
            highest_ = highest;
            quality_.worst_position = centroid(points);
        }
        lowest_ = std::min(lowest_, lowest);
    }

    Quality result() {
        if (quality_.elements == 0) return {};
        quality_.smallest = degrees(std::acos(std::min(highest_, 1.0)));
        quality_.largest = degrees(std::acos(std::max(lowest_, -1.0)));
        return quality_;
    }

private:
    double poor_cosine_;
    double highest_ = -1;
    double lowest_ = 1;
    Quality quality_;
};

/// The cosine of the inner angle between two sides or faces, from their unit directions or normals.
double inner_cosine(const Vec3& a, const Vec3& b) {
    return a == Vec3{} || b == Vec3{} ? 1 : -dot(a, b);
}

/// Adds a tetrahedron's smallest and largest dihedral angles to the range. The six angles are
/// compared by the signed squares of their cosines, so only two square roots are needed.
void add_tet(const TetPoints& p, AngleRange& range) {
    const Vec3 u = p[1] - p[0];
    const Vec3 v = p[2] - p[0];
    const Vec3 w = p[3] - p[0];
    const std::array n{cross(v - u, w - u), cross(w, v), cross(u, w), cross(v, u)};
    const std::array scales{1 / squared_norm(n[0]), 1 / squared_norm(n[1]), 1 / squared_norm(n[2]),
                            1 / squared_norm(n[3])};
    const auto square = [&](std::size_t i, std::size_t j) {
        const double product = dot(n[i], n[j]);
        return -product * scales[i] * std::abs(product) * scales[j];
    };
    const auto [lowest, highest] = std::minmax(
        {square(0, 1), square(0, 2), square(0, 3), square(1, 2), square(1, 3), square(2, 3)});
    const auto root = [](double x) { return std::copysign(std::sqrt(std::abs(x)), x); };
    const bool has_area = std::isfinite(scales[0] + scales[1] + scales[2] + scales[3]);
    range.add(p, has_area ? std::array{root(lowest), root(highest)} : std::array{1.0, 1.0});
}

}  // namespace

void add_part(Quality& whole, const Quality& part) {
    if (part.elements == 0) return;
    if (whole.elements == 0 || part.smallest < whole.smallest)
        std::tie(whole.smallest, whole.worst_position) =
            std::tie(part.smallest, part.worst_position);
    whole.largest = std::max(whole.largest, part.largest);
    whole.elements += part.elements;
    whole.poor += part.poor;
}

Quality measure_quality(const Surface& surface) {
    AngleRange range(poor_angle);
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        const std::array s{normalized(p[1] - p[0]), normalized(p[2] - p[1]),
                           normalized(p[0] - p[2])};
        range.add(p, std::array{inner_cosine(s[0], s[1]), inner_cosine(s[1], s[2]),
                                inner_cosine(s[2], s[0])});
    }
    return range.result();
}

Quality measure_quality(const Tetrahedra& volume) {
    return overall(quality_by_region(*volume.list()));
}

std::map<RegionId, Quality> quality_by_region(const TetList& list) {
    constexpr std::size_t block = 16384;  // tetrahedra; large, since each block has a map
    std::vector<std::map<RegionId, AngleRange>> parts(list.tets.size() / block + 1);
    parallel_blocks(list.tets.size(), block, [&](std::size_t begin, std::size_t end) {
        auto& ranges_by_region = parts[begin / block];
        auto last = ranges_by_region.end();
        for (std::size_t i = begin; i < end; ++i) {
            if (last == ranges_by_region.end() || last->first != list.regions[i])
                last = ranges_by_region.try_emplace(list.regions[i], poor_dihedral).first;
            add_tet(list.points_of(i), last->second);
        }
    });
    std::map<RegionId, Quality> qualities;
    for (auto& ranges_by_region : parts) {
        for (auto& [region, range] : ranges_by_region) add_part(qualities[region], range.result());
    }
    return qualities;
}

Quality overall(const std::map<RegionId, Quality>& regions) {
    Quality whole;
    for (const auto& row : regions) add_part(whole, row.second);
    return whole;
}

}  // namespace tomomesh::analysis
