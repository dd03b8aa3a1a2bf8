#include "tomomesh/modelling/objects.hpp"

#include <fmt/core.h>

#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/model/legend_adder.hpp"
#include "tomomesh/modelling/overlay.hpp"
#include "tomomesh/modelling/shells.hpp"

namespace tomomesh::modelling {
namespace {

/// The region that most of the body's wall lies in.
RegionId host_of(const Surface& surface, const TriangleList& walls) {
    constexpr std::size_t samples = 31;  // enough for a majority
    std::vector<Vec3> points;
    for (std::size_t i = 0; i < walls.size(); i += walls.size() / samples + 1)
        points.push_back(centroid(walls.points_of(i)));
    const std::vector<RegionId> regions = regions_at(surface, points);
    return std::ranges::max(regions, {},
                            [&](RegionId id) { return std::ranges::count(regions, id); });
}

/// A triangle of the surface that these walls cross or touch, and where.
std::optional<std::pair<Triangle, Vec3>> find_collision(const Surface& surface,
                                                        const TriangleList& walls) {
    Box box;
    for (const Vec3& p : walls.points) box.add(p);
    const BoxTree tree = index_triangles(walls.points, walls.triangles);
    for (const Triangle t :
         triangles_where(surface, [&](const Box& b) { return box.overlaps(b); })) {
        const TrianglePoints own = surface.points(t);
        std::optional<Vec3> place;
        tree.any(bounds(own), [&](std::uint32_t i) {
            if (triangles_cross({0, 1, 2}, own, {3, 4, 5}, walls.points_of(i)))
                place = crossing_point(own, walls.points_of(i));
            return place.has_value();
        });
        if (place) return std::pair{t, *place};
    }
    return {};
}

RegionId largest_region(const TriangleList& walls) {
    std::map<RegionId, Box> boxes;
    for (std::size_t i = 0; i < walls.size(); ++i) {
        for (const RegionId id : {walls.walls[i].front, walls.walls[i].back}) {
            if (id != outside) boxes[id].add(bounds(walls.points_of(i)));
        }
    }
    return std::ranges::max_element(boxes, {},
                                    [](const auto& row) { return row.second.diagonal(); })
        ->first;
}

/// The volume of each region with its contents, found when it is first asked for.
class BodyVolumes {
public:
    BodyVolumes(const Surface& surface, const Legend& legend) : layout_(surface, legend) {}

    double operator()(RegionId id) {
        const auto [known, is_new] = volumes_.try_emplace(id);
        if (is_new) known->second = layout_.body_volume(id);
        return known->second;
    }

private:
    Layout layout_;
    std::map<RegionId, double> volumes_;
};

}  // namespace

Regions Body::regions() const {
    Regions all;
    for (const Wall& wall : walls.walls) all.insert({wall.front, wall.back});
    all.erase(outside);
    return all;
}

Vec3 Body::centre() const {
    const Vec3 apex = walls.points.front();
    double volume = 0;
    Vec3 moment;
    for (std::size_t i = 0; i < walls.size(); ++i) {
        const auto [a, b, c] = walls.points_of(i);
        const Wall& wall = walls.walls[i];
        const int sign = (wall.back != outside ? 1 : 0) - (wall.front != outside ? 1 : 0);
        const TetPoints cone{Vec3{}, a - apex, b - apex, c - apex};
        volume += sign * signed_volume(cone);
        moment += sign * signed_volume(cone) * centroid(cone);
    }
    return volume != 0 ? apex + moment / volume : apex;
}

void Body::move(const Motion& motion) {
    for (Vec3& p : walls.points) p = motion(p);
}

Body copy_body(const Surface& surface, const Legend& legend, const Layout& layout,
               const Regions& regions) {
    std::map<RegionId, RegionId> numbers;
    for (const RegionId id : regions) {
        for (const RegionId within : layout.with_contents({id})) {
            if (!regions.contains(within)) numbers[within] = id;
        }
    }
    for (const RegionId id : regions) numbers[id] = id;
    const auto number_of = [&](RegionId id) {
        return numbers.contains(id) ? numbers[id] : outside;
    };
    Body body{{}, legend};
    std::map<Vertex, std::uint32_t> points;
    for (const Triangle t : surface.all<3>()) {
        const Wall& old = surface.wall(t);
        if (!regions.contains(old.front) && !regions.contains(old.back)) continue;
        const Wall wall{number_of(old.front), number_of(old.back), old.marker};
        if (wall.front == wall.back && old.front != old.back) continue;
        TriangleIndices corners{};
        for (std::size_t k = 0; const Vertex v : surface.corners(t)) {
            const auto [point, is_new] = points.try_emplace(v);
            if (is_new) point->second = body.walls.add_point(surface.position(v));
            corners[k++] = point->second;
        }
        body.walls.add(corners, wall);
    }
    return body;
}

void remove_regions(Surface& surface, const Layout& layout, const Regions& regions) {
    // Bodies that lie apart may each be surrounded by another region.
    std::vector<Regions> groups;
    for (const RegionId id : regions) groups.push_back({id});
    for (const auto& [wall, patch] : layout.patches()) {
        const auto group_of = [&](RegionId id) {
            return std::ranges::find_if(groups, [&](const Regions& g) { return g.contains(id); });
        };
        if (!regions.contains(wall.front) || !regions.contains(wall.back)) continue;
        const auto a = group_of(wall.front);
        const auto b = group_of(wall.back);
        if (a == b) continue;
        a->merge(*b);
        groups.erase(b);
    }
    std::map<RegionId, RegionId> receivers;
    for (const Regions& group : groups) {
        const RegionId receiver = layout.surrounding(group);
        for (const RegionId id : group) receivers[id] = receiver;
    }
    // The voids and sheets inside a body are removed with it.
    std::vector<Triangle> gone;
    for (const Shell& shell : shells_of(surface, regions)) {
        const auto is_void = [&](const Side& side) { return side.beyond(surface) == outside; };
        if (shell.volume > 0 || !std::ranges::all_of(shell.sides, is_void)) continue;
        for (const Side& side : shell.sides) gone.push_back(side.triangle);
    }
    for (const Triangle t : surface.all<3>()) {
        const Wall& wall = surface.wall(t);
        if (wall.front == wall.back && regions.contains(wall.back)) gone.push_back(t);
    }
    for (const Triangle t : gone) surface.prune<1>(t);
    replace_regions(surface, receivers);
}

void enter_body(Body& body, Legend& legend, const std::string& name) {
    std::set<std::string> taken;
    for (const auto& row : legend.regions) taken.insert(legend.region_name(row.first));
    const RegionId largest = largest_region(body.walls);
    LegendAdder adder(legend.regions);
    std::map<RegionId, RegionId> regions{{outside, outside}};
    for (const RegionId id : body.regions()) {
        Region region = body.legend.regions[id];
        const bool is_named = id == largest && !name.empty();
        const std::string stem = is_named ? name : body.legend.region_name(id);
        region.name = stem;
        for (int number = 2; taken.contains(region.name); ++number)
            region.name = fmt::format("{}_{}", stem, number);
        taken.insert(region.name);
        if (is_named) region.object = name;
        region.keeps_number = false;
        regions[id] = adder.add(region);
    }
    std::map<MarkerId, MarkerId> markers{{unmarked, unmarked}};
    for (Wall& wall : body.walls.walls) {
        const auto [number, is_new] = markers.try_emplace(wall.marker, unmarked);
        if (const Marker& marker = body.legend.markers[wall.marker];
            is_new && marker.kind != MarkerKind::wall) {
            const auto same = std::ranges::find_if(legend.markers, [&](const auto& row) {
                return row.second.name == marker.name && row.second.kind == marker.kind;
            });
            number->second = same != legend.markers.end() ? same->first : legend.add(marker);
        }
        wall = {regions[wall.front], regions[wall.back], number->second};
    }
    body.legend = {};
}

bool runs_into_wall(const Surface& surface, const Body& body) {
    return find_collision(surface, body.walls).has_value();
}

std::vector<Finding> insert_body(Surface& surface, const Legend& legend, const Body& body,
                                 Overlap overlap, Progress& progress) {
    progress.begin("Placing");
    const auto collision = find_collision(surface, body.walls);
    const RegionId host = collision ? host_of(surface, body.walls) : outside;
    std::vector<Finding> findings;
    if (collision) {
        const auto& [triangle, place] = *collision;
        const std::string own = legend.region_name(largest_region(body.walls));
        const std::string other =
            legend.region_name(Layout(surface, legend).inner_of(surface.wall(triangle)));
        if (overlap == Overlap::refuse) {
            throw InputError(fmt::format("{} would run into the wall of {} at {}. Keep them apart, "
                                         "or give --overlap smaller, take or yield to resolve it.",
                                         own, other, to_string(place)),
                             place);
        }
        findings.push_back(
            {"overlap_resolved", fmt::format("cut {} where it meets {}", own, other), 1, place});
    }
    BodyVolumes old_volumes(surface, legend);
    BodyVolumes new_volumes(build_surface(body.walls), legend);
    const auto takes = [&](const Space& space) {
        constexpr double volume_rounding = 1e-9;  // if the volumes are equal, the old body wins
        if (collision && overlap != Overlap::smaller)
            return overlap == Overlap::take || space.scene == host;
        return new_volumes(space.tool) < (1 - volume_rounding) * old_volumes(space.scene);
    };
    const Tool tool{body.walls, [&](const Space& space) {
                        return space.tool != outside && takes(space) ? space.tool : space.scene;
                    }};
    for (Finding& finding : apply_tool(surface, tool, progress))
        findings.push_back(std::move(finding));
    return findings;
}

std::vector<Finding> unite(Surface& surface, RegionId region, const TriangleList& solid,
                           Progress& progress) {
    progress.begin("Joining");
    const auto owner = [&](const Space& space) {
        return space.tool != outside ? region : space.scene;
    };
    return apply_tool(surface, {solid, owner}, progress);
}

std::vector<Finding> subtract(Surface& surface, const Regions& regions, const TriangleList& solid,
                              RegionId receiver, Progress& progress) {
    progress.begin("Subtracting");
    const auto owner = [&](const Space& space) {
        return space.tool != outside && regions.contains(space.scene) ? receiver : space.scene;
    };
    return apply_tool(surface, {solid, owner}, progress);
}

}  // namespace tomomesh::modelling
