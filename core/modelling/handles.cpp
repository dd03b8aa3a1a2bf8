#include "tomomesh/modelling/handles.hpp"

#include <fmt/core.h>

#include "tomomesh/modelling/overlay.hpp"
#include "tomomesh/modelling/solids.hpp"

namespace tomomesh::modelling {
namespace {

bool share_a_point(const EdgeLoop& a, const EdgeLoop& b) {
    const std::set<Vec3, ByPosition> points(a.points.begin(), a.points.end());
    return std::ranges::any_of(b.points, [&](const Vec3& p) { return points.contains(p); });
}

/// The two loops of one handle cross, so each loop is paired with the shortest loop of the other
/// kind that meets it. The shortest loops are paired first.
void pair_loops(RegionId region, ShellLoops loops, std::vector<Flaw>& flaws) {
    for (std::size_t i = 0; i < loops.genus && !(loops.tunnels.empty() && loops.handles.empty());
         ++i) {
        const bool by_tunnel =
            loops.handles.empty() ||
            (!loops.tunnels.empty() && loops.tunnels[0].length <= loops.handles[0].length);
        std::vector<EdgeLoop>& own = by_tunnel ? loops.tunnels : loops.handles;
        std::vector<EdgeLoop>& others = by_tunnel ? loops.handles : loops.tunnels;
        Flaw& flaw = flaws.emplace_back(Flaw{region});
        (by_tunnel ? flaw.tunnel : flaw.handle) = own[0];
        const auto partner = std::ranges::find_if(
            others, [&](const EdgeLoop& other) { return share_a_point(own[0], other); });
        own.erase(own.begin());
        if (partner == others.end()) continue;
        (by_tunnel ? flaw.handle : flaw.tunnel) = *partner;
        others.erase(partner);
    }
}

Box box_of(const Surface& surface, const Shell& shell) {
    Box box;
    for (const Side& side : shell.sides) box.add(bounds(surface.points(side.triangle)));
    return box;
}

std::optional<Flaw> cavity_in(const Surface& surface, const Legend& legend, RegionId region,
                              const Shell& shell) {
    Flaw cavity{.region = region, .volume = -shell.volume, .box = box_of(surface, shell)};
    for (const Side& side : shell.sides) cavity.contents.insert(side.beyond(surface));
    const auto object_of = [&](RegionId id) {
        return legend.regions.contains(id) ? legend.regions.at(id).object : "";
    };
    const bool is_empty = std::ranges::all_of(cavity.contents, [&](RegionId id) {
        return object_of(id).empty() || object_of(id) == object_of(region);
    });
    return is_empty ? std::optional(cavity) : std::nullopt;
}

void fill_cavity(Surface& surface, const Flaw& cavity) {
    for (const Shell& shell : shells_of(surface, {cavity.region})) {
        const Box box = box_of(surface, shell);
        if (shell.volume > 0 || box.low != cavity.box.low || box.high != cavity.box.high) continue;
        // Everything within the cavity is removed too. The test is geometric, since a region inside
        // the cavity may also exist elsewhere, as the outside does.
        std::vector<Side> inside;
        std::set<Triangle> gone;
        for (const Side& side : shell.sides) {
            inside.push_back({side.triangle, !side.front});
            gone.insert(side.triangle);
        }
        const std::vector<Triangle> near =
            triangles_where(surface, [&](const Box& b) { return box.overlaps(b); });
        for (const Triangle t : triangles_within(surface, inside, near)) gone.insert(t);
        for (const Triangle t : gone) surface.prune<1>(t);
        return;
    }
}

/// The number of a region's shells, and their total genus.
std::pair<std::size_t, std::size_t> topology_of(const Surface& surface, RegionId region) {
    const std::vector<Shell> shells = shells_of(surface, {region});
    std::size_t genus = 0;
    for (const Shell& shell : shells) genus += genus_of(surface, {region}, shell);
    return {shells.size(), genus};
}

}  // namespace

std::vector<Flaw> find_flaws(const Surface& surface, const Legend& legend, const Regions& regions,
                             const Progress& progress) {
    std::vector<Flaw> flaws;
    std::map<RegionId, std::vector<Triangle>> walls;
    for (const Triangle t : surface.all<3>()) {
        for (const RegionId id : {surface.wall(t).front, surface.wall(t).back}) {
            if (regions.contains(id)) walls[id].push_back(t);
        }
    }
    for (const auto& [region, triangles] : walls) {
        progress.check();
        for (const Shell& shell : shells_of(surface, {region}, triangles)) {
            if (shell.volume > 0) {
                pair_loops(region, find_loops(surface, {region}, shell, progress), flaws);
            } else if (const auto cavity = cavity_in(surface, legend, region, shell)) {
                flaws.push_back(*cavity);
            }
        }
    }
    std::ranges::stable_sort(flaws, {}, [](const Flaw& flaw) {
        return std::pair(flaw.volume, flaw.shortest_loop().length);
    });
    return flaws;
}

std::string describe(const Flaw& flaw, const Legend& legend) {
    const std::string name = legend.region_name(flaw.region);
    if (flaw.is_cavity()) return fmt::format("a cavity in {} of volume {:.3g}", name, flaw.volume);
    std::string text = fmt::format("a handle of {}", name);
    if (!flaw.tunnel.points.empty())
        text += fmt::format(", {:.3g} round its tunnel", flaw.tunnel.length);
    if (!flaw.handle.points.empty())
        text += fmt::format(", {:.3g} round its bridge", flaw.handle.length);
    return text;
}

void remove_flaw(Surface& surface, const Legend& legend, const Flaw& flaw, bool fills,
                 Progress& progress) {
    // The half thicknesses of lens to try, as multiples of the loop's mean edge. The first leaves
    // room for tetrahedra. A thinner lens avoids a nearby wall, and a thicker lens covers a rough
    // rim.
    constexpr std::array lens_radii{0.5, 0.25, 1.0, 0.12, 1.7};
    const EdgeLoop& loop = fills ? flaw.tunnel : flaw.handle;
    const auto refuse = [&](const char* why) {
        throw InputError(fmt::format("cannot {} {} at {}: {}", fills ? "fill" : "cut",
                                     describe(flaw, legend), to_string(flaw.place()), why),
                         flaw.place());
    };
    if (flaw.is_cavity() && fills) return fill_cavity(surface, flaw);
    if (flaw.is_cavity()) refuse("a cavity can only be filled.");
    const char* advice = fills ? "no flat plug closes just this tunnel. Try cutting it."
                               : "no flat slit cuts just this handle. Try filling it.";
    if (loop.points.empty()) refuse(advice);

    const Triangle at_loop = nearest_triangle(surface, loop.points[0], [&](Triangle t) {
        const Wall& wall = surface.wall(t);
        return (wall.front == flaw.region) != (wall.back == flaw.region);
    });
    const RegionId beyond = surface.wall(at_loop).front + surface.wall(at_loop).back - flaw.region;
    const auto [from, to] = fills ? std::pair{beyond, flaw.region} : std::pair{flaw.region, beyond};
    const auto owner = [from = from, to = to](const Space& space) {
        return space.tool != outside && space.scene == from ? to : space.scene;
    };
    const auto [shells, genus] = topology_of(surface, flaw.region);
    const double edge = loop.length / static_cast<double>(loop.points.size());
    for (const double radius : lens_radii) {
        Surface trial = surface;
        try {
            apply_tool(trial, {make_hull(loop.points, radius * edge, progress), owner}, progress);
        } catch (const Grazing&) {
            continue;
        }
        const auto [new_shells, new_genus] = topology_of(trial, flaw.region);
        if (new_shells != shells || new_genus >= genus) continue;
        surface = std::move(trial);
        return;
    }
    refuse(advice);
}

}  // namespace tomomesh::modelling
