#pragma once

#include <optional>

#include "tomomesh/geometry/search/box_tree.hpp"

namespace tomomesh {

/// Finds points near a place. Queries may run in parallel.
class PointIndex {
public:
    PointIndex() = default;
    explicit PointIndex(std::vector<Vec3> points) : points_(std::move(points)) {
        std::vector<Box> boxes;
        boxes.reserve(points_.size());
        for (const Vec3& p : points_) boxes.push_back({p, p});
        tree_ = BoxTree(boxes);
    }

    /// The number of the nearest point within `reach`.
    std::optional<std::uint32_t> nearest(const Vec3& place, double reach) const {
        std::optional<std::uint32_t> found;
        double least = reach * reach;
        tree_.search(place, least, [&](std::uint32_t i) {
            const double away = squared_norm(points_[i] - place);
            if (away >= least) return;
            least = away;
            found = i;
        });
        return found;
    }

    /// Calls `visit(number)` for each point within `reach`.
    template <class Visit>
    void for_each_near(const Vec3& place, double reach, const Visit& visit) const {
        tree_.any(Box{place, place}.padded(reach), [&](std::uint32_t i) {
            if (squared_norm(points_[i] - place) <= reach * reach) visit(i);
            return false;
        });
    }

private:
    std::vector<Vec3> points_;
    BoxTree tree_;
};

}  // namespace tomomesh
