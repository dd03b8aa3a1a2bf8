#include "tomomesh/analysis/quality.hpp"

namespace tomomesh {
namespace {

/// Gathers elements by the cosines of their angles, which spares a trigonometric call for each.
class Tally {
public:
    explicit Tally(double poor_below) : poor_cosine_(std::cos(radians(poor_below))) {}

    template <class Points, std::size_t N>
    void add(const Points& points, const std::array<double, N>& cosines) {
        const auto [lowest, highest] = std::ranges::minmax(cosines);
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

void add_tet(const TetPoints& p, Tally& tally) {
    std::array<Vec3, 4> n;
    for (std::size_t i = 0; i < 4; ++i) {
        const auto& face = outward_faces[i];
        n[i] = unit_normal({p[face[0]], p[face[1]], p[face[2]]});
    }
    tally.add(p, std::array{inner_cosine(n[0], n[1]), inner_cosine(n[0], n[2]),
                            inner_cosine(n[0], n[3]), inner_cosine(n[1], n[2]),
                            inner_cosine(n[1], n[3]), inner_cosine(n[2], n[3])});
}

}  // namespace

Quality measure_quality(const Surface& surface) {
    Tally tally(poor_angle);
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        const std::array s{normalized(p[1] - p[0]), normalized(p[2] - p[1]),
                           normalized(p[0] - p[2])};
        tally.add(p, std::array{inner_cosine(s[0], s[1]), inner_cosine(s[1], s[2]),
                                inner_cosine(s[2], s[0])});
    }
    return tally.result();
}

Quality measure_quality(const VolumeMesh& volume) {
    Tally tally(poor_dihedral);
    for (const Tet t : volume.all<4>()) add_tet(volume.points(t), tally);
    return tally.result();
}

std::map<RegionId, Quality> quality_by_region(const VolumeMesh& volume) {
    std::map<RegionId, Tally> tallies;
    for (const Tet t : volume.all<4>())
        add_tet(volume.points(t),
                tallies.try_emplace(volume[t].region, poor_dihedral).first->second);
    std::map<RegionId, Quality> qualities;
    for (auto& [region, tally] : tallies) qualities[region] = tally.result();
    return qualities;
}

}  // namespace tomomesh
