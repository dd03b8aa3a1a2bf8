// The two halves of a double membrane, and the cristae of the inner one.

#include "tomomesh/membranes/grouping/body_finder.hpp"

namespace tomomesh::membranes {

void BodyFinder::take_partners() {
    std::multimap<double, std::uint32_t, std::greater<>> by_radius;
    for (const auto& [body, found] : bodies_) {
        double radius = groups_[body].moments.radius();
        for (const Vec3& seed : found.seeds)
            radius = std::max(radius, distance(seed, groups_.wall(body)->nearest(seed).position));
        if (!is_slit(body)) by_radius.emplace(radius, body);
    }
    for (const auto& [radius, body] : by_radius) {
        if (!bodies_.contains(body) || partners_.contains(body)) continue;
        take_inner_partner(body, radius);
        if (bodies_.contains(body)) take_outer_partner(body, radius);
    }
    for (const auto& [body, found] : std::map(bodies_)) {
        if (bodies_.contains(body)) take_loose_folds(body);
    }
    std::erase_if(
        bodies_, [&](const auto& row) { return row.second.seeds.empty() && is_pocket(row.first); });
}

std::vector<std::uint32_t> BodyFinder::faced_by(std::uint32_t group, double radius,
                                                double share) const {
    std::vector<std::uint32_t> faced;
    for (const auto& [other, relation] : groups_[group].relations) {
        if (other != group && relation.facing > share * groups_[other].moments.area &&
            relation.gap() < widest_gap * radius)
            faced.push_back(other);
    }
    std::ranges::stable_sort(faced, std::greater{},
                             [&](std::uint32_t other) { return groups_[group].to(other).facing; });
    return faced;
}

void BodyFinder::make_partner(const std::vector<std::uint32_t>& sheets, double facing,
                              std::uint32_t of) {
    if (facing < least_seen_share * groups_[of].moments.area) return;
    const std::uint32_t joined = join_all(sheets);
    bodies_[joined].is_open = !groups_[joined].moments.surrounds_something();
    partners_[joined] = of;
}

void BodyFinder::take_inner_partner(std::uint32_t body, double radius) {
    std::vector<std::uint32_t> sheets;
    double facing = 0;
    for (const std::uint32_t other : faced_by(body, radius, 0)) {
        const double area = groups_[body].to(other).facing;
        const std::uint32_t sheet = groups_.back_of(other);
        const bool is_large = area > least_seen_share * groups_[body].moments.area;
        if (bodies_.contains(other) ||
            !(is_large || (is_free(other) && area > along_share * groups_[other].moments.area)))
            continue;

        sheets.push_back(sheet);
        // Where the matrix is pinched, one outer face has several inner faces on its back.
        for (const auto& [back, relation] : groups_[other].relations) {
            if (back != sheet && relation.backing > along_share * groups_[other].moments.area)
                sheets.push_back(back);
        }
        facing += area;
    }
    make_partner(sheets, facing, body);
}

void BodyFinder::take_outer_partner(std::uint32_t body, double radius) {
    std::vector<std::uint32_t> sheets;
    double facing = 0;
    const std::uint32_t back = groups_.back_of(body);
    // If the user has asked for the body with a seed, less of the outer membrane needs to face it.
    const double share = bodies_.at(body).seeds.empty() ? 1 - along_share : along_share;
    for (const std::uint32_t other : faced_by(back, radius, share)) {
        if (!is_free(other) || is_fold_of(body, other)) continue;
        sheets.push_back(other);
        facing += groups_[back].to(other).facing;
    }
    make_partner(sheets, facing, body);
}

bool BodyFinder::is_fold_of(std::uint32_t body, std::uint32_t sheet) const {
    const Group& back = groups_[groups_.back_of(sheet)];
    return groups_.facing_back(sheet, body) > along_share * back.moments.area &&
           back.to(body).viewing > along_share * back.moments.area;
}

bool BodyFinder::is_pocket(std::uint32_t group) const {
    const std::uint32_t back = groups_.back_of(group);
    const double area = groups_[group].moments.area;
    return bodies_.contains(back) && groups_[back].moments.area > area &&
           groups_[group].to(back).backing > (1 - along_share) * area;
}

void BodyFinder::take_loose_folds(std::uint32_t body) {
    std::vector<std::uint32_t> sheets{body};
    for (const auto& [other, relation] : groups_[body].relations) {
        if (relation.viewing > 0 && is_free(other) && is_same_kind(body, other) &&
            is_fold_of(body, groups_.back_of(other)))
            sheets.push_back(other);
    }
    join_all(sheets);
}

}  // namespace tomomesh::membranes
