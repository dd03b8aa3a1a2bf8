#include "tomomesh/modelling/overlay.hpp"

#include <set>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/analysis/scales.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/modelling/spaces.hpp"
#include "tomomesh/modelling/tidy.hpp"
#include "tomomesh/repair/cut/snap.hpp"

namespace tomomesh::modelling {
namespace {

[[noreturn]] void refuse_grazing(const Vec3& place) {
    throw Grazing("the new walls only graze the old ones at " + to_string(place) +
                      ", which leaves no room for tetrahedra. Move them a little.",
                  place);
}

/// The length h of the triangles of a list; infinite if there are none.
double detail_of(const TriangleList& list) {
    analysis::OwnScale scale;
    for (std::size_t i = 0; i < list.size(); ++i) scale.add(list.points_of(i));
    if (scale.triangles() == 0) return Box::infinity;
    return std::min(scale.median_edge(), scale.extent() / analysis::details_per_diagonal);
}

/// Whether the walls at an edge close their regions, and leave room between them.
bool is_sound(const Surface& surface, Edge e) {
    constexpr double closed_wedge_cosine = 1 - 4e-5;  // half a degree
    const auto facet = [&](Triangle t) {
        const Corners c = surface.corners(t);
        return Facet{{c[0].index(), c[1].index(), c[2].index()}, surface.points(c)};
    };
    std::map<RegionId, int> boundary;
    std::size_t walls = 0;
    for (const Triangle t : surface.cofaces(e)) {
        const Wall& wall = surface.wall(t);
        const int sign = runs_along(surface, t, e) ? 1 : -1;
        boundary[wall.back] += sign;
        boundary[wall.front] -= sign;
        walls += wall.front != wall.back ? 1 : 0;
        for (const Triangle u : surface.cofaces(e)) {
            if (t < u && wedge_cosine(facet(t), facet(u)) > closed_wedge_cosine) return false;
        }
    }
    const bool is_pinched = walls > 2 && boundary.size() == 2;
    return !is_pinched &&
           std::ranges::all_of(boundary, [](const auto& row) { return row.second == 0; });
}

/// Tidies and checks the walls at the points that cutting has touched.
TriangleList finished(const TriangleList& walls, const std::set<Vec3, ByPosition>& touched,
                      double detail, Progress& progress) {
    constexpr double tidy_tolerance = 0.05;  // times h; far too little to change a volume
    Surface surface = build_surface(walls);
    std::vector<char> active(surface.index_bound<1>());
    for (const Vertex v : surface.all<1>())
        active[v.index()] = static_cast<char>(touched.contains(surface.position(v)));
    {
        edit::Guard guard(surface, tidy_tolerance * detail, progress);
        tidy(guard, active);
    }
    for (const Vertex v : surface.all<1>()) {
        if (active[v.index()] == 0) continue;
        if (count_fans(surface, v) > 1 ||
            !std::ranges::all_of(surface.cofaces(v), [&](Edge e) { return is_sound(surface, e); }))
            refuse_grazing(surface.position(v));
    }
    return flatten(surface);
}

/// Throws Grazing if a vertex misses a wall only by rounding. Such a vertex crosses nothing, but
/// leaves no room for tetrahedra.
void check_clearance(const TriangleList& walls, const TriangleList& before, double detail) {
    constexpr double least_clearance = 1e-6;  // times h; far below what snapping leaves
    if (before.size() == 0) return;
    const double reach = least_clearance * detail;
    std::vector<Box> boxes(walls.size());
    std::vector<char> is_used(walls.points.size());
    for (std::size_t i = 0; i < walls.size(); ++i) {
        boxes[i] = bounds(walls.points_of(i));
        for (const std::uint32_t point : walls.triangles[i]) is_used[point] = 1;
    }
    const BoxTree tree(boxes);
    const auto is_old = [&](const Vec3& p) { return std::ranges::count(before.points, p) > 0; };
    for (std::uint32_t point = 0; point < is_used.size(); ++point) {
        const Vec3& p = walls.points[point];
        const auto is_grazed = [&](std::uint32_t i) {
            return std::ranges::count(walls.triangles[i], point) == 0 &&
                   squared_distance(p, walls.points_of(i)) < reach * reach &&
                   !(is_old(p) && std::ranges::all_of(walls.points_of(i), is_old));
        };
        if (is_used[point] != 0 && tree.any(Box{p, p}.padded(reach), is_grazed)) refuse_grazing(p);
    }
}

}  // namespace

Overlaid overlay(const Surface& surface, const std::vector<Triangle>& core, const Tool& tool,
                 Progress& progress) {
    // Rounding the cuts can make new crossings, so the points near them are snapped together, with
    // a longer reach in each round, as in repair. Lengths are multiples of h.
    constexpr int rounds = 7;
    constexpr double first_reach = 1e-4;
    constexpr double reach_growth = 3;
    constexpr double new_point_reach = 0.02;
    const double tool_detail = detail_of(tool.walls);
    Overlaid result{take_excerpt(surface, core, 0), {}, {}};
    const Excerpt& excerpt = result.excerpt;
    const auto is_pinned = [&](std::size_t point) {
        return point < excerpt.pinned.size() && excerpt.pinned[point] != 0;
    };
    const repair::RimTest is_rim = [&](std::uint32_t a, std::uint32_t b) {
        if (!is_pinned(a) || !is_pinned(b)) return false;
        const Edge e = surface.find(std::array{excerpt.vertices[a], excerpt.vertices[b]});
        return e && !std::ranges::all_of(surface.cofaces(e), [&](Triangle t) {
                   return std::ranges::binary_search(excerpt.triangles, t);
               });
    };

    TriangleList& list = result.walls = excerpt.list;
    list.append(tool.walls);
    std::vector<char> touched;
    double detail = tool_detail;
    for (int round = 0;; ++round) {
        const std::size_t own = round == 0 ? excerpt.list.size() : list.size();
        Crossings crossings = find_crossings(list, progress);
        if (round > 0 && !crossings.any(list)) break;
        if (round == rounds) refuse_grazing(crossings.place(list));
        if (round == 0) {
            const std::vector<char> crossed = crossings.crossed(list);
            analysis::OwnScale scale;
            for (std::size_t i = 0; i < own; ++i) {
                if (crossed[i] != 0) scale.add(list.points_of(i));
            }
            if (scale.triangles() > 0) detail = std::min(detail, scale.median_edge());
        }
        const bool is_cut = crossings.any(list);
        const std::size_t old_points = list.points.size();
        Spaces spaces(list, own, std::move(crossings), is_rim, progress);
        if (round == 0) {
            spaces.assign(surface, tool);
        } else {
            spaces.assign_as_claimed();
        }
        spaces.absorb_fragments(detail, result.findings);
        std::vector<char> cut;
        list = spaces.walls(cut);
        if (!is_cut && std::ranges::count(cut, 1) == 0) break;

        const double least_reach = first_reach * detail * std::pow(reach_growth, round);
        std::vector<double> reach(cut.size());
        touched.resize(cut.size());
        for (std::size_t i = 0; i < cut.size(); ++i) {
            if (cut[i] == 0 || is_pinned(i)) continue;
            touched[i] = 1;
            reach[i] = std::max(least_reach, i < old_points ? 0 : new_point_reach * detail);
        }
        repair::snap_short_edges(list, reach, least_reach);
        repair::remove_flat_triangles(list, reach, least_reach);
        std::vector<char> kept(list.size());
        std::ranges::transform(list.triangles, kept.begin(), [](const TriangleIndices& t) {
            return t[0] != t[1] && t[1] != t[2] && t[2] != t[0];
        });
        list.keep(kept);
    }
    std::set<Vec3, ByPosition> places;
    for (std::size_t i = 0; i < touched.size(); ++i) {
        if (touched[i] != 0) places.insert(list.points[i]);
    }
    if (!places.empty()) list = finished(list, places, detail, progress);
    check_clearance(list, excerpt.list, detail);
    return result;
}

void with_nudges(double detail, const std::function<void(const Vec3&)>& attempt) {
    // The nudges point along no axis or diagonal, and the last points roughly opposite to the one
    // before.
    constexpr std::array nudges{Vec3{}, Vec3{0.0031, 0.0047, 0.0059}, Vec3{-0.023, -0.017, -0.013}};
    for (const Vec3& nudge : nudges) {
        try {
            return attempt(detail * nudge);
        } catch (const Grazing&) {
            if (&nudge == &nudges.back()) throw;
        }
    }
}

std::vector<Finding> apply_tool(Surface& surface, const Tool& tool, Progress& progress) {
    const double detail = detail_of(tool.walls);
    std::vector<Finding> findings;
    with_nudges(detail, [&](const Vec3& nudge) {
        Tool nudged = tool;
        Box box;
        for (Vec3& p : nudged.walls.points) {
            p += nudge;
            box.add(p);
        }
        const Overlaid result = overlay(
            surface, triangles_where(surface, [&](const Box& b) { return box.overlaps(b); }),
            nudged, progress);
        put_back(surface, result.excerpt, result.walls);
        findings = result.findings;
        if (nudge == Vec3{}) return;
        findings.push_back({"nudged",
                            "shifted the new walls very slightly, since they grazed old ones", 1,
                            box.centre(), norm(nudge)});
    });
    return findings;
}

}  // namespace tomomesh::modelling
