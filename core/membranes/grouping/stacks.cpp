// Slits, and the stacks of them that a Golgi apparatus has.

#include "tomomesh/membranes/grouping/body_finder.hpp"
#include "tomomesh/membranes/sampling/contraction.hpp"

namespace tomomesh::membranes {

void BodyFinder::take_slits(bool of_two_kinds) {
    std::vector<std::vector<std::uint32_t>> gaps = narrow_gaps(of_two_kinds);
    std::erase_if(gaps, [](const auto& gap) { return gap.size() < 2; });
    while (!gaps.empty()) {
        progress_.check();
        const auto best = std::ranges::max_element(
            gaps, {}, [&](const auto& gap) { return area_with_open_back(gap); });
        std::vector<std::uint32_t> gap = std::move(*best);
        gaps.erase(best);
        std::erase_if(gap, [&](std::uint32_t group) { return !is_free(group); });
        WallMoments all;
        for (const std::uint32_t group : gap) all += groups_[group].moments;
        if (gap.size() < 2 || all.radius() < site_spacing / 2) continue;
        const std::uint32_t joined = join_all(gap);
        bodies_[joined] = {};
        slits_.insert(joined);
    }
}

bool BodyFinder::is_slit(std::uint32_t group) const {
    const Relation across = groups_[group].to(group);
    const double area = groups_[group].moments.area;
    if (across.facing == 0 || partners_.contains(group)) return false;
    return slits_.contains(group) ||
           (2 * across.facing > area && 2 * across.gap() < widest_gap * std::sqrt(area) &&
            winding_in_slit(*groups_.wall(group), across.gap()) > 2.0 / 3);
}

std::vector<std::vector<std::uint32_t>> BodyFinder::narrow_gaps(bool of_two_kinds) const {
    std::vector<std::uint32_t> free = groups_.all();
    std::erase_if(free, [&](std::uint32_t group) { return !is_free(group); });
    EdgeContraction gaps(free.size());
    for (std::uint32_t i = 0; i < free.size(); ++i) {
        const Group& group = groups_[free[i]];
        for (const auto& [other, relation] : group.relations) {
            const auto found = std::ranges::lower_bound(free, other);
            if (found == free.end() || *found != other || other == free[i]) continue;
            const auto j = static_cast<std::uint32_t>(found - free.begin());
            if (!groups_.can_join(free[i], other)) {
                gaps.link(i, j, -group.moments.area);
            } else if (relation.facing > along_share * std::min(group.moments.area,
                                                                groups_[other].moments.area) &&
                       relation.gap() < widest_gap * std::sqrt(relation.facing) &&
                       (of_two_kinds || is_same_kind(free[i], other))) {
                gaps.link(i, j, relation.facing);
            }
        }
    }
    std::uint32_t count = 0;
    const std::vector<std::uint32_t> numbers = gaps.contract(count);
    std::vector<std::vector<std::uint32_t>> clusters(count);
    for (std::size_t i = 0; i < free.size(); ++i) clusters[numbers[i]].push_back(free[i]);
    return clusters;
}

double BodyFinder::area_with_open_back(const std::vector<std::uint32_t>& gap) const {
    double most = -Box::infinity;
    for (const std::uint32_t group : gap) {
        if (!is_free(group)) continue;
        const Group& back = groups_[groups_.back_of(group)];
        double open = back.moments.area;
        for (const auto& [other, relation] : back.relations) {
            if (relation.facing > 0 && is_free(other)) open -= 2 * relation.facing;
        }
        most = std::max(most, open);
    }
    return most;
}

}  // namespace tomomesh::membranes
