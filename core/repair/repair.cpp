#include "tomomesh/repair/repair.hpp"

#include <fmt/core.h>

#include <set>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/repair/bodies_to_regions.hpp"
#include "tomomesh/repair/body_scales.hpp"
#include "tomomesh/repair/clip_box.hpp"
#include "tomomesh/repair/close/close.hpp"
#include "tomomesh/repair/close/septa.hpp"
#include "tomomesh/repair/cut/rebuild.hpp"
#include "tomomesh/repair/cut/resolve.hpp"
#include "tomomesh/repair/separate/gap.hpp"
#include "tomomesh/repair/separate/grazing_sheets.hpp"
#include "tomomesh/repair/separate/pinches.hpp"

namespace tomomesh::repair {
namespace {

/// The regions whose walls say truly what is inside: they are taken as they are, in one piece.
std::set<RegionId> known_regions(const Scene& scene) {
    std::set<RegionId> claimed;
    for (const auto& [id, region] : scene.legend.regions) {
        if (scene.repaired || region.keeps_number) claimed.insert(id);
    }
    for (const TriangleData& triangle : scene.surface.all_data<3>()) {
        if (triangle.wall.front != outside)
            claimed.insert({triangle.wall.front, triangle.wall.back});
    }
    if (claimed.empty()) return {};
    std::set<RegionId> known;
    for (const auto& [id, volume] : edit::closed_volumes(scene.surface)) {
        if (claimed.contains(id) && volume > 0) known.insert(id);
    }
    return known;
}

Bodies gather_bodies(const Scene& scene, const RepairOptions& options, double detail,
                     Legend& legend, Report& report, const Progress& progress) {
    Bodies bodies;
    std::map<RegionId, RegionId> body_of;
    for (const RegionId id : known_regions(scene))
        body_of[id] = bodies.add({BodyKind::solid, id, true});
    const RegionId sheet = bodies.add({BodyKind::sheet});
    std::erase_if(legend.markers,
                  [](const auto& row) { return row.second.kind == MarkerKind::wall; });

    const TriangleList all = flatten(scene.surface);
    TriangleList objects{all.points, {}, {}};
    if (!body_of.empty() || scene.repaired) bodies.list.points = all.points;
    for (std::size_t i = 0; i < all.size(); ++i) {
        Wall wall = all.walls[i];
        TriangleIndices t = all.triangles[i];
        if (wall.marker != unmarked && !legend.markers.contains(wall.marker))
            wall.marker = unmarked;
        if (wall.front == wall.back && (wall.back == outside || body_of.contains(wall.back))) {
            bodies.list.add(t, {outside, sheet, wall.marker});
            continue;
        }
        for (const RegionId id : {wall.back, wall.front == wall.back ? outside : wall.front}) {
            if (const auto known = body_of.find(id); known != body_of.end()) {
                bodies.list.add(t, {outside, known->second, wall.marker});
            } else if (id != outside) {
                objects.add(t, {outside, id, wall.marker});
            }
            std::swap(t[1], t[2]);
        }
    }
    if (objects.size() > 0)
        close_objects(std::move(objects), options, detail, legend, bodies, report.findings,
                      progress);
    return bodies;
}

/// Each group of objects is merged into a new body without a shell of its own.
void merge_bodies(const std::map<RegionId, RegionId>& merged, const Legend& legend, Bodies& bodies,
                  Report& report) {
    std::map<RegionId, RegionId> targets;
    std::map<RegionId, std::size_t> counts;
    for (RegionId id = 1, end = static_cast<RegionId>(bodies.all.size()); id < end; ++id) {
        const auto group = merged.find(bodies[id].object);
        if (group == merged.end() || bodies[id].kind == BodyKind::sheet) continue;
        RegionId& target = targets[group->second];
        if (target == outside) target = bodies.add({.object = group->second});
        bodies[id].merged_into = target;
        bodies[target].scale = std::min(bodies[target].scale, bodies[id].scale);
        if (bodies[id].object == group->second) bodies[target].is_region = bodies[id].is_region;
        ++counts[group->second];
    }
    for (const auto& [object, count] : counts) {
        report.findings.push_back({"bodies_merged",
                                   fmt::format("made one region, {}, of {} closed pieces",
                                               legend.region_name(object), count),
                                   count});
    }
}

/// Exact cutting first; then with the bodies rebuilt on which it failed; then with all rebuilt,
/// and last with those on coarser voxels.
Resolved resolve_or_rebuild(Bodies& bodies, const RepairOptions& options, const Legend& legend,
                            double detail, Report& report, Progress& progress) {
    constexpr int last_attempt = 3;
    constexpr double fine_voxel = 0.5;    // in details: two samples across the finest feature
    constexpr double coarse_voxel = 0.7;  // no multiple of that, so that the samples fall elsewhere
    constexpr double most_loss = 1.5;     // as far as `mesh` moves a surface by default
    std::vector<Vec3> failures;
    for (int attempt = options.rebuild ? 1 : 0; attempt <= last_attempt; ++attempt) {
        Bodies trial = bodies;
        std::vector<Finding> findings;
        if (attempt > 0) {
            const double voxel = (attempt == last_attempt ? coarse_voxel : fine_voxel) * detail;
            rebuild(trial, attempt == 1 ? failures : std::vector<Vec3>{}, voxel,
                    options.rebuild ? Box::infinity : most_loss * detail, legend, findings,
                    progress);
        }
        Resolved resolved = resolve(trial, legend, detail, findings, progress);
        failures = resolved.failures;
        if (!failures.empty()) continue;
        bodies = std::move(trial);
        report.append({findings});
        return resolved;
    }
    throw InternalError("triangles still cross at " + to_string(failures[0]) +
                            " after every repair. Try leaving that place out with --box.",
                        failures[0]);
}

/// Measures of quality multiply up to sixteen lengths, and need digits to spare within an edge.
void check_range(const Surface& surface, double detail) {
    constexpr double shortest = 1e-15;  // sixteenth powers of both stay within a double's range
    constexpr double longest = 1e15;
    constexpr double most_details = 1e11;  // from the origin; leaves about five digits
    const Box box = surface.bounds();
    const double reach = std::max(norm(box.low), norm(box.high));
    if (detail > shortest && reach < longest && reach < most_details * detail) return;
    throw InputError(
        fmt::format("edges of {:.3g} at up to {:.3g} from the origin are beyond what can be "
                    "computed with. Look for stray points with "
                    "`tomomesh info`, or use `tomomesh transform` with --centre or --scale.",
                    detail, reach));
}

[[noreturn]] void refuse_empty(const RepairOptions& options) {
    throw InputError(
        std::string("the surface encloses no volume.") +
        (options.box ? " Check that the box overlaps it." : "") +
        " For an open membrane, give --thickness T to make a slab of it, --open sheet with "
        "--box auto to embed it, or --open cap to close it.");
}

Report repair_once(Scene& scene, const RepairOptions& options, Progress& progress) {
    progress.begin("Repairing");
    const double detail = analysis::detail_length(scene.surface);
    if (detail == 0) refuse_empty(options);
    check_range(scene.surface, detail);
    Report report;
    Legend legend = scene.legend;
    Bodies bodies = gather_bodies(scene, options, detail, legend, report, progress);
    measure_scales(bodies, detail);
    merge_bodies(options.merged, legend, bodies, report);
    add_skirts(bodies, detail, legend, report.findings);
    if (options.box && options.lamella.sides.empty()) add_clip_box(*options.box, legend, bodies);
    if (options.box && !options.lamella.sides.empty())
        add_clip_polytope(options.lamella, detail, legend, bodies);
    Resolved resolved = resolve_or_rebuild(bodies, options, legend, detail, report, progress);
    drop_grazing_sheets(resolved.walls, report.findings);
    Surface surface = build_surface(resolved.walls);
    if (surface.empty()) refuse_empty(options);
    // In details: wide enough for tetrahedra. But a gap in a body of few, large triangles changes
    // its volume far beyond the place itself.
    constexpr double pinch_step = 0.25;
    constexpr double coarse_pinch_step = 0.01;
    const bool coarse = detail < analysis::median_edge_length(scene.surface);
    separate_pinches(surface, (coarse ? coarse_pinch_step : pinch_step) * detail, report.findings,
                     progress);

    bodies_to_regions(surface, bodies, resolved.volumes_before, legend, report);

    drop_unused(legend, surface);
    mark_walls(surface, legend);
    scene.surface = std::move(surface);
    scene.legend = std::move(legend);
    scene.repaired = true;
    scene.surface_changed();
    return report;
}

Report repair_with_gaps(Scene& scene, const RepairOptions& options, Progress& progress) {
    // Of the gap or the detail: only enough to tell the two walls apart. Widening does the rest.
    constexpr double first_step = 0.02;
    RepairOptions without_box = options;
    if (options.open != OpenPieces::sheet) without_box.box.reset();
    Report report = repair_once(scene, without_box, progress);
    scene.surface = split_shared_walls(
        scene.surface,
        first_step * std::min(options.min_gap, analysis::detail_length(scene.surface)));
    report.append({repair_once(scene,
                               {.box = without_box.box ? std::nullopt : options.box,
                                .lamella = options.lamella},
                               progress)
                       .findings});
    report.append({widen_gaps(scene.surface, scene.legend, options.min_gap, progress)});
    std::map<std::string, double> after;
    for (const auto& [id, measure] : analysis::measure_regions(scene.surface))
        after[scene.legend.region_name(id)] = measure.volume;
    for (VolumeChange& change : report.volumes) change.after = after[change.region];
    return report;
}

}  // namespace

Report repair(Scene& scene, const RepairOptions& options, Progress& progress) {
    if (options.min_gap > 0) return repair_with_gaps(scene, options, progress);
    if (scene.repaired && options.merged.empty() && !options.box && !options.rebuild) return {};
    return repair_once(scene, options, progress);
}

}  // namespace tomomesh::repair
