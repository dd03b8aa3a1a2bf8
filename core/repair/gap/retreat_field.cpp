#include "tomomesh/repair/gap/retreat_field.hpp"

#include "tomomesh/geometry/distance.hpp"

namespace tomomesh::repair {

/// The nearest triangle so far. Among triangles that share the nearest point, the triangle that
/// faces the query point most squarely is kept, since only its normal gives the correct side.
struct RetreatField::Nearest {
    double squared_reach;
    double squared = squared_reach;
    std::optional<std::uint32_t> triangle{};
    double height = 0;  // above that triangle's plane

    void consider(const TriangleList& list, std::uint32_t t, const Vec3& p) {
        constexpr double rounding = 1e-9;
        const TrianglePoints corners = list.points_of(t);
        const double own = squared_distance(p, corners);
        if (own > squared_reach) return;
        const double own_height = dot(unit_normal(corners), p - corners[0]);
        if (own > (1 - rounding) * squared && triangle && std::abs(own_height) <= std::abs(height))
            return;
        *this = {(1 + rounding) * own, own, t, own_height};
    }

    /// Precondition: a triangle was found.
    RegionId region(const TriangleList& list) const {
        const Wall& wall = list.walls[triangle.value_or(0)];
        return height > 0 ? wall.front : wall.back;
    }
};

RetreatField::RetreatField(const TriangleList& list, const std::vector<char>& is_cut,
                           const Nesting& nesting, double gap, double reach)
    : list_(list), nesting_(nesting), gap_(gap), reach_(reach) {
    std::map<Wall, std::uint32_t> kinds;
    std::vector<Box> boxes(list.size());
    for (std::uint32_t t = 0; t < list.size(); ++t) {
        const auto [kind, is_new] = kinds.try_emplace(list.walls[t], owners_.size());
        if (is_new) owners_.push_back(nesting.owners(list.walls[t]));
        kinds_.push_back(kind->second);
        for (const RegionId cell : owners_[kind->second]) {
            Shell& shell = shells_[cell];
            if (is_cut[t] != 0) continue;
            shell.triangles.push_back(t);
            boxes[t] = bounds(list.points_of(t));
        }
    }
    std::vector<Shell*> shells;
    shells.reserve(shells_.size());
    for (auto& row : shells_) shells.push_back(&row.second);
    const auto index_shell = [&](std::size_t i) {
        std::vector<Box> own;
        own.reserve(shells[i]->triangles.size());
        for (const std::uint32_t t : shells[i]->triangles) own.push_back(boxes[t]);
        shells[i]->tree = BoxTree(own);
    };
    parallel_for(shells.size(), index_shell, 1);
    all_ = BoxTree(boxes);
}

RetreatField::Nearest RetreatField::nearest_own(RegionId cell, const Vec3& p, double reach) const {
    const Shell& shell = shells_.at(cell);
    Nearest nearest{reach * reach};
    shell.tree.search(p, nearest.squared_reach,
                      [&](std::uint32_t i) { nearest.consider(list_, shell.triangles[i], p); });
    return nearest;
}

std::optional<std::uint32_t> RetreatField::nearest_triangle(RegionId cell, const Vec3& p) const {
    return nearest_own(cell, p, Box::infinity).triangle;
}

double RetreatField::depth(RegionId cell, const Vec3& p, std::optional<RegionId> region) const {
    const Nearest own = nearest_own(cell, p, region ? reach_ : Box::infinity);
    if (!region && !own.triangle) return -reach_;
    const bool is_inside = nesting_.holds(cell, region ? *region : own.region(list_));
    return (is_inside ? -1 : 1) * std::sqrt(own.squared);
}

double RetreatField::at(RegionId cell, const Vec3& p, std::optional<RegionId> region) const {
    const RegionId parent = nesting_.parent(cell);
    const double own = depth(cell, p, region);
    double value = gap_ / 2 + own;  // the value if a neighbour shares the nearest wall
    // Deeper inside the cell that upper bound is enough, so the search for neighbours is skipped.
    if (value > -reach_ / 2) {
        const double reach = std::max(gap_ - own, own + gap_);
        Nearest other{reach * reach};
        const auto is_sibling = [&](RegionId id) {
            return id != cell && nesting_.parent(id) == parent;
        };
        all_.search(p, other.squared_reach, [&](std::uint32_t t) {
            if (std::ranges::any_of(owners_[kinds_[t]], is_sibling)) other.consider(list_, t, p);
        });
        value = own;
        if (other.triangle) {
            const RegionId holder = nesting_.child_holding(
                nesting_.cell_of(region ? *region : other.region(list_)), parent);
            const double sign = holder != outside && holder != cell ? -1 : 1;
            value = std::max(own, (gap_ + own - sign * std::sqrt(other.squared)) / 2);
        }
    }
    if (parent != outside) value = std::max(value, at(parent, p, region) + gap_);
    if (bridges_.empty()) return value;
    const auto [to_own, to_other] = bridge_distances(cell, p);
    return std::min(std::max(value, gap_ + bridge_radius_ - to_other), to_own - bridge_radius_);
}

void RetreatField::set_bridges(std::vector<Bridge> bridges, double radius) {
    bridges_ = std::move(bridges);
    bridge_radius_ = radius;
    std::vector<Box> boxes;
    boxes.reserve(bridges_.size());
    for (const Bridge& bridge : bridges_)
        boxes.push_back(bounds({bridge.from, bridge.to, bridge.to}));
    bridge_tree_ = BoxTree(boxes);
}

std::pair<double, double> RetreatField::bridge_distances(RegionId cell, const Vec3& p) const {
    std::pair found{Box::infinity, Box::infinity};
    bridge_tree_.any(Box{p, p}.padded(reach_ + gap_ + bridge_radius_), [&](std::uint32_t i) {
        const Bridge& bridge = bridges_[i];
        if (nesting_.parent(bridge.cell) != nesting_.parent(cell)) return false;
        double& least = bridge.cell == cell ? found.first : found.second;
        least = std::min(least, distance(p, closest_on_segment(p, bridge.from, bridge.to)));
        return false;
    });
    return found;
}

}  // namespace tomomesh::repair
