#include "tomomesh/gui/drawing/outline.hpp"

#include <unordered_map>

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/geometry/distance.hpp"

namespace tomomesh::gui {

double OutlineLoop::distance_to(const Vec3& point) const {
    double least = Box::infinity;
    for (const auto& [a, b] : segments)
        least = std::min(least, distance(point, closest_on_segment(point, a, b)));
    return least;
}

std::vector<OutlineLoop> outline_of(const Drawing& drawing, const HalfSpace& plane) {
    const Vec3 reach{std::abs(plane.normal.x), std::abs(plane.normal.y), std::abs(plane.normal.z)};
    std::vector<std::pair<std::array<Vec3, 2>, RegionId>> segments;
    std::vector<std::pair<std::size_t, std::size_t>> joints;
    std::unordered_map<std::uint64_t, std::size_t> at_edge;
    drawing.for_each_facet_in(
        [&](const Box& box) {
            return std::abs(plane.excess(box.centre())) <= dot(box.size(), reach) / 2;
        },
        [&](const Facet& facet, const TrianglePoints& p) {
            if (!facet.is_wall) return;
            std::array<Vec3, 2> ends;
            std::size_t count = 0;
            for (std::size_t i = 0; i < 3; ++i) {
                const std::size_t k = (i + 1) % 3;
                const double from = plane.excess(p[i]);
                const double to = plane.excess(p[k]);
                if ((from > 0) == (to > 0)) continue;
                ends[count++] = p[i] + from / (from - to) * (p[k] - p[i]);
                const auto [low, high] = std::minmax(facet.corners[i], facet.corners[k]);
                const auto first =
                    at_edge.try_emplace(std::uint64_t{low} << 32U | high, segments.size());
                joints.emplace_back(first.first->second, segments.size());
            }
            if (count == 2) segments.emplace_back(ends, facet.region);
        });
    DisjointSets sets(segments.size());
    for (const auto& [a, b] : joints) sets.join(a, b);
    std::uint32_t count = 0;
    const std::vector<std::uint32_t> numbers = sets.numbers(count);
    std::vector<OutlineLoop> loops(count);
    for (std::size_t i = 0; i < segments.size(); ++i) {
        OutlineLoop& loop = loops[numbers[i]];
        loop.segments.push_back(segments[i].first);
        loop.box.add(segments[i].first[0]);
        loop.regions.insert(segments[i].second);
    }
    return loops;
}

}  // namespace tomomesh::gui
