#include "tomomesh/membranes/grouping/bodies.hpp"

#include <set>

#include "tomomesh/membranes/grouping/joining.hpp"
#include "tomomesh/membranes/grouping/nesting.hpp"
#include "tomomesh/membranes/sampling/contraction.hpp"

namespace tomomesh::membranes {
namespace {

/// With less of its wall seen, a body is a chance alignment of scraps.
constexpr double least_seen_share = 0.1;

/// A group that fills less of a seed's view may lie beyond a gap in its compartment's wall.
constexpr double least_view_share = 0.05;

/// Decides which groups are bodies. Each membrane has a body on at most one side, unless it is the
/// wall between two bodies that are pressed together.
class BodyFinder {
public:
    BodyFinder(const MidSurface& mid, const std::vector<Seed>& seeds, const ClosingBox& box,
               Memo& memo, Progress& progress)
        : box_(box),
          memo_(memo),
          progress_(progress),
          has_kinds_(labels_name_kinds(mid)),
          groups_(mid, memo, progress) {
        std::map<std::uint32_t, std::size_t> claims;
        for (std::size_t i = 0; i < seeds.size(); ++i) {
            const auto namesake =
                std::ranges::find(seeds, seeds[i].name, &Seed::name) - seeds.begin();
            if (const auto side = group_round(seeds[i].position, groups_in_view(seeds[i].position)))
                claims[*side] = seeds[i].name.empty() ? i : static_cast<std::size_t>(namesake);
        }
        join_by_bending(groups_, has_kinds_, claims, memo, progress);
    }

    void bar_space_at(const Vec3& point) {
        for (const auto& [group, share] : groups_.view_from(point)) {
            if (winding_at(group, point) > 0.25) barred_.insert(group);
        }
    }

    void take_surrounding_groups() {
        for (const std::uint32_t group : groups_.all()) {
            if (groups_[group].moments.surrounds_something()) bodies_[group] = {};
        }
    }

    /// In a stack, the sheet that has most open space behind it bounds a lumen. Its partner then
    /// has none behind it either, and so on inwards.
    void take_slits(bool of_two_kinds) {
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

    /// The seed takes the group that winds most round it, and the free ones of that kind in view.
    /// It also joins the body of an earlier seed of its name, if it sees that.
    void take_seed(const Seed& seed) {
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

    /// Sheets that run along a body's wall, inside or outside, are the other half of a double
    /// membrane, if they are a fair part of one.
    void take_partners() {
        std::multimap<double, std::uint32_t, std::greater<>> by_radius;
        for (const auto& [body, found] : bodies_) {
            double radius = groups_[body].moments.radius();
            for (const Vec3& seed : found.seeds)
                radius =
                    std::max(radius, distance(seed, groups_.wall(body)->nearest(seed).position));
            if (!is_slit(body)) by_radius.emplace(radius, body);
        }
        for (const auto& [radius, body] : by_radius) {
            if (!bodies_.contains(body) || partners_.contains(body)) continue;
            take_inner_partner(body, radius);
            take_outer_partner(body, radius);
        }
        for (const auto& [body, found] : std::map(bodies_)) {
            if (bodies_.contains(body)) take_loose_folds(body);
        }
        std::erase_if(bodies_, [&](const auto& row) {
            return row.second.seeds.empty() && is_pocket(row.first);
        });
    }

    /// The body is on the side of the membrane that has less of the other membranes in view.
    void take_dividers() {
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
            // A strip along rims that lie further from the box would be larger than the sheet
            // itself.
            if (crowd(group) > crowd(groups_.back_of(group)) ||
                2 * quantile(depths, 0.75) > std::sqrt(groups_[group].moments.area))
                continue;
            if (completed(group, {.is_open = true}).wall->seen_share > 0.5)
                bodies_[group] = {.is_open = true};
        }
    }

    std::vector<Body> complete_all() {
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

private:
    std::vector<std::uint32_t> groups_in_view(const Vec3& point) const {
        const std::map<std::uint32_t, double> shares = groups_.view_from(point);
        double all = 0;
        for (const auto& [group, share] : shares) all += share;
        std::vector<std::uint32_t> view;
        for (const auto& [group, share] : shares) {
            if (share >= least_view_share * all) view.push_back(group);
        }
        return view;
    }

    /// The group in view that winds most round a point; the outside of a body only if no other
    /// does.
    std::optional<std::uint32_t> group_round(const Vec3& point,
                                             std::vector<std::uint32_t> view) const {
        std::erase_if(view, [&](std::uint32_t group) { return winding_at(group, point) <= 0; });
        if (view.empty()) return {};
        return std::ranges::max(view, {}, [&](std::uint32_t group) {
            const bool is_outside = !bodies_.contains(group) && has_body_behind(group);
            return std::pair{!is_outside, winding_at(group, point)};
        });
    }

    /// The groups that one faces across the gap of a double membrane, with over this share of their
    /// area. The one that it faces most comes first.
    std::vector<std::uint32_t> faced_by(std::uint32_t group, double radius, double share) const {
        std::vector<std::uint32_t> faced;
        for (const auto& [other, relation] : groups_[group].relations) {
            if (other != group && relation.facing > share * groups_[other].moments.area &&
                relation.gap() < widest_gap * radius)
                faced.push_back(other);
        }
        std::ranges::stable_sort(faced, std::greater{}, [&](std::uint32_t other) {
            return groups_[group].to(other).facing;
        });
        return faced;
    }

    void make_partner(const std::vector<std::uint32_t>& sheets, double facing, std::uint32_t of) {
        if (facing < least_seen_share * groups_[of].moments.area) return;
        const std::uint32_t joined = join_all(sheets);
        bodies_[joined].is_open = !groups_[joined].moments.surrounds_something();
        partners_[joined] = of;
    }

    /// Much of an inner membrane is cristae, so a part of it may look like a body of its own.
    void take_inner_partner(std::uint32_t body, double radius) {
        std::vector<std::uint32_t> sheets;
        double facing = 0;
        for (const std::uint32_t other : faced_by(body, radius, 0)) {
            const double area = groups_[body].to(other).facing;
            const std::uint32_t sheet = groups_.back_of(other);
            const bool is_large = area > least_seen_share * groups_[body].moments.area;
            if (bodies_.contains(other) ||
                !(is_large || (is_free(other) && area > along_share * groups_[other].moments.area)))
                continue;
            if (std::ranges::count(sheets, other) > 0) continue;  // its other side is taken
            sheets.push_back(sheet);
            facing += area;
        }
        make_partner(sheets, facing, body);
    }

    /// An outer membrane that mostly turns away from the body belongs to another.
    void take_outer_partner(std::uint32_t body, double radius) {
        std::vector<std::uint32_t> sheets;
        double facing = 0;
        const std::uint32_t back = groups_.back_of(body);
        for (const std::uint32_t other : faced_by(back, radius, 1 - along_share)) {
            if (!is_free(other) || is_fold_of(body, other)) continue;
            sheets.push_back(other);
            facing += groups_[back].to(other).facing;
        }
        make_partner(sheets, facing, body);
    }

    /// Whether a sheet has a body's outside before it and its inside behind it, as one wall of a
    /// crista has.
    bool is_fold_of(std::uint32_t body, std::uint32_t sheet) const {
        const Group& back = groups_[groups_.back_of(sheet)];
        return groups_.facing_back(sheet, body) > along_share * back.moments.area &&
               back.to(body).viewing > along_share * back.moments.area;
    }

    /// Whether nearly all of a group's back looks into one larger body. It is then a pocket in that
    /// body's wall, such as a crista, and part of the space outside it.
    bool is_pocket(std::uint32_t group) const {
        const std::uint32_t back = groups_.back_of(group);
        const double area = groups_[group].moments.area;
        return bodies_.contains(back) && groups_[back].moments.area > area &&
               groups_[group].to(back).backing > (1 - along_share) * area;
    }

    void take_loose_folds(std::uint32_t body) {
        std::vector<std::uint32_t> sheets{body};
        for (const auto& [other, relation] : groups_[body].relations) {
            if (relation.viewing > 0 && is_free(other) && is_same_kind(body, other) &&
                is_fold_of(body, groups_.back_of(other)))
                sheets.push_back(other);
        }
        join_all(sheets);
    }

    /// Joins groups, and keeps what is known of any that were bodies.
    std::uint32_t join_all(const std::vector<std::uint32_t>& sheets) {
        std::uint32_t joined = sheets.front();
        for (const std::uint32_t sheet : sheets) joined = groups_.join(joined, sheet);
        for (const std::uint32_t sheet : sheets) {
            if (sheet == joined || !bodies_.contains(sheet)) continue;
            const Body gone = bodies_.extract(sheet).mapped();
            Body& kept = bodies_.try_emplace(joined, Body{.is_open = gone.is_open}).first->second;
            kept.seeds.insert(kept.seeds.end(), gone.seeds.begin(), gone.seeds.end());
            if (partners_.contains(sheet)) partners_[joined] = partners_.extract(sheet).mapped();
            if (slits_.erase(sheet) > 0) slits_.insert(joined);
        }
        return joined;
    }

    /// A cisterna whose rim was seen in part is a slit too. A long tube is as slender, but a tilt
    /// series leaves it at most two thirds of its wall.
    bool is_slit(std::uint32_t group) const {
        const Relation across = groups_[group].to(group);
        const double area = groups_[group].moments.area;
        if (across.facing == 0 || partners_.contains(group)) return false;
        return slits_.contains(group) ||
               (2 * across.facing > area && 2 * across.gap() < widest_gap * std::sqrt(area) &&
                winding_in_slit(*groups_.wall(group), across.gap()) > 2.0 / 3);
    }

    bool is_round_body(std::uint32_t group) const {
        return bodies_.contains(group) && !partners_.contains(group) &&
               groups_[group].moments.surrounds_something() && !is_slit(group);
    }

    /// Takes from a body the sites that it seems to share with a neighbour, but that are only that
    /// one's.
    void leave_to_neighbour(std::uint32_t neighbour, Body& body) const {
        const std::shared_ptr<const SeenWall> other = groups_.wall(neighbour);
        body.seen = memo_.get(body.key.add(groups_[neighbour].key), [&] {
            std::vector<MidSample> sites = body.seen->sites;
            std::erase_if(sites, [&](const MidSample& site) {
                const MidSample& same = other->nearest(site.position);
                return same.position == site.position &&
                       body.seen->moments.stand_off(site) <
                           least_stand_off * other->moments.stand_off(same);
            });
            return SeenWall(2 * sites.size() > body.seen->sites.size() ? sites : body.seen->sites);
        });
    }

    Body completed(std::uint32_t group, Body body) const {
        body.seen = groups_.wall(group);
        body.key = groups_[group].key;
        for (const auto& [other, relation] : groups_[group].relations) {
            if (relation.backing > 0 && other != group && is_round_body(group) &&
                is_round_body(other))
                leave_to_neighbour(other, body);
        }
        body.label = groups_[group].label();
        if (is_slit(group)) body.slit_gap = groups_[group].to(group).gap();
        complete_body(body, {}, box_, memo_, progress_);
        return body;
    }

    bool has_body_behind(std::uint32_t group) const {
        return bodies_.contains(groups_.back_of(group));
    }

    bool is_free(std::uint32_t group) const {
        return groups_.of_side(group) == group && !bodies_.contains(group) &&
               !has_body_behind(group) && !barred_.contains(group);
    }

    bool is_same_kind(std::uint32_t a, std::uint32_t b) const {
        return !has_kinds_ || groups_[a].label() == groups_[b].label();
    }

    double winding_at(std::uint32_t group, const Vec3& point) const {
        double sum = 0;
        for (const MidSample& site : groups_.wall(group)->sites)
            sum += solid_angle_share(site.position, site.area * site.normal, point);
        return sum;
    }

    /// The free groups, clustered by the narrow gaps across which they face each other.
    std::vector<std::vector<std::uint32_t>> narrow_gaps(bool of_two_kinds) const {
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

    /// How much more open space than free membrane there is behind the most open sheet of a gap.
    double area_with_open_back(const std::vector<std::uint32_t>& gap) const {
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

    const ClosingBox& box_;
    Memo& memo_;
    Progress& progress_;
    bool has_kinds_;
    Groups groups_;
    std::map<std::uint32_t, Body> bodies_;  // by group
    std::map<std::uint32_t, std::uint32_t>
        partners_;  // for half of a double membrane, the half that it follows
    std::set<std::uint32_t> slits_;
    std::set<std::uint32_t> barred_;
    std::map<std::string, std::uint32_t> side_of_name_;
};

}  // namespace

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
