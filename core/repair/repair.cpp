#include "tomomesh/repair/repair.hpp"

#include <fmt/core.h>

#include <set>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/model/numbering.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/repair/bodies_to_regions.hpp"
#include "tomomesh/repair/body_scales.hpp"
#include "tomomesh/repair/clip_box.hpp"
#include "tomomesh/repair/close/close.hpp"
#include "tomomesh/repair/close/septa.hpp"
#include "tomomesh/repair/cut/rebuild.hpp"
#include "tomomesh/repair/cut/resolve.hpp"
#include "tomomesh/repair/gap/gap.hpp"

#include "tomomesh/repair/separate/grazing_sheets.hpp"
#include "tomomesh/repair/separate/pinches.hpp"

namespace tomomesh::repair {
namespace {

/// The regions whose walls already tell correctly what is inside. Each becomes one body as it is,
/// without being closed or split into pieces.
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

/// Tries exact cutting. If that fails, tries again with the bodies at the failures rebuilt on
/// voxels, then with all bodies rebuilt, and last with all bodies rebuilt on coarser voxels.
Resolved resolve_or_rebuild(Bodies& bodies, const RepairOptions& options, const Legend& legend,
                            double detail, Report& report, Progress& progress) {
    constexpr int last_attempt = 3;
    constexpr double fine_voxel = 0.5;    // times h: two samples across the finest feature
    constexpr double coarse_voxel = 0.7;  // times h; no multiple of 0.5, so samples fall elsewhere
    constexpr double most_loss = 1.5;     // times h: as far as `mesh` moves a surface by default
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

/// Refuses coordinates that are too large or too small. Measures of quality multiply up to sixteen
/// lengths, and need spare digits within an edge.
void check_range(const Surface& surface, double detail) {
    constexpr double shortest = 1e-15;  // sixteenth powers of both stay within a double's range
    constexpr double longest = 1e15;
    constexpr double most_details = 1e11;  // times h from the origin; leaves about five digits
    const Box box = surface.bounds();
    const double reach = std::max(norm(box.low), norm(box.high));
    if (detail > shortest && reach < longest && reach < most_details * detail) return;
    throw InputError(
        fmt::format("edges of {:.3g} at up to {:.3g} from the origin are too small or too large "
                    "to compute with. Look for stray points with `tomomesh info`, or use "
                    "`tomomesh transform` with --centre or --scale.",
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
    if (options.box && options.lamella.sides.empty())
        add_clip_box(*options.box, detail, legend, bodies);
    if (options.box && !options.lamella.sides.empty())
        add_clip_polytope(options.lamella, detail, legend, bodies);
    Resolved resolved = resolve_or_rebuild(bodies, options, legend, detail, report, progress);
    drop_grazing_sheets(resolved.walls, report.findings);
    Surface surface = build_surface(resolved.walls);
    if (surface.empty()) refuse_empty(options);
    // Pinches are opened by this many h, which is wide enough for tetrahedra. A body of few, large
    // triangles gets a smaller step, since moving one of its vertices changes much of its volume.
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

Report repair_if_needed(Scene& scene, const RepairOptions& options, Progress& progress) {
    if (scene.repaired && options.merged.empty() && !options.box && !options.rebuild) return {};
    return repair_once(scene, options, progress);
}

std::map<RegionId, double> volumes_of(const Scene& scene) {
    std::map<RegionId, double> volumes;
    for (const auto& [id, measure] : analysis::measure_regions(scene.surface))
        volumes[id] = measure.volume;
    return volumes;
}

/// Opens the gaps, and then clips the scene to the box in `clipping`, if there is one.
std::vector<Finding> open_and_clip(Scene& scene, const RepairOptions& clipping, Gap& gap,
                                   Progress& progress) {
    gap.resampled.clear();
    Report report{open_gaps(scene, gap.width, gap.resampled, progress)};
    report.append(repair_if_needed(scene, clipping, progress));
    return report.findings;
}

/// Finds, by the secant method, the width of gap at which the space takes this share of the box.
/// The first guess assumes that the space grows by the width times the area of the shared walls.
std::vector<Finding> open_to_share(Scene& scene, const RepairOptions& clipping, double share,
                                   Gap& gap, Progress& progress) {
    constexpr double allowed_error = 0.01;  // of the share
    constexpr int most_tries = 8;
    Scene trial = scene;
    repair_if_needed(trial, clipping, progress);
    double total = 0;
    for (const auto& [id, volume] : volumes_of(trial)) total += id != outside ? volume : 0;
    double shared_area = 0;
    for (const Triangle t : trial.surface.all<3>()) {
        const Wall& wall = trial.surface.wall(t);
        if (std::min(wall.front, wall.back) != outside && !is_space(trial.legend, wall.front) &&
            !is_space(trial.legend, wall.back))
            shared_area += area(trial.surface.points(t));
    }
    double reached = space_share(trial.legend, volumes_of(trial)).value_or(0);
    if (reached >= share || shared_area == 0) {
        throw InputError(fmt::format(
            "the space takes {:.3g} of the box with no gap, and {}. Give --min-gap in place of "
            "--space-share, or fill the space first with --grow.",
            reached, shared_area == 0 ? "no two cells touch" : "a gap only adds to that"));
    }
    double slope = shared_area / total;
    for (int attempt = 0; attempt < most_tries && slope > 0; ++attempt) {
        const double step = std::max((share - reached) / slope, -gap.width / 2);
        gap.width += step;
        trial = scene;
        std::vector<Finding> findings = open_and_clip(trial, clipping, gap, progress);
        const double before =
            std::exchange(reached, space_share(trial.legend, volumes_of(trial)).value_or(0));
        slope = (reached - before) / step;
        if (std::abs(reached / share - 1) > allowed_error) continue;
        scene = std::move(trial);
        return findings;
    }
    throw InputError(
        fmt::format("no gap gives the space a share of {:g}: a gap of {:.3g} gives {:.3g}. Give "
                    "--min-gap instead.",
                    share, gap.width, reached));
}

}  // namespace

Report repair(Scene& scene, const RepairOptions& options, Progress& progress, Gap* opened) {
    if (options.min_gap == 0 && options.space_share == 0)
        return repair_if_needed(scene, options, progress);
    // With sheets the box is applied first, since a sheet needs the box's space to lie in.
    // Otherwise the box is applied after the gap is opened, which lets its sides slant.
    RepairOptions first = options;
    RepairOptions clipping{.box = options.box, .lamella = options.lamella};
    (options.open == OpenPieces::sheet ? clipping : first).box.reset();
    const std::optional<VoxelSteps> voxel = options.rebuild ? std::nullopt : scene.voxel;
    Report report = repair_if_needed(scene, first, progress);
    scene.voxel = voxel;
    if (report.volumes.empty()) {
        for (const auto& [id, volume] : volumes_of(scene))
            report.volumes.push_back({scene.legend.region_name(id), volume});
    }
    Gap gap{options.min_gap};
    report.append({gap.width > 0
                       ? open_and_clip(scene, clipping, gap, progress)
                       : open_to_share(scene, clipping, options.space_share, gap, progress)});
    std::map<std::string, double> after;
    for (const auto& [id, volume] : volumes_of(scene)) after[scene.legend.region_name(id)] = volume;
    for (VolumeChange& change : report.volumes) change.after = after[change.region];
    report.figures.push_back({"gap", gap.width});
    if (opened != nullptr) *opened = std::move(gap);
    return report;
}

}  // namespace tomomesh::repair
