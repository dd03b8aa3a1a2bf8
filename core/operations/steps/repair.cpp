#include "tomomesh/repair/repair.hpp"

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/condition/remesh.hpp"
#include "tomomesh/extract/label_choice.hpp"
#include "tomomesh/membranes/lamella.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/sources/source.hpp"

#include "tomomesh/operations/stages.hpp"
#include "tomomesh/repair/gap/cells.hpp"

namespace tomomesh::operations {

Operation extract_operation();

namespace {

/// Fits a lamella round the surface. The lamella stays within the scene's image, unless the surface
/// was scaled or moved out of the image.
Polytope lamella_round(const Scene& scene) {
    const Box box = scene.surface.bounds();
    if (box.empty()) return {};
    const double voxel = analysis::detail_length(scene.surface);
    Grid grid{.origin = box.low};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        grid.steps[axis] = voxel * grid.steps[axis];
        grid.size[axis] = static_cast<std::size_t>(box.size()[axis] / voxel) + 2;
    }
    const std::vector<Vec3> points = flatten(scene.surface).points;
    for (const auto& source : scene.sources) {
        if (source->image() == nullptr) continue;
        // The user may have named another unit than the image's. Only a scale makes the edges so
        // short.
        constexpr double shortest_edge_in_voxels = 0.3;
        const Vec3 spacing = source->image()->grid.spacing();
        if (scene.unit != source->unit &&
            voxel < shortest_edge_in_voxels * std::min({spacing.x, spacing.y, spacing.z}))
            continue;
        const Polytope sides = membranes::sides_of(source->image()->grid);
        if (std::ranges::all_of(points, [&](const Vec3& p) { return sides.excess(p) < voxel; }))
            grid = source->image()->grid;
    }
    return membranes::fit_lamella(points, grid);
}

/// Whether an earlier step, such as the closing of membranes, has added this box.
bool is_clipped_to(const BoxChoice& choice, const Scene& scene) {
    const auto is_side = [](const auto& row) { return row.second.kind == MarkerKind::box_side; };
    if (!choice.box || std::ranges::none_of(scene.legend.markers, is_side)) return false;
    const Box bounds = scene.surface.bounds();
    return choice.box->empty() ||
           (choice.box->low == bounds.low && choice.box->high == bounds.high);
}

/// The objects of an input surface that --merge joins. Extraction merges its own labels.
std::map<RegionId, RegionId> objects_to_merge(const Scene& scene, const Arguments& arguments) {
    const auto lists = arguments.get_or<std::vector<std::string>>("merge", {});
    if (lists.empty() || scene.extracted) return {};
    auto merged = extract::choose_labels(extract::names_of_regions(scene.legend), lists, lists);
    std::erase_if(merged, [](const auto& row) { return row.second == outside; });
    return merged;
}

/// The walls that a gap leaves are dense and full of slivers, and only remeshing makes the gap
/// exact.
void remesh_resampled(Scene& scene, const repair::Gap& gap, Progress& progress) {
    std::set<Wall> walls = repair::distinct_walls(scene.surface);
    const edit::Clearance clearance = repair::clearance_for(scene.surface, scene.legend, gap.width);
    std::erase_if(walls, [&](const Wall& wall) {
        const RegionId cell = clearance.cell_of(wall);
        return cell == outside ? !clearance.is_cut(wall)
                               : !gap.resampled.contains(scene.legend.region_name(cell));
    });
    Selection selection;
    for (const Triangle t : scene.surface.all<3>()) {
        if (walls.contains(scene.surface.wall(t))) selection.surface.insert(t);
    }
    const blocks::FlatMesh mesh = condition::remesh(
        scene.surface, scene.voxel, scene.legend, selection,
        edit::measure_closed_regions(scene.surface), {.clearance = clearance}, progress);
    scene.surface = blocks::surface_of(mesh, mesh.points.size());
    scene.surface_changed();
    edit::require_clearance(scene.surface, clearance, progress);
}

Report run_repair(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    repair::Gap gap;
    Report report = extract_and_repair(
        scene, complete(find_operation("mesh").parameters, arguments), {}, gap, progress);
    if (!gap.resampled.empty()) remesh_resampled(scene, gap, progress);
    return report;
}

}  // namespace

Report repair_scene(Scene& scene, const Arguments& arguments, std::optional<Polytope> lamella,
                    Progress& progress, repair::Gap* gap) {
    repair::RepairOptions options;
    const auto& open = arguments.get<std::string>("open");
    if (open != "auto")
        options.open = open == "cap" ? repair::OpenPieces::cap : repair::OpenPieces::sheet;
    options.thickness = arguments.get_or("thickness", 0.0);
    options.min_gap = arguments.get_or("min-gap", 0.0);
    options.space_share = arguments.get_or("space-share", 0.0);
    const auto is_side = [](const auto& row) { return row.second.kind == MarkerKind::box_side; };
    if (options.space_share > 0 &&
        (options.min_gap > 0 ||
         !(arguments.has("box") || std::ranges::any_of(scene.legend.markers, is_side))))
        throw UsageError(
            "--space-share chooses the gap, so it takes the place of --min-gap, and it needs a "
            "--box");
    options.rebuild = arguments.get<bool>("rebuild");
    options.merged = objects_to_merge(scene, arguments);
    const BoxChoice choice = box_of(arguments);
    if (!is_clipped_to(choice, scene)) options.box = choice.box;
    if (options.box && choice.image && !lamella) {
        throw InputError(
            "--box image needs the image's own sides. Give it to `mesh` or `extract`, on the image "
            "itself.");
    }
    if (options.box && (choice.lamella || choice.image))
        options.lamella = lamella ? std::move(*lamella) : lamella_round(scene);
    // Clipping leaves the walls of a label image as they are, and adds only planes.
    const std::optional<VoxelSteps> voxel = options.rebuild ? std::nullopt : scene.voxel;
    Report report = repair::repair(scene, options, progress, gap);
    scene.voxel = voxel;
    return report;
}

Report extract_and_repair(Scene& scene, const Arguments& arguments, const Coarsener& coarsen,
                          repair::Gap& gap, Progress& progress) {
    // Extraction takes the unit from the source, and drops the unit if --voxel-size is given.
    const bool rescales = arguments.has("voxel-size") && !arguments.unit.empty();
    const std::string unit = rescales ? arguments.unit : declared_unit(scene);
    // A gap is measured from the walls as the voxels give them, so coarsening waits until the gap
    // is open.
    const bool has_gap = arguments.has("min-gap") || arguments.has("space-share");
    bool is_to_coarsen = bool(coarsen);
    const auto coarsen_once = [&](TriangleList& walls, const VoxelSteps& voxel,
                                  const Legend& legend) {
        coarsen(walls, voxel, legend);
        is_to_coarsen = false;
    };
    const auto coarsen_surface = [&] {
        if (!scene.voxel || !is_to_coarsen) return;
        TriangleList walls = flatten(std::exchange(scene.surface, {}));
        coarsen_once(walls, *scene.voxel, scene.legend);
        scene.surface = build_surface(walls);
    };
    Report report;
    std::optional<Polytope> lamella;
    if (needs_extraction(scene, arguments)) {
        extract::ExtractOptions options = extract_options(arguments);
        if (coarsen && !has_gap) options.coarsen = coarsen_once;
        report = extract::extract(scene, options, progress, &lamella);
    }
    if (!has_gap) coarsen_surface();
    report.append(repair_scene(scene, arguments, lamella, progress, &gap));
    coarsen_surface();
    if (!unit.empty()) scene.unit = unit;
    return report;
}

Operation repair_operation() {
    constexpr double least_share = 1e-3;
    constexpr double greatest_share = 0.9;
    const Parameter share =
        without_default(real_parameter("space-share",
                                       "Choose the gap so that the space between the bodies takes "
                                       "this share of the box, such as 0.2.",
                                       0, least_share, greatest_share));
    const Parameter rebuild =
        advanced(flag_parameter("rebuild",
                                "Rebuild every object from its winding number. This is the last "
                                "resort, and loses fine detail."));
    const std::vector<Parameter> extraction = extract_operation().parameters;
    return {
        .name = "repair",
        .title = "Repair",
        .help = "Weld, orient and close the surface, resolve its crossings, and find the regions.",
        .example = "cell.obj -o repaired.vtp --box auto",
        .stage = Stage::repair,
        .parameters =
            {box_parameter(),
             choice_parameter("open",
                              "Cap open pieces, or embed them as sheets. With auto, a piece is "
                              "capped if it holds a volume.",
                              {"auto", "cap", "sheet"}),
             positive_parameter("thickness", "T", "Turn open membranes into slabs this thick."),
             positive_parameter("min-gap", "G",
                                "Keep bodies this far apart, instead of letting them share walls."),
             share, *std::ranges::find(extraction, "merge", &Parameter::name), rebuild},
        .run = run_repair};
}

}  // namespace tomomesh::operations
