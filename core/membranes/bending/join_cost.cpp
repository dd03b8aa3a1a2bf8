#include "tomomesh/membranes/bending/join_cost.hpp"

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/membranes/bending/spline.hpp"
#include "tomomesh/membranes/bending/zero_set.hpp"

namespace tomomesh::membranes {
namespace {

/// This many sites are enough to show how two walls meet, and are fitted in about a millisecond.
constexpr std::size_t sites_per_join = 40;

/// The cost of inferring as much area between two walls as each of them has.
constexpr double area_cost = 0.1;

/// A point of the joint wall.
struct JointPoint {
    Vec3 position{};
    Vec3 normal{};
    bool is_seen = false;
    bool is_between = false;  // in the middle half of the way from one seen wall to the other
};

/// Landmarks of both walls, which lie denser near the other wall. Sets `gap` to the least distance
/// between the walls.
std::vector<MidSample> sites_to_join(const SeenWall& small, const SeenWall& large,
                                     bool face_each_other, double& gap) {
    std::vector<MidSample> all;
    std::vector<double> weights;
    gap = Box::infinity;
    WallMoments both = small.moments;
    both += large.moments;
    const auto turns_away = [&](const MidSample& site) {
        return both.stand_off(site) < least_stand_off;
    };
    for (const auto& [own, other] : {std::pair{&small, &large}, {&large, &small}}) {
        const bool is_trimmed =
            face_each_other &&
            2 * std::ranges::count_if(own->landmarks, turns_away) < std::ssize(own->landmarks);
        for (const MidSample& site : own->landmarks) {
            if (is_trimmed && turns_away(site)) continue;
            all.push_back(site);
            weights.push_back(distance(site.position, other->nearest(site.position).position));
            gap = std::min(gap, weights.back());
        }
    }
    for (double& weight : weights) weight = 1 / (weight + small.bounds.diagonal());
    return spread_out(all, sites_per_join, weights);
}

/// The connected part of the zero set that passes most of these seeds.
std::uint32_t part_through(std::span<const std::uint32_t> seed_cells, DisjointSets& parts) {
    std::map<std::uint32_t, int> votes{{ZeroSet::missed, 0}};
    for (const std::uint32_t cell : seed_cells) {
        if (cell != ZeroSet::missed) ++votes[parts.find(cell)];
    }
    return std::ranges::max_element(votes, {}, [](const auto& row) { return row.second; })->first;
}

bool connects(const ZeroSet& wall, std::size_t seeds_of_first) {
    DisjointSets parts(wall.cells.size());
    for (const auto& [a, b] : wall.neighbours) parts.join(a, b);
    const std::span seeds(wall.seed_cells);
    const std::uint32_t part = part_through(seeds.first(seeds_of_first), parts);
    return part != ZeroSet::missed && part == part_through(seeds.subspan(seeds_of_first), parts);
}

/// The curvature along the way between two points; positive where the wall is convex. Differences
/// of normals also tell a crease or a narrow gap that the lattice steps over.
double curvature_between(const JointPoint& a, const JointPoint& b, double step) {
    const Vec3 chord = b.position - a.position;
    const Vec3 turn = b.normal - a.normal;
    return std::copysign(norm(turn), dot(turn, chord)) / std::max(norm(chord), step / 2);
}

}  // namespace

double join_cost(const SeenWall& first, const SeenWall& second, bool face_each_other) {
    const bool is_first_smaller = first.moments.area < second.moments.area;
    const SeenWall& small = is_first_smaller ? first : second;
    const SeenWall& large = is_first_smaller ? second : first;
    double gap = 0;
    const Spline spline(sites_to_join(small, large, face_each_other, gap), {},
                        Spline::usual_roughness);

    // The lattice puts some hundred cells on the seen walls, and at most 80 across the domain.
    const Box domain = small.bounds.padded(1.5 * gap + small.bounds.diagonal() / 2);
    const double near_area =
        small.moments.area + std::min(large.moments.area, 4 * small.moments.area);
    const double step = std::max(std::sqrt(near_area / 200), domain.diagonal() / 80);
    std::vector<Vec3> seeds = positions_of(small.landmarks);
    for (const MidSample& site : small.landmarks)
        seeds.push_back(large.nearest(site.position).position);

    // For walls that face each other, only the inferred area within their common bounding box
    // counts. Otherwise the large caps of a thin ring would keep its two arcs apart.
    Box extent = small.bounds;
    extent.add(large.bounds);
    std::vector<JointPoint> points;
    double area_between = 0;
    const ZeroSet wall =
        trace_zero_set(std::cref(spline), step, domain, seeds, [&](const LatticeCell& cell) {
            const Vec3 p = step * cell.crossing();
            const auto [near, far] = std::minmax(
                {distance(p, small.nearest(p).position), distance(p, large.nearest(p).position)});
            const bool is_within = domain.padded(-step).contains(p);
            const JointPoint& point = points.emplace_back(
                p, normalized(spline.gradient(p)), is_within && near < site_spacing + step / 4,
                is_within && far < 3 * near + 2 * step);
            if (point.is_between && !point.is_seen && (!face_each_other || extent.contains(p)))
                area_between += step * step * std::abs(dot(cell.vector_area(), point.normal));
            return is_within;
        });
    if (!connects(wall, small.landmarks.size())) return Box::infinity;

    std::vector<double> seen{0};
    std::vector<double> between;
    for (const auto& [a, b] : wall.neighbours) {
        const double curvature = curvature_between(points[a], points[b], step);
        if (points[a].is_between && points[b].is_between) {
            between.push_back(curvature);
        } else if (points[a].is_seen && points[b].is_seen) {
            seen.push_back(curvature);
        }
    }
    const double least = quantile(seen, 0.1);
    const double most = quantile(seen, 0.9);
    double bending = 0;
    for (const double curvature : between)
        bending += std::pow(step * (curvature - std::clamp(curvature, least, most)), 2);
    // A whole sphere has three pairs of neighbouring cells for each square step, so its sum is 12
    // pi.
    return bending / (12 * std::numbers::pi) +
           area_cost * area_between / std::sqrt(small.moments.area * large.moments.area);
}

}  // namespace tomomesh::membranes
