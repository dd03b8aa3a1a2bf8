#include "tomomesh/analysis/curvature.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/shared.hpp"

namespace tomomesh {
namespace {

Report run_curvature(Scene& scene, const Selection&, const Arguments& arguments,
                     Progress& progress) {
    Report report = ensure_extracted(scene, {}, progress);
    if (scene.surface.empty())
        throw InputError("there is no surface to measure. Open a file that holds faces.");
    progress.begin("Measuring curvature");
    const bool jets = arguments.get<std::string>("method") == "jets";
    if (jets && arguments.has("radius"))
        throw UsageError("--radius has a method of its own, so it does not go with --method jets");
    scene.surface_fields =
        arguments.has("radius")
            ? curvature_fields(scene.surface, arguments.get<double>("radius"), progress)
            : curvature_fields(scene.surface, jets ? CurvatureMethod::jets : CurvatureMethod::mdsb);
    scene.volume_fields.clear();
    if (scene.volume.empty()) return report;
    for (const Field& field : scene.surface_fields) {
        Field& copy = scene.volume_fields.emplace_back(
            Field{field.name, std::vector<double>(scene.volume.index_bound<1>())});
        for (const Vertex v : scene.surface.all<1>())
            copy.values[scene.volume.find(scene.surface.name(v)).index()] = field.values[v.index()];
    }
    return report;
}

}  // namespace

Operation curvature_operation() {
    return {.name = "curvature",
            .title = "Curvature",
            .help =
                "Measure mean, Gaussian and principal curvatures, shape index and curvedness at "
                "the vertices of the walls, as point data.",
            .stage = Stage::analyse,
            .parameters = {choice_parameter("method",
                                            "Use the cotangent formulas of Meyer et al. (mdsb), or "
                                            "fit jets, which bear noise better.",
                                            {"mdsb", "jets"}),
                           positive_parameter("radius", "R",
                                              "Average over this distance along the wall, so that "
                                              "finer wrinkles do not count.")},
            .run = run_curvature};
}

}  // namespace tomomesh
