#include "tomomesh/model/take_points.hpp"

#include <algorithm>

namespace tomomesh {

void take_points(TriangleList& list, const std::vector<Vec3>& points) {
    std::vector<std::uint32_t> used;
    for (const TriangleIndices& t : list.triangles) used.insert(used.end(), t.begin(), t.end());
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    list.points.clear();
    for (const std::uint32_t i : used) list.points.push_back(points[i]);
    for (TriangleIndices& t : list.triangles) {
        for (std::uint32_t& i : t) {
            i = static_cast<std::uint32_t>(std::ranges::lower_bound(used, i) - used.begin());
        }
    }
}

}  // namespace tomomesh
