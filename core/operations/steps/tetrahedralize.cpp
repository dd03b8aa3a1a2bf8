#include "tomomesh/tetra/tetrahedralize.hpp"

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/base/errors.hpp"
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
    // Each region was checked by itself, which cannot show that two of them overlap.
    if (const auto defects = find_defects(scene.volume); !defects.empty()) {
        throw InternalError(defects[0].message + " at " + to_string(*defects[0].position) +
                                ". Try another --edge-length, or repair with --rebuild.",
                            defects[0].position);
    }
    split_large_tets(scene.volume, scene.legend, progress);
    report.append(volume_changed(scene));
    return report;
}

}  // namespace

Operation tetrahedralize_operation() {
    std::vector<Parameter> parameters = region_parameters();
    parameters.push_back(positive_parameter(
        "edge-length", "L",
        "Aim for this edge length inside. By default it grows away from the walls."));
    return {.name = "tetrahedralize",
            .title = "Tetrahedralize",
            .help =
                "Fill each region with tetrahedra, keeping the triangles as they are. Repair the "
                "surface first if need be.",
            .stage = Stage::tetrahedralize,
            .parameters = parameters,
            .run = run_tetrahedralize};
}

}  // namespace tomomesh
