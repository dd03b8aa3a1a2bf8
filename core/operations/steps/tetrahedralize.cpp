#include "tomomesh/tetra/tetrahedralize.hpp"

#include "tomomesh/operations/shared.hpp"
#include "tomomesh/tetra/improve.hpp"

namespace tomomesh {
namespace {

Report run_tetrahedralize(Scene& scene, const Selection&, const Arguments& arguments,
                          Progress& progress) {
    Report report = run_part("repair", scene, {}, progress);
    apply_region_parameters(arguments, scene.legend);
    scene.volume = {};
    scene.volume =
        tetrahedralize(scene.surface, scene.legend, arguments.get_or("edge-length", 0.0), progress);
    split_large_tets(scene.volume, scene.legend, progress);
    report.append(volume_changed(scene));
    return report;
}

}  // namespace

Operation tetrahedralize_operation() {
    std::vector<Parameter> parameters = region_parameters();
    parameters.push_back(positive_parameter(
        "edge-length", "L",
        "The edge length to aim for inside. By default it grows away from the walls."));
    return {.name = "tetrahedralize",
            .title = "Tetrahedralize",
            .help =
                "Fill each region with tetrahedra, keeping the triangles as they are. Repairs "
                "first if need be.",
            .stage = Stage::tetrahedralize,
            .parameters = parameters,
            .run = run_tetrahedralize};
}

}  // namespace tomomesh
