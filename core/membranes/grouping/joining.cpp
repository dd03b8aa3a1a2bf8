#include "tomomesh/membranes/grouping/joining.hpp"

#include <set>

#include "tomomesh/membranes/bending/join_cost.hpp"

namespace tomomesh::membranes {
namespace {

/// For each group, joins are tried with this many of the groups that it sees most of, and with as
/// many of the groups that its rims head for.
constexpr std::size_t partners_tried = 2;

/// The cost of joining membranes of two kinds. It is just under 1, so they are joined only if one
/// plainly runs on into the other.
constexpr double kind_cost = 0.9;

/// The cost of joining two groups that do not see each other. The same cost is added if each group
/// is already closed all round. Neighbours in a crowd pay both.
constexpr double doubt_cost = 0.4;

/// Two opposite sheets may be joined only if their radii add up to this share of their distance.
/// For the two strips that a tilt series leaves of a tube, the share is a fifth.
constexpr double least_hollowness = 0.06;

struct Join {
    double cost = 0;
    std::uint32_t first = 0;
    std::uint32_t second = 0;

    friend auto operator<=>(const Join&, const Join&) = default;
};

/// Two membranes can be joined on either of their sides. Only the join round the hollow side is
/// tried.
bool is_hollow(const Group& a, const Group& b) {
    WallMoments both = a.moments;
    return (both += b.moments).radius() >= 0;
}

/// The share of one group's area that looks at the other group, whichever way round it is larger.
double share_in_view(const Groups& groups, std::uint32_t a, std::uint32_t b) {
    return std::max(groups[a].to(b).viewing / groups[a].moments.area,
                    groups[b].to(a).viewing / groups[b].moments.area);
}

/// The groups that run along a group's back, at a distance below `within`.
std::vector<std::uint32_t> linings_of(const Groups& groups, std::uint32_t group, double within) {
    const Group& back = groups[groups.back_of(group)];
    std::vector<std::uint32_t> linings;
    for (const auto& [other, relation] : back.relations) {
        if (relation.facing > along_share * back.moments.area && relation.gap() < within)
            linings.push_back(other);
    }
    return linings;
}

bool is_lined_by_other_kind(const Groups& groups, std::uint32_t group, double within) {
    return std::ranges::any_of(linings_of(groups, group, within), [&](std::uint32_t lining) {
        return groups[lining].label() != groups[groups.back_of(group)].label();
    });
}

/// Whether just one of two groups is an inner layer, that is, lies within the hollow side of a
/// sheet that runs along it.
bool are_of_different_layers(const Groups& groups, std::uint32_t a, std::uint32_t b) {
    const double within = distance(groups[a].moments.centre(), groups[b].moments.centre()) / 2;
    const auto is_inner = [&](std::uint32_t group) {
        return std::ranges::any_of(linings_of(groups, group, within), [&](std::uint32_t lining) {
            return groups[lining].moments.radius() > 0;
        });
    };
    return is_inner(a) != is_inner(b);
}

/// Whether two sheets are the inner halves of two double membranes, with a matrix between them. The
/// test of the radii rules out the outer halves of two neighbours, which bulge towards each other.
bool face_across_matrix(const Groups& groups, std::uint32_t a, std::uint32_t b) {
    const WallMoments& first = groups[a].moments;
    const WallMoments& second = groups[b].moments;
    const Relation across = groups[a].to(b);
    return across.facing > along_share * std::min(first.area, second.area) &&
           groups[a].label() == groups[b].label() &&
           first.radius() + second.radius() > -site_spacing &&
           is_lined_by_other_kind(groups, a, across.gap() / 2) &&
           is_lined_by_other_kind(groups, b, across.gap() / 2);
}

/// Whether two sheets could be parts of one hollow wall. Opposite sheets must curve towards each
/// other, or any gap between two flat sheets would count as a lumen.
bool may_close(const Groups& groups, std::uint32_t a, std::uint32_t b) {
    const WallMoments& first = groups[a].moments;
    const WallMoments& second = groups[b].moments;
    const double apart = distance(first.centre(), second.centre());
    // The outside of something that is closed already, such as a crista, is no part of a hollow
    // wall.
    for (const WallMoments& wall : {first, second}) {
        if (wall.radius() < 0 && wall.opening() < WallMoments::widest_opening) return false;
    }
    // Narrow slits are left to `take_slits`. No smooth wall closes them, and the coarse lattice of
    // `join_cost` would step over them.
    const Relation across = groups[a].to(b);
    if (across.facing > along_share * std::min(first.area, second.area) &&
        2 * across.gap() < widest_gap * std::sqrt(across.facing))
        return false;
    return dot(first.normal, second.normal) > -0.5 * first.area * second.area ||
           first.radius() + second.radius() > least_hollowness * apart ||
           face_across_matrix(groups, a, b);
}

std::vector<Join> joins_to_try(const Groups& groups) {
    const std::vector<std::uint32_t> all = groups.all();
    std::set<Join> joins;
    for (const std::uint32_t a : all) {
        for (const auto evidence : {&Relation::viewing, &Relation::rims}) {
            std::vector<std::pair<double, std::uint32_t>> ranked;
            for (const auto& [b, relation] : groups[a].relations) {
                if (relation.*evidence > 0 && b != a && std::ranges::binary_search(all, b))
                    ranked.emplace_back(relation.*evidence, b);
            }
            std::ranges::sort(ranked, std::greater{});
            std::size_t tried = 0;
            for (const auto& [amount, b] : ranked) {
                if (!groups.can_join(a, b) || !is_hollow(groups[a], groups[b]) ||
                    !may_close(groups, a, b))
                    continue;
                joins.insert({0, std::min(a, b), std::max(a, b)});
                if (++tried == partners_tried) break;
            }
        }
    }
    return {joins.begin(), joins.end()};
}

/// Makes each join that is the cheapest for both of its groups. The costs of their other joins are
/// then out of date. A scrap hardly changes a far larger group, so that group may take several
/// scraps in one round. Returns whether any join was made.
bool make_cheapest(const std::vector<Join>& joins, Groups& groups) {
    std::set<std::uint32_t> spoken_for;
    std::vector<Join> chosen;
    for (auto [cost, small, large] : joins) {
        if (cost >= 1) break;
        if (groups[small].moments.area > groups[large].moments.area) std::swap(small, large);
        const bool is_scrap = groups[small].moments.area < groups[large].moments.area / 10;
        if (!spoken_for.contains(small) && (is_scrap || !spoken_for.contains(large)))
            chosen.push_back({cost, small, large});
        spoken_for.insert({small, large});
    }
    bool has_joined = false;
    for (const auto& [cost, a, b] : chosen) {
        if (!groups.can_join(groups.of_side(a), groups.of_side(b))) continue;
        groups.join(a, b);
        has_joined = true;
    }
    return has_joined;
}

double doubt_about(const Groups& groups, std::uint32_t first, std::uint32_t second,
                   bool has_kinds) {
    const Group& a = groups[first];
    const Group& b = groups[second];
    const bool both_surround = a.moments.surrounds_something() && b.moments.surrounds_something();
    const double opening =
        std::min(a.moments.opening(), b.moments.opening()) / WallMoments::widest_opening;
    const double closed = 1 - opening * opening;
    // Two closed walls with the same centre are parts of one body, and not neighbours.
    const double apart = std::min(1.0, distance(a.moments.centre(), b.moments.centre()) /
                                           (a.moments.radius() + b.moments.radius()));
    const double unseen = std::max(0.0, 1 - 2 * share_in_view(groups, first, second));
    return doubt_cost * (both_surround ? apart * (unseen + closed) : unseen) +
           (has_kinds && a.label() != b.label() ? kind_cost : 0);
}

/// Joins the groups that lie almost wholly on the back of one group, so that each group has a
/// single back. The wall between two pressed bodies keeps a separate group on either side.
void join_backs(Groups& groups) {
    for (const std::uint32_t group : groups.all()) {
        std::vector<std::uint32_t> backs;
        for (const auto& [other, relation] : groups[group].relations) {
            const WallMoments& back = groups[other].moments;
            if (other != group && relation.backing > 0.9 * back.area && !back.surrounds_something())
                backs.push_back(other);
        }
        for (const std::uint32_t back : backs) groups.join(backs.front(), back);
    }
}

}  // namespace

bool labels_name_kinds(const MidSurface& mid) {
    std::set<RegionId> labels;
    for (const MidSample& site : mid.sites) labels.insert(site.label);
    return 2 * mid.pieces >= 3 * labels.size();
}

void join_by_bending(Groups& groups, bool labels_differ_in_kind,
                     const std::map<std::uint32_t, std::size_t>& claims, Memo& memo,
                     Progress& progress) {
    bool has_joined = true;
    while (has_joined) {
        std::map<std::uint32_t, std::size_t> owners;
        for (const auto& [side, owner] : claims) owners[groups.of_side(side)] = owner;
        std::vector<Join> joins = joins_to_try(groups);
        std::erase_if(joins, [&](const Join& join) {
            return owners.contains(join.first) && owners.contains(join.second) &&
                   owners[join.first] != owners[join.second];
        });
        const auto find_cost = [&](std::size_t i) {
            progress.check();
            auto& [cost, a, b] = joins[i];
            const auto [low, high] = std::minmax(groups[a].key.bits, groups[b].key.bits);
            const bool are_facing = share_in_view(groups, a, b) > along_share;
            cost = *memo.get(Key("join").add(low).add(high).add(are_facing), [&] {
                return join_cost(*groups.wall(joins[i].first), *groups.wall(joins[i].second),
                                 are_facing);
            });
            cost += doubt_about(groups, a, b, labels_differ_in_kind);
            // Across a wide gap, an outer membrane runs on into an inner one almost as smoothly as
            // into itself. A join between different layers therefore waits for the others.
            if (cost < 1 && are_of_different_layers(groups, a, b)) cost = (1 + cost) / 2;
            // A matrix is known from the labels, however its walls bend. It gets the highest cost
            // that is still accepted, so that smoother joins are made first.
            if (face_across_matrix(groups, a, b)) cost = std::min(cost, std::nextafter(1.0, 0.0));
        };
        parallel_for(joins.size(), find_cost, 1);
        std::ranges::sort(joins);
        has_joined = make_cheapest(joins, groups);
    }
    join_backs(groups);
}

}  // namespace tomomesh::membranes
