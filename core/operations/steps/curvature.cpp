#include "tomomesh/analysis/curvature.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/measuring.hpp"

namespace tomomesh::operations {
namespace {

/// Flags the vertices at which seen walls meet walls that were not seen.
std::vector<char> rims_of(const Scene& scene) {
    const measure::WallSet seen = measure::seen_walls(scene.surface, scene.legend);
    std::vector<char> rims = measure::corners_in(scene.surface, seen);
    std::ranges::transform(rims, measure::corners_in(scene.surface, seen, false), rims.begin(),
                           std::logical_and<>());
    return rims;
}

Report run_curvature(Scene& scene, const Selection&, const Arguments& arguments,
                     Progress& progress) {
    Report report = ensure_surface(scene, progress);
    progress.begin("Measuring curvature");
    const bool jets = arguments.get<std::string>("method") == "jets";
    if (jets && arguments.has("radius"))
        throw UsageError("--radius has a method of its own, so it does not go with --method jets");
    std::vector<Field> fields =
        arguments.has("radius")
            ? analysis::curvature_fields(scene.surface, arguments.get<double>("radius"),
                                         rims_of(scene), progress)
            : analysis::curvature_fields(scene.surface, jets ? analysis::CurvatureMethod::jets
                                                             : analysis::CurvatureMethod::mdsb);
    // Each field is put first, so going backwards keeps their order.
    while (!fields.empty()) {
        put_field(scene, std::move(fields.back()), 0);
        fields.pop_back();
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
            .example = "cell.vtu -o curvature.vtu --radius 30",
            .stage = Stage::analyse,
            .parameters = {choice_parameter("method",
                                            "Use the cotangent formulas of Meyer et al. (mdsb), or "
                                            "fit jets, which are less sensitive to noise.",
                                            {"mdsb", "jets"}),
                           positive_parameter("radius", "R",
                                              "Average over this distance along the wall, so that "
                                              "finer wrinkles do not count.")},
            .run = run_curvature};
}

}  // namespace tomomesh::operations
