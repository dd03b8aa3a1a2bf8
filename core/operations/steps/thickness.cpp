#include "tomomesh/measure/distances.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/rules/rule.hpp"

namespace tomomesh::operations {
namespace {

Report run_thickness(Scene& scene, const Selection&, const Arguments& arguments,
                     Progress& progress) {
    Report report = ensure_surface(scene, progress);
    // Only repair tells that a body ends where another begins within it.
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
    return {.name = "thickness",
            .title = "Thickness",
            .help =
                "Measure across a region, along the normal of its walls. Repair the surface "
                "first if need be.",
            .example = "cell.vtu -o thickness.vtu --region mitochondrion",
            .stage = Stage::analyse,
            .parameters = {text_parameter("region", "REGION",
                                          "Measure this region; * stands for any text. By default "
                                          "each wall gets the thinner of its two."),
                           prefix_parameter("thickness")},
            .run = run_thickness};
}

}  // namespace tomomesh::operations
