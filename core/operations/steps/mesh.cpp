#include <fmt/core.h>

#include "tomomesh/analysis/curved_walls.hpp"
#include "tomomesh/extract/sources.hpp"
#include "tomomesh/extract/trust_figures.hpp"
#include "tomomesh/model/numbering.hpp"
#include "tomomesh/model/transform.hpp"
#include "tomomesh/operations/carry_fields.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/remesh_and_fill.hpp"
#include "tomomesh/operations/scene_edits.hpp"
#include "tomomesh/operations/size_parameters.hpp"
#include "tomomesh/operations/stages.hpp"
#include "tomomesh/repair/gap/cells.hpp"

namespace tomomesh::operations {

Operation extract_operation();
Operation repair_operation();
Operation remesh_operation();
Operation tetrahedralize_operation();
Operation improve_operation();

namespace {

Report run_mesh(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    // A scaled result cannot take its vertex values from the input.
    const bool has_fields = !scene.surface_fields.empty() || !scene.volume_fields.empty();
    const Scene input =
        has_fields && (arguments.has("scale") || arguments.has("local-size")) ? scene : Scene{};
    // Rules and the deviation are measured on the walls as the voxels give them.
    const bool may_coarsen = !arguments.has("local-size") && !arguments.get<bool>("deviation");
    bool is_coarsened = false;
    repair::Gap gap;
    const SizeField detail = extract::extracted_detail(scene, extract_options(arguments));
    const Coarsener coarsen = [&](TriangleList& walls, const VoxelSteps& voxel, Legend legend) {
        limit_all_regions_alike(arguments, legend);
        condition::RemeshOptions options = mesh_remeshing(arguments, scene, progress);
        options.clearance.gap = gap.width;
        options.detail = detail;
        condition::coarsen_voxel_walls(walls, voxel, legend, options, progress);
        is_coarsened = true;
    };
    Report report =
        extract_and_repair(scene, arguments, may_coarsen ? coarsen : Coarsener{}, gap, progress);
    const bool has_gap = gap.width > 0;
    std::map<std::string, double> before;
    for (const auto& [id, measure] : analysis::measure_regions(scene.surface))
        before[scene.legend.region_name(id)] = measure.volume;
    for (const VolumeChange& change : report.volumes) before[change.region] = change.before;
    apply_region_parameters(arguments, scene.legend);
    if (arguments.has("local-size")) carry_fields(input, scene, progress);  // for rules on them
    Scene unmeshed = arguments.get<bool>("deviation") ? scene : Scene{};

    std::erase_if(report.figures,
                  [](const Figure& row) { return !extract::is_trust_figure(row.key); });
    FillPlan plan = fill_plan(arguments, scene, progress);
    plan.remeshing.is_coarsened = is_coarsened;
    plan.remeshing.detail = detail;
    if (has_gap)
        plan.remeshing.clearance = repair::clearance_for(scene.surface, scene.legend, gap.width);
    report.append(remesh_and_fill(scene, plan, progress));
    if (arguments.has("tolerance"))
        std::ranges::find(report.figures, "tolerance", &Figure::key)->value =
            arguments.get<double>("tolerance");

    report.volumes.clear();
    std::map<RegionId, double> volumes;
    for (const auto& [id, fill] : analysis::measure_regions(scene.volume)) {
        report.volumes.push_back(
            {scene.legend.region_name(id), before[scene.legend.region_name(id)], fill.volume});
        volumes[id] = fill.volume;
    }
    if (has_gap) report.figures.push_back({"gap", gap.width});
    const bool has_holes =
        std::ranges::any_of(scene.legend.regions, [](const auto& row) { return row.second.hole; });
    if (const auto share = space_share(scene.legend, volumes); share && !has_holes) {
        report.figures.push_back({"space_share", *share});
        if (has_gap)
            report.findings.push_back(
                {"space_share", fmt::format("the space takes {:.3g}% of the box", 100 * *share)});
    }
    if (arguments.has("scale")) {
        report.append(carry_fields(input, scene, progress));
        report.append(run_part("transform", scene, arguments, progress));
    }
    if (arguments.integer("order") == 2) {
        report.append(run_part("second-order", scene, {}, progress));
        std::map<std::string, double> curved;
        for (const auto& [id, measure] : analysis::measure_regions(scene))
            curved[scene.legend.region_name(id)] =
                measure.volume / std::pow(arguments.get_or("scale", 1.0), 3);
        for (VolumeChange& change : report.volumes) change.after = curved[change.region];
    }
    if (!unmeshed.surface.empty()) {
        transform(unmeshed, arguments.get_or("scale", 1.0));
        report.append(add_deviation(unmeshed, scene, progress));
    }
    if (arguments.has("numbering")) run_part("renumber", scene, {}, progress);
    return report;
}

}  // namespace

Operation mesh_operation() {
    std::vector<Parameter> parameters =
        parameters_of({remesh_operation(), tetrahedralize_operation(), repair_operation(),
                       improve_operation(), extract_operation()});
    parameters.push_back({.name = "scale",
                          .help = "Multiply the result's coordinates by this. All other lengths "
                                  "stay in the input's unit.",
                          .min = least_scale,
                          .max = greatest_scale,
                          .placeholder = "S"});
    parameters.push_back(without_default(choice_parameter(
        "numbering",
        "Number the space 1, the cells and their membranes from 2, and then the six sides.",
        {"emi"})));
    parameters.push_back(
        integer_parameter("order", "Make four-node (1) or ten-node (2) tetrahedra.", 1, 1, 2));
    return {.name = "mesh",
            .title = "Mesh it",
            .help = "Do the whole job: extract, repair, remesh, tetrahedralize and improve.",
            .example = "cell.obj -o fine.xdmf --edge-length 12 --hole nucleus",
            .stage = Stage::everything,
            .parameters = parameters,
            .run = run_mesh};
}

}  // namespace tomomesh::operations
