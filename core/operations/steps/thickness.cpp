#include "tomomesh/measure/distances.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/rules/rule.hpp"

namespace tomomesh::operations {
namespace {

Report run_thickness(Scene& scene, const Selection&, const Arguments& arguments,
                     Progress& progress) {
    Report report = ensure_surface(scene, progress);
    // Before repair, a body does not know that it ends where another body begins inside it.
    if (scene.volume.empty()) report.append({run_part("repair", scene, {}, progress).findings});
    progress.begin("Measuring thickness");
    const std::set<RegionId> regions =
        rules::regions_named(scene.legend, arguments.get_or<std::string>("region", "*"));
    put_field(scene, {field_name(arguments, "thickness"),
                      measure::thicknesses(scene.surface, scene.legend, regions, progress), 1});
    report.append(describe_field(scene, scene.surface_fields.front()));
    return report;
}

}  // namespace

Operation thickness_operation() {
    return {
        .name = "thickness",
        .title = "Thickness",
        .help =
            "Measure the thickness of a region, at right angles to its walls. The surface is "
            "repaired first if need be.",
        .example = "cell.vtu -o thickness.vtu --region mitochondrion",
        .stage = Stage::analyse,
        .parameters = {text_parameter("region", "REGION",
                                      "Measure this region; * stands for any text. By default each "
                                      "wall gets the thickness of the thinner of its two regions."),
                       prefix_parameter("thickness")},
        .run = run_thickness};
}

}  // namespace tomomesh::operations
