#include "tomomesh/membranes/grouping/groups.hpp"

#include <numeric>

#include "tomomesh/geometry/exact/delaunay.hpp"
#include "tomomesh/membranes/sampling/beam.hpp"

namespace tomomesh::membranes {
namespace {

/// The site as part of the wall of a body on one of its sides.
MidSample seen_from(MidSample site, std::uint32_t side) {
    if (site.front == side) site.normal = -site.normal;
    return site;
}

template <class Map, class Value>
auto key_of_largest(const Map& map, const Value& value) {
    return std::ranges::max_element(map, {}, [&](const auto& row) { return value(row.second); })
        ->first;
}

}  // namespace

RegionId Group::label() const {
    return key_of_largest(labels, std::identity{});
}

Groups::Groups(const MidSurface& mid, Memo& memo, const Progress& progress)
    : mid_(mid),
      memo_(memo),
      sites_of_side_(mid.sides.size()),
      groups_(mid.sides.size()),
      owners_(mid.sides.size()) {
    std::iota(owners_.begin(), owners_.end(), 0);
    for (const std::uint32_t side : owners_) groups_[side] = {{side}, mid.sides[side]};
    std::vector<Box> discs(mid.sites.size());
    for (std::uint32_t i = 0; i < mid.sites.size(); ++i) {
        const MidSample& site = mid.sites[i];
        if (site.front == site.back) continue;
        if (!site.is_rim()) discs[i] = Box{site.position, site.position}.padded(site_spacing);
        for (const auto& [side, other] :
             {std::pair{site.front, site.back}, {site.back, site.front}}) {
            sites_of_side_[side].push_back(i);
            groups_[side].moments.add(seen_from(site, side));
            groups_[side].labels[site.label] += site.area;
            relate(side, other, {.backing = site.area});
        }
    }
    discs_ = BoxTree(discs);
    relate_by_views(progress);
    relate_by_rims(progress);
}

void Groups::relate(std::uint32_t from, std::uint32_t to, const Relation& relation) {
    groups_[from].relations[to] += relation;
    groups_[to].relations.try_emplace(from);
}

std::optional<Groups::Hit> Groups::cast(const Vec3& start, const Vec3& direction) const {
    std::optional<Hit> first;
    double reach = Box::infinity;
    discs_.cast(start, direction, reach, [&](std::uint32_t i) {
        const MidSample& site = mid_.sites[i];
        const double cosine = dot(direction, site.normal);
        const double along = dot(site.position - start, site.normal) / cosine;
        // A nearer disc is part of the membrane on which the ray starts.
        if (!(along > site_spacing && along < reach) ||
            distance(start + along * direction, site.position) > site_spacing)
            return;
        reach = along;
        first = {cosine < 0 ? site.front : site.back, along, std::abs(cosine)};
    });
    return first;
}

void Groups::relate_by_views(const Progress& progress) {
    using View = std::tuple<std::uint32_t, std::uint32_t, Relation>;
    const auto look = [&](std::size_t i, std::vector<View>& views) {
        progress.check();
        const MidSample& site = mid_.sites[i];
        if (site.area == 0 || site.front == site.back) return;
        for (const std::uint32_t side : {site.front, site.back}) {
            const auto hit = cast(site.position, -seen_from(site, side).normal);
            if (!hit) continue;
            const double facing = hit->cosine > parallel_cosine ? site.area : 0;
            views.emplace_back(side, hit->side,
                               Relation{0, site.area, facing, facing * hit->distance});
        }
    };
    for (const auto& [from, to, relation] : parallel_collect<View>(mid_.sites.size(), look))
        relate(from, to, relation);
}

void Groups::relate_by_rims(const Progress& progress) {
    std::vector<MidSample> rims;
    std::ranges::copy_if(mid_.sites, std::back_inserter(rims), [](const MidSample& site) {
        return site.is_rim() && site.front != site.back;
    });
    const auto add_edge = [&](const MidSample& a, const MidSample& b) {
        if (a.front == b.front || a.front == b.back) return;
        const Vec3 along = normalized(b.position - a.position);
        // On a circle through both rims, each normal is the other's mirror image.
        const double cosine = dot(a.normal - 2 * dot(a.normal, along) * along, b.normal);
        if (dot(a.outward, along) <= 0 || dot(b.outward, along) >= 0 || std::abs(cosine) < 0.5)
            return;
        const Relation link{.rims = 1 / (distance(a.position, b.position) + site_spacing)};
        for (const auto& [from, to] : {std::pair{a.front, cosine > 0 ? b.front : b.back},
                                       {a.back, cosine > 0 ? b.back : b.front}}) {
            relate(from, to, link);
            relate(to, from, link);
        }
    };
    for (const TetIndices& cell : delaunay(positions_of(rims), progress).cells) {
        for (std::size_t i = 0; i < 4; ++i) {
            for (std::size_t j = 0; j < i; ++j) add_edge(rims[cell[i]], rims[cell[j]]);
        }
    }
}

std::vector<std::uint32_t> Groups::all() const {
    std::vector<std::uint32_t> found;
    for (std::uint32_t group = 0; group < groups_.size(); ++group) {
        if (groups_[group].moments.area >= speck_area) found.push_back(group);
    }
    return found;
}

std::uint32_t Groups::back_of(std::uint32_t group) const {
    return key_of_largest(groups_[group].relations, std::mem_fn(&Relation::backing));
}

double Groups::facing_back(std::uint32_t a, std::uint32_t b) const {
    double area = 0;
    for (const auto& [back, relation] : groups_[b].relations) {
        if (relation.backing > 0)
            area += groups_[a].to(back).facing * relation.backing / groups_[back].moments.area;
    }
    return area;
}

bool Groups::lie_back_to_back(std::uint32_t a, std::uint32_t b) const {
    return groups_[a].to(b).backing >
           along_share * std::min(groups_[a].moments.area, groups_[b].moments.area);
}

bool Groups::can_join(std::uint32_t a, std::uint32_t b) const {
    const double most = along_share * std::min(groups_[a].moments.area, groups_[b].moments.area);
    return a != b && !lie_back_to_back(a, b) &&
           std::max(facing_back(a, b), facing_back(b, a)) < most;
}

std::uint32_t Groups::join(std::uint32_t a, std::uint32_t b) {
    a = owners_[a];
    b = owners_[b];
    if (a == b) return a;
    if (groups_[a].relations.size() < groups_[b].relations.size()) std::swap(a, b);
    Group& kept = groups_[a];
    const Group gone = std::exchange(groups_[b], {});
    for (const std::uint32_t side : gone.sides) {
        kept.sides.push_back(side);
        owners_[side] = a;
    }
    // The keys are added, so that the result does not depend on the order of joining.
    kept.key.bits += gone.key.bits;
    kept.moments += gone.moments;
    for (const auto& [label, area] : gone.labels) kept.labels[label] += area;
    for (const auto& [other, relation] : gone.relations) {
        relate(a, other == b ? a : other, relation);
        if (other == b) continue;
        relate(other, a, groups_[other].to(b));
        groups_[other].relations.erase(b);
    }
    return a;
}

std::map<std::uint32_t, double> Groups::view_from(const Vec3& point) const {
    std::map<std::uint32_t, double> shares;
    const int rays = 1000;  // about 6 degrees apart
    for (const Vec3& direction : all_directions(rays)) {
        const auto hit = cast(point - site_spacing * direction, direction);
        if (hit && groups_[owners_[hit->side]].moments.area >= speck_area)
            shares[owners_[hit->side]] += 1.0 / rays;
    }
    return shares;
}

std::shared_ptr<const SeenWall> Groups::wall(std::uint32_t group) const {
    return memo_.get(Key("seen wall").add(groups_[group].key), [&] {
        std::vector<std::uint32_t> sides = groups_[group].sides;
        std::ranges::sort(sides, {}, [&](std::uint32_t side) { return mid_.sides[side].bits; });
        std::vector<MidSample> sites;
        for (const std::uint32_t side : sides) {
            for (const std::uint32_t i : sites_of_side_[side])
                sites.push_back(seen_from(mid_.sites[i], side));
        }
        return SeenWall(std::move(sites));
    });
}

}  // namespace tomomesh::membranes
