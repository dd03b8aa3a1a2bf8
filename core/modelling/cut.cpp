#include "tomomesh/modelling/cut.hpp"

#include <fmt/core.h>

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/model/legend_adder.hpp"
#include "tomomesh/modelling/overlay.hpp"
#include "tomomesh/modelling/shells.hpp"
#include "tomomesh/modelling/touching.hpp"

namespace tomomesh::modelling {
namespace {

// During the cut, the part of a region that is cut off is called the region's "twin", and has the
// region's number negated. The new walls in the plane are called sections, and have a marker that
// no legend has.
constexpr MarkerId section_marker = -1;

// The regions on the two sides of the plane, when it serves as a `Tool` for `overlay`.
constexpr RegionId staying_side = 1;
constexpr RegionId twin_side = 2;

[[noreturn]] void refuse_idle_cut(const CutOptions& options) {
    throw InputError(fmt::format("the plane through {} divides {}. Move it into the body.",
                                 to_string(options.plane.point),
                                 options.regions.empty() ? "no region" : "none of these regions"),
                     options.plane.point);
}

bool straddles(const HalfSpace& plane, const Box& box, double slack) {
    const Vec3& n = plane.normal;
    const double reach = dot(box.size(), {std::abs(n.x), std::abs(n.y), std::abs(n.z)}) / 2;
    return std::abs(plane.excess(box.centre())) <= reach + slack;
}

/// A grid of equilateral triangles in the plane. The grid reaches past the triangles in `met`, and
/// its triangles are about as large as theirs.
TriangleList grid_over(const Surface& surface, const std::vector<Triangle>& met,
                       const HalfSpace& plane, double edge) {
    constexpr double fewest_cells = 8;  // across the section
    constexpr double most_cells = 128;  // remeshing refines the wall where it needs to
    constexpr double row_height = 0.866;
    constexpr Vec3 offset{1.3183, 1.2718, 0};  // in cells; keeps the grid off round coordinates
    const Vec3 u = perpendicular(plane.normal);
    const Vec3 v = cross(plane.normal, u);
    Box span;
    for (const Triangle t : met) {
        for (const Vec3& p : surface.points(t))
            span.add(Vec3{dot(p - plane.point, u), dot(p - plane.point, v), 0});
    }
    const double cell =
        std::clamp(edge, span.diagonal() / most_cells, span.diagonal() / fewest_cells);
    const auto columns = static_cast<std::uint32_t>(span.size().x / cell + 2 * offset.x + 2);
    const auto rows =
        static_cast<std::uint32_t>(span.size().y / cell / row_height + 2 * offset.y + 3);
    TriangleList grid;
    for (std::uint32_t j = 0; j < rows; ++j) {
        for (std::uint32_t i = 0; i < columns; ++i) {
            const Vec3 at = span.low + cell * (Vec3{i + (j % 2) / 2.0, j * row_height, 0} - offset);
            const std::uint32_t p = grid.add_point(plane.point + (at.x * u + at.y * v));
            if (i == 0 || j == 0) continue;
            const std::uint32_t below = p - columns;
            const Wall wall{twin_side, staying_side, section_marker};
            grid.add({p - 1, j % 2 == 0 ? below - 1 : below, p}, wall);
            grid.add(j % 2 == 0 ? TriangleIndices{below - 1, below, p}
                                : TriangleIndices{below - 1, below, p - 1},
                     wall);
        }
    }
    return grid;
}

/// Finds the shells of the part that is to come off, in a surface that the whole plane has divided.
/// The shells on both sides of the plane are the nodes of a graph, whose edges are the sections.
class NearestPart {
public:
    NearestPart(const Surface& divided, const Regions& regions, const Regions& twins)
        : surface_(divided), shells_(shells_of(divided, regions)), first_twin_(shells_.size()) {
        for (Shell& shell : shells_of(divided, twins)) shells_.push_back(std::move(shell));
        for (std::uint32_t i = 0; i < shells_.size(); ++i) {
            for (const Side& side : shells_[i].sides) {
                if (divided.wall(side.triangle).marker == section_marker)
                    sections_[side.triangle][i < first_twin_ ? 0 : 1] = i;
            }
        }
    }

    /// The closed boundary of the part that lies on the twins' side of the section nearest to the
    /// point.
    std::vector<Side> boundary(const Vec3& point) const {
        const std::uint32_t picked = nearest_shell(point);
        DisjointSets others(shells_.size());
        DisjointSets all(shells_.size());
        std::pair<double, std::uint32_t> across{Box::infinity, 0};
        for (const auto& [t, ends] : sections_) {
            all.join(ends[0], ends[1]);
            if (ends[0] != picked && ends[1] != picked) {
                others.join(ends[0], ends[1]);
            } else {
                across = std::min(across, {squared_distance(point, surface_.points(t)),
                                           ends[0] + ends[1] - picked});
            }
        }
        std::vector<char> in_part(shells_.size());
        for (std::size_t i = 0; i < shells_.size(); ++i) {
            const bool is_across = others.find(i) == others.find(across.second);
            in_part[i] = static_cast<char>(all.find(i) == all.find(picked) &&
                                           is_across == (picked < first_twin_));
        }
        std::vector<Side> sides;
        for (std::size_t i = 0; i < shells_.size(); ++i) {
            if (in_part[i] == 0) continue;
            for (const Side& side : shells_[i].sides) {
                const auto section = sections_.find(side.triangle);
                if (section != sections_.end() &&
                    in_part[section->second[0]] == in_part[section->second[1]])
                    continue;
                sides.push_back(side);
            }
        }
        return sides;
    }

private:
    std::uint32_t nearest_shell(const Vec3& point) const {
        std::set<std::uint32_t> cut_shells;
        for (const auto& [t, ends] : sections_) cut_shells.insert(ends.begin(), ends.end());
        std::pair<double, std::uint32_t> best{Box::infinity, 0};
        for (const std::uint32_t i : cut_shells) {
            for (const Side& side : shells_[i].sides) {
                if (!sections_.contains(side.triangle))
                    best = std::min(best,
                                    {squared_distance(point, surface_.points(side.triangle)), i});
            }
        }
        return best.second;
    }

    const Surface& surface_;
    std::vector<Shell> shells_;
    std::size_t first_twin_;
    std::map<Triangle, std::array<std::uint32_t, 2>> sections_;  // with the shells on either side
};

/// Keeps twins only in the part nearest to the point. All other sections then have the same region
/// on both sides.
void limit_twins(Surface& divided, const Regions& regions, const Vec3& point) {
    Regions twins;
    for (const RegionId id : regions) twins.insert(-id);
    const std::vector<Side> boundary = NearestPart(divided, regions, twins).boundary(point);
    std::vector<char> on_boundary(divided.index_bound<3>());
    for (const Side& side : boundary) on_boundary[side.triangle.index()] = 1;

    std::vector<Triangle> others;
    for (const Triangle t : divided.all<3>()) {
        Wall& wall = divided[t].wall;
        wall = {std::abs(wall.front), std::abs(wall.back), wall.marker};
        if (on_boundary[t.index()] == 0 &&
            (regions.contains(wall.front) || regions.contains(wall.back)))
            others.push_back(t);
    }
    for (const Side& side : boundary) {
        Wall& wall = divided[side.triangle].wall;
        (side.front ? wall.front : wall.back) *= -1;
    }
    for (const Triangle t : triangles_within(divided, boundary, others)) {
        Wall& wall = divided[t].wall;
        for (RegionId* id : {&wall.front, &wall.back}) {
            if (regions.contains(*id)) *id = -*id;
        }
    }
}

/// Lays the plane over the surface, and gives what lies in front of it to the twins.
class Divider {
public:
    Divider(const Surface& surface, const Regions& regions, const HalfSpace& plane,
            const std::vector<Triangle>& met, double edge)
        : surface_(surface), regions_(regions), plane_(plane) {
        tool_ = {grid_over(surface, met, plane, edge), {}, false};
        Box box;
        for (const Vec3& p : tool_.walls.points) box.add(p);
        constexpr double slack = 1e-6;  // of an edge; covers the rounding of the grid's points
        core_ = triangles_where(surface, [&](const Box& b) {
            return box.overlaps(b) && straddles(plane, b, slack * edge);
        });
    }

    Surface whole(std::vector<Finding>& findings, Progress& progress) {
        const auto owner = [&](RegionId id, bool in_front) {
            return in_front && regions_.contains(id) ? -id : id;
        };
        tool_.owner = [&](const Space& space) {
            return owner(space.scene, space.tool == outside ? plane_.excess(space.point) > 0
                                                            : space.tool == twin_side);
        };
        return divided(findings, progress, [&](Triangle t) {
            const Wall& wall = surface_.wall(t);
            const bool in_front = plane_.excess(surface_.position(surface_.vertices(t)[0])) > 0;
            return Wall{owner(wall.front, in_front), owner(wall.back, in_front), wall.marker};
        });
    }

    /// Repeats the cut, but only where `model` has twins, so that the plane leaves no trace
    /// elsewhere. `model` is the result of `whole` after `limit_twins`.
    Surface like(const Surface& model, std::vector<Finding>& findings, Progress& progress) {
        measure::WallSet changed(model.index_bound<3>());
        for (const Triangle t : model.all<3>()) {
            changed[t.index()] =
                static_cast<char>(!surface_.contains(t) || std::ranges::binary_search(excerpt_, t));
        }
        const measure::WallIndex index(model, changed);
        tool_.owner = [&](const Space& space) {
            if (!regions_.contains(space.scene)) return space.scene;
            const Triangle t = index.nearest(space.point).value().triangle;
            const Wall& wall = model.wall(t);
            const bool in_front = dot(area_normal(model.points(t)), space.inward) > 0;
            return (in_front ? wall.front : wall.back) < 0 ? -space.scene : space.scene;
        };
        return divided(findings, progress, [&](Triangle t) { return model.wall(t); });
    }

private:
    Surface divided(std::vector<Finding>& findings, Progress& progress,
                    const std::function<Wall(Triangle)>& wall_elsewhere) {
        const Overlaid result = overlay(surface_, core_, tool_, progress);
        excerpt_ = result.excerpt.triangles;
        Surface surface = surface_;
        auto next = excerpt_.begin();
        for (const Triangle t : surface_.all<3>()) {
            if (next != excerpt_.end() && *next == t) {
                ++next;
            } else {
                surface[t].wall = wall_elsewhere(t);
            }
        }
        put_back(surface, result.excerpt, result.walls);
        findings = result.findings;
        return surface;
    }

    const Surface& surface_;
    const Regions& regions_;
    HalfSpace plane_;
    Tool tool_;
    std::vector<Triangle> core_;
    std::vector<Triangle> excerpt_;
};

Regions regions_to_cut(const Surface& surface, const Layout& layout, const CutOptions& options) {
    if (!options.regions.empty()) return options.regions;
    if (options.near) {
        const Triangle t = nearest_triangle(surface, *options.near, [](Triangle) { return true; });
        return layout.with_contents({layout.inner_of(surface.wall(t))});
    }
    Regions all;
    for (const auto& [id, volume] : layout.volumes()) all.insert(id);
    return all;
}

/// The regions that the new walls have divided.
Regions divided_regions(const Surface& surface) {
    Regions divided;
    for (const TriangleData& triangle : surface.all_data<3>()) {
        const Wall& wall = triangle.wall;
        if (wall.marker == section_marker && wall.front == -wall.back)
            divided.insert(std::abs(wall.back));
    }
    return divided;
}

/// The stem, or else the first of stem_2, stem_3 and so on that is not taken.
template <class Rows>
std::string free_name(const Rows& rows, const std::string& stem) {
    for (int number = 1;; ++number) {
        std::string name = number == 1 ? stem : fmt::format("{}_{}", stem, number);
        if (std::ranges::none_of(rows, [&](const auto& row) { return row.second.name == name; }))
            return name;
    }
}

/// Gives the twins and the new walls their numbers and names.
void name_parts(Surface& surface, Legend& legend, const Layout& layout, const Regions& regions,
                const CutOptions& options, std::vector<Finding>& findings) {
    const Regions divided = divided_regions(surface);
    const bool is_limited = options.near || !options.regions.empty();
    const RegionId surrounding = is_limited ? layout.surrounding(regions) : outside;
    const RegionId largest =
        std::ranges::max(divided, {}, [&](RegionId id) { return layout.box_of({id}).diagonal(); });
    std::map<RegionId, RegionId> numbers;
    std::map<RegionId, MarkerId> markers;
    MarkerId named = unmarked;
    for (const auto& [id, marker] : legend.markers) {
        if (marker.name == options.wall_name && marker.kind != MarkerKind::wall) named = id;
    }
    if (named == unmarked && !options.wall_name.empty())
        named = legend.add(Marker{options.wall_name, MarkerKind::cap});
    for (const RegionId id : regions) {
        numbers[-id] = options.kept == Kept::both ? id : surrounding;
        if (!divided.contains(id)) continue;
        const bool is_named = id == largest && !options.name.empty();
        if (options.kept == Kept::both) {
            Region part = legend.regions[id];
            part.name = is_named ? options.name : free_name(legend.regions, legend.region_name(id));
            part.colour.reset();
            part.keeps_number = false;
            numbers[-id] = legend.add(part);
        } else if (is_named) {
            legend.regions[id].name = options.name;
        }
        const std::string name = legend.region_name(id);
        const std::string other =
            options.kept == Kept::both ? legend.region_name(numbers[-id]) : "cut";
        markers[id] =
            named != unmarked
                ? named
                : legend.add(Marker{free_name(legend.markers, fmt::format("{}_{}", name, other)),
                                    MarkerKind::cap});
        findings.push_back(
            {"region_cut", options.kept == Kept::both
                               ? fmt::format("divided {} off {}", other, name)
                               : fmt::format("cut a part off {}, and closed it with the wall {}",
                                             name, legend.marker_name(markers[id]))});
    }
    for (TriangleData& triangle : surface.all_data<3>()) {
        Wall& wall = triangle.wall;
        if (wall.marker == section_marker) wall.marker = markers[std::abs(wall.back)];
    }
    replace_regions(surface, numbers);
}

}  // namespace

std::vector<Finding> cut(Surface& surface, Legend& legend, const Layout& layout,
                         const CutOptions& options, Progress& progress) {
    progress.begin("Cutting");
    const Regions regions = regions_to_cut(surface, layout, options);
    HalfSpace plane = options.plane;
    // The twins lie in front of the plane, and are the part that is discarded.
    if (options.kept == Kept::front) plane.normal = -plane.normal;
    std::vector<Triangle> met =
        triangles_where(surface, [&](const Box& box) { return straddles(plane, box, 0); });
    std::erase_if(met, [&](Triangle t) {
        return !regions.contains(surface.wall(t).front) && !regions.contains(surface.wall(t).back);
    });
    if (met.empty()) refuse_idle_cut(options);
    const double edge = median_edge(surface, met);

    // Nudges scale with the median edge, but at most with the body's diagonal over this number, so
    // that a body of few, large triangles is not nudged too far.
    constexpr double edges_across = 20;
    std::vector<Finding> findings;
    with_nudges(
        std::min(edge, layout.box_of(regions).diagonal() / edges_across), [&](const Vec3& nudge) {
            const double step = nudge.x < 0 ? -norm(nudge) : norm(nudge);
            const HalfSpace nudged{plane.normal, plane.point + step * plane.normal};
            Divider divider(surface, regions, nudged, met, edge);
            Surface result = divider.whole(findings, progress);
            if (options.near && !divided_regions(result).empty()) {
                limit_twins(result, regions, *options.near);
                result = divider.like(result, findings, progress);
            }
            if (divided_regions(result).empty()) refuse_idle_cut(options);
            surface = std::move(result);
            if (step == 0) return;
            findings.push_back({"nudged", "shifted the plane very slightly, since it grazed a wall",
                                1, plane.point, norm(nudge)});
        });
    name_parts(surface, legend, layout, regions, options, findings);
    if (options.kept == Kept::both) return findings;
    for (Finding& finding : part_touching_walls(surface, layout.box_of(regions), progress))
        findings.push_back(std::move(finding));
    return findings;
}

}  // namespace tomomesh::modelling
