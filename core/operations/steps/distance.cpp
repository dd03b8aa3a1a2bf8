#include "tomomesh/measure/distances.hpp"
#include "tomomesh/operations/measuring.hpp"

namespace tomomesh::operations {
namespace {

Report run_distance(Scene& scene, const Selection&, const Arguments& arguments,
                    Progress& progress) {
    Report report = ensure_surface(scene, progress);
    progress.begin("Measuring distances");
    const measure::WallSet target = walls_to_measure(arguments, "to", scene, progress);
    const measure::WallIndex to(scene.surface, target);
    const bool everywhere = !arguments.has("from");
    const measure::WallSet from = everywhere ? measure::all_walls(scene.surface)
                                             : walls_to_measure(arguments, "from", scene, progress);
    require_apart(from, target);
    put_field(scene, {field_name(arguments, "distance"),
                      measure::distances(scene.surface, from, to, progress), 1});
    if (everywhere && !scene.volume.empty())
        scene.volume_fields.front().values = measure::distances(*scene.volume, to, progress);
    report.append(describe_field(scene, scene.surface_fields.front()));
    return report;
}

}  // namespace

Operation distance_operation() {
    return {.name = "distance",
            .title = "Distance",
            .help = "Measure how far each vertex is from a marker, a region or any other walls.",
            .example = R"(cell.vtu -o distance.vtu --to "region nucleus")",
            .stage = Stage::analyse,
            .parameters = {rule_parameter("from",
                                          "Measure only on these walls. By default it is measured "
                                          "everywhere, also among the tetrahedra.",
                                          false),
                           rule_parameter("to", "Measure to the nearest of these walls.", true),
                           prefix_parameter("distance")},
            .run = run_distance};
}

}  // namespace tomomesh::operations
