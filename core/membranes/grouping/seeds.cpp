// The bodies that the points of --inside ask for, and those of --outside forbid.

#include "tomomesh/membranes/grouping/body_finder.hpp"

namespace tomomesh::membranes {

void BodyFinder::bar_space_at(const Vec3& point) {
    for (const auto& [group, share] : groups_.view_from(point)) {
        if (winding_at(group, point) > 0.25) barred_.insert(group);
    }
}

void BodyFinder::take_seed(const Seed& seed) {
    const std::vector<std::uint32_t> view = groups_in_view(seed.position);
    const std::optional<std::uint32_t> first = group_round(seed.position, view);
    if (!first) return;
    std::vector<std::uint32_t> taken{*first};
    const bool is_new = !bodies_.contains(*first);
    const bool overrules = is_new && has_body_behind(*first);
    for (const std::uint32_t group : view) {
        if (overrules && slits_.erase(groups_.back_of(group)) > 0)
            bodies_.erase(groups_.back_of(group));
        if (is_new && is_free(group) && is_same_kind(group, *first) &&
            groups_.can_join(*first, group))
            taken.push_back(group);
    }
    if (!seed.name.empty() && side_of_name_.contains(seed.name)) {
        const std::uint32_t namesake = groups_.of_side(side_of_name_[seed.name]);
        if (groups_.view_from(seed.position).contains(namesake) &&
            groups_.can_join(*first, namesake))
            taken.push_back(namesake);
    }
    const std::uint32_t joined = side_of_name_[seed.name] = join_all(taken);
    bodies_[joined].is_open = !groups_[joined].moments.surrounds_something();
    bodies_[joined].seeds.push_back(seed.position);
}

std::vector<std::uint32_t> BodyFinder::groups_in_view(const Vec3& point) const {
    const std::map<std::uint32_t, double> shares = groups_.view_from(point);
    double all = 0;
    for (const auto& [group, share] : shares) all += share;
    // A group that fills less of the view may lie beyond a gap in the compartment's wall.
    std::vector<std::uint32_t> view;
    for (const auto& [group, share] : shares) {
        if (share >= least_seen_share * all) view.push_back(group);
    }
    return view;
}

std::optional<std::uint32_t> BodyFinder::group_round(const Vec3& point,
                                                     std::vector<std::uint32_t> view) const {
    std::erase_if(view, [&](std::uint32_t group) { return winding_at(group, point) <= 0; });
    if (view.empty()) return {};
    return std::ranges::max(view, {}, [&](std::uint32_t group) {
        const bool is_outside = !bodies_.contains(group) && has_body_behind(group);
        return std::pair{!is_outside, winding_at(group, point)};
    });
}

double BodyFinder::winding_at(std::uint32_t group, const Vec3& point) const {
    double sum = 0;
    for (const MidSample& site : groups_.wall(group)->sites)
        sum += solid_angle_share(site.position, site.area * site.normal, point);
    return sum;
}

}  // namespace tomomesh::membranes
