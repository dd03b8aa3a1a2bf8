#include "tomomesh/membranes/grouping/bodies.hpp"

#include "tomomesh/membranes/grouping/body_finder.hpp"
#include "tomomesh/membranes/grouping/joining.hpp"
#include "tomomesh/membranes/grouping/nesting.hpp"

namespace tomomesh::membranes {
namespace {

/// Two measures of how well a site fits into a body's wall. Both are low for a site that lies on
/// the outside of a neighbour.
struct Enclosure {
    double stand_off = 0;
    double winding = 0;  // of the body's seen wall, at the site

    bool is_far_below(const Enclosure& other) const {
        return stand_off < least_stand_off * other.stand_off ||
               winding < least_stand_off * other.winding;
    }
};

}  // namespace

BodyFinder::BodyFinder(const MidSurface& mid, const std::vector<Seed>& seeds, const ClosingBox& box,
                       Memo& memo, Progress& progress)
    : box_(box),
      memo_(memo),
      progress_(progress),
      has_kinds_(labels_name_kinds(mid)),
      groups_(mid, memo, progress) {
    std::map<std::uint32_t, std::size_t> claims;
    for (std::size_t i = 0; i < seeds.size(); ++i) {
        const auto namesake = std::ranges::find(seeds, seeds[i].name, &Seed::name) - seeds.begin();
        if (const auto side = group_round(seeds[i].position, groups_in_view(seeds[i].position)))
            claims[*side] = seeds[i].name.empty() ? i : static_cast<std::size_t>(namesake);
    }
    join_by_bending(groups_, has_kinds_, claims, memo, progress);
}

void BodyFinder::take_surrounding_groups() {
    for (const std::uint32_t group : groups_.all()) {
        if (groups_[group].moments.surrounds_something()) bodies_[group] = {};
    }
}

void BodyFinder::take_dividers() {
    for (const std::uint32_t group : groups_.all()) {
        if (box_.solid.sides.empty() || !is_free(group)) continue;
        const auto crowd = [&](std::uint32_t side) {
            double area = 0;
            for (const auto& [other, relation] : groups_[side].relations)
                area += other == side ? 0 : relation.viewing;
            return std::pair{area, -groups_[side].moments.radius()};
        };
        std::vector<double> depths{0};
        for (const MidSample& site : groups_.wall(group)->sites) {
            if (site.is_rim()) depths.push_back(-box_.solid.excess(site.position));
        }
        // A sheet whose rims lie far from the box is skipped, because the wall that joins it to the
        // box would be larger than the sheet itself.
        if (crowd(group) > crowd(groups_.back_of(group)) ||
            2 * quantile(depths, 0.75) > std::sqrt(groups_[group].moments.area))
            continue;
        if (completed(group, {.is_open = true}).wall->seen_share > 0.5)
            bodies_[group] = {.is_open = true};
    }
}

std::vector<Body> BodyFinder::complete_all() {
    std::vector<std::uint32_t> leaders;
    for (const auto& [group, body] : bodies_) {
        if (!partners_.contains(group)) leaders.push_back(group);
    }
    parallel_for(
        leaders.size(),
        [&](std::size_t i) {
            bodies_.at(leaders[i]) = completed(leaders[i], bodies_.at(leaders[i]));
        },
        1);
    for (const auto& [group, leader] : partners_) {
        if (!bodies_.contains(group)) continue;
        if (const auto found = bodies_.find(groups_.of_side(leader)); found != bodies_.end())
            bodies_[group].partner = found->second.wall;
        bodies_[group] = completed(group, bodies_[group]);
    }
    std::vector<Body> bodies;
    for (const auto& [group, body] : bodies_) {
        const bool is_likely =
            !body.seeds.empty() || body.partner || body.wall->seen_share >= least_seen_share;
        if (is_likely && body.wall->moments.area > 0) bodies.push_back(body);
    }
    return bodies;
}

std::uint32_t BodyFinder::join_all(const std::vector<std::uint32_t>& sheets) {
    std::uint32_t joined = sheets.front();
    for (const std::uint32_t sheet : sheets) {
        if (!groups_.lie_back_to_back(joined, groups_.of_side(sheet)))
            joined = groups_.join(joined, sheet);
    }
    for (const std::uint32_t sheet : sheets) {
        if (sheet == joined || groups_.of_side(sheet) != joined || !bodies_.contains(sheet))
            continue;
        const Body gone = bodies_.extract(sheet).mapped();
        Body& kept = bodies_.try_emplace(joined, Body{.is_open = gone.is_open}).first->second;
        kept.seeds.insert(kept.seeds.end(), gone.seeds.begin(), gone.seeds.end());
        if (partners_.contains(sheet)) partners_[joined] = partners_.extract(sheet).mapped();
        if (slits_.erase(sheet) > 0) slits_.insert(joined);
    }
    return joined;
}

bool BodyFinder::is_round_body(std::uint32_t group) const {
    return bodies_.contains(group) && !partners_.contains(group) &&
           groups_[group].moments.surrounds_something() && !is_slit(group);
}

void BodyFinder::leave_to_neighbour(std::uint32_t neighbour, Body& body) const {
    const std::shared_ptr<const SeenWall> other = groups_.wall(neighbour);
    body.seen = memo_.get(body.key.add(groups_[neighbour].key), [&] {
        const WindingNumber own_winding(body.seen->sites);
        const WindingNumber other_winding(other->sites);
        std::vector<MidSample> sites;
        for (MidSample site : body.seen->sites) {
            const MidSample& same = other->nearest(site.position);
            if (same.position == site.position) {
                const Enclosure own{body.seen->moments.stand_off(site), own_winding(site.position)};
                const Enclosure theirs{other->moments.stand_off(same),
                                       other_winding(site.position)};
                if (own.is_far_below(theirs)) continue;
                site.is_pressed = !theirs.is_far_below(own);
            }
            sites.push_back(site);
        }
        return SeenWall(2 * sites.size() > body.seen->sites.size() ? sites : body.seen->sites);
    });
}

Body BodyFinder::completed(std::uint32_t group, Body body) const {
    body.seen = groups_.wall(group);
    body.key = groups_[group].key;
    for (const auto& [other, relation] : groups_[group].relations) {
        if (relation.backing > 0 && other != group && is_round_body(group) && is_round_body(other))
            leave_to_neighbour(other, body);
    }
    body.label = groups_[group].label();
    if (is_slit(group)) body.slit_gap = groups_[group].to(group).gap();
    complete_body(body, {}, box_, memo_, progress_);
    return body;
}

bool BodyFinder::has_body_behind(std::uint32_t group) const {
    return bodies_.contains(groups_.back_of(group));
}

bool BodyFinder::is_free(std::uint32_t group) const {
    return groups_.of_side(group) == group && !bodies_.contains(group) && !has_body_behind(group) &&
           !barred_.contains(group);
}

bool BodyFinder::is_same_kind(std::uint32_t a, std::uint32_t b) const {
    return !has_kinds_ || groups_[a].label() == groups_[b].label();
}

std::vector<Body> find_bodies(const MidSurface& mid, const std::vector<Seed>& seeds,
                              const ClosingBox& box, Memo& memo, Progress& progress) {
    BodyFinder finder(mid, seeds, box, memo, progress);
    for (const Seed& seed : seeds) {
        if (seed.is_outside) finder.bar_space_at(seed.position);
    }
    finder.take_surrounding_groups();
    finder.take_partners();
    finder.take_slits(false);
    for (const Seed& seed : seeds) {
        if (!seed.is_outside) finder.take_seed(seed);
    }
    finder.take_partners();
    finder.take_slits(false);
    finder.take_slits(true);
    finder.take_dividers();
    std::vector<Body> bodies = finder.complete_all();
    nest_bodies(bodies, box, memo, progress);
    return bodies;
}

}  // namespace tomomesh::membranes
