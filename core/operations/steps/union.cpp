#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/shape_parameters.hpp"

namespace tomomesh::operations {
namespace {

Report run_union(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    if (arguments.has("with") == (has_shape(arguments) || arguments.has("at")))
        throw UsageError("give either --with and a region, or a shape and its place");
    ModelEdit edit(scene, progress);
    modelling::Regions regions = edit.named(arguments, "region");
    modelling::Regions others = edit.named(arguments, "with");
    edit.repair({&regions, &others});
    const RegionId whole = *regions.begin();
    others.merge(regions);
    std::map<RegionId, RegionId> numbers;
    for (const RegionId id : others) numbers[id] = whole;
    modelling::replace_regions(scene.surface, numbers);
    if (!arguments.has("with")) {
        const modelling::Body shape = shape_of(arguments, scene, edit, progress);
        edit.note(modelling::unite(scene.surface, whole, shape.walls, progress));
    }
    Report report = edit.finish();
    require_change(report,
                   "there is nothing to join: the region has all of that space already. Move or "
                   "enlarge the shape, or name another region.");
    return report;
}

}  // namespace

Operation union_operation() {
    std::vector<Parameter> parameters = placed_shape_parameters();
    parameters.insert(
        parameters.begin(),
        {region_parameter("region", "Add the other region or the shape to this region.", true),
         region_parameter("with", "Join this second region instead of a shape.")});
    return {.name = "union",
            .title = "Union",
            .help = "Make one region of two, or of a region and a shape.",
            .example = "cell.obj -o budding.vtp --region vesicle --radius 25 --at 53,60,-6",
            .stage = Stage::model,
            .parameters = parameters,
            .run = run_union};
}

}  // namespace tomomesh::operations
