#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/operations/shape_parameters.hpp"

namespace tomomesh::operations {
namespace {

/// The volume by which the wall between `own` and `others` bulges out of `own`, measured from the
/// wall's rim.
double bulge_into(const Surface& surface, const modelling::Regions& own,
                  const modelling::Regions& others) {
    std::vector<TrianglePoints> wall;
    Box rim;
    for (const Triangle t : surface.all<3>()) {
        const auto& [front, back, marker] = surface.wall(t);
        const bool faces_out = own.contains(back) && others.contains(front);
        if (!faces_out && !(own.contains(front) && others.contains(back))) continue;
        const auto [a, b, c] = surface.points(t);
        wall.push_back(faces_out ? TrianglePoints{a, b, c} : TrianglePoints{a, c, b});
        for (const Edge e : surface.faces(t)) {
            if (!two_triangles(surface, e)[0]) rim.add(surface.position(surface.vertices(e)[0]));
        }
    }
    double volume = 0;
    for (const auto& [a, b, c] : wall)
        volume += rim.empty() ? 0 : signed_volume({rim.centre(), a, b, c});
    return volume;
}

/// Subtracts `others` from `own`. In a repaired scene no two regions overlap, so it is enough to
/// give the space of `others` to the surrounding region.
void subtract_regions(Scene& scene, const modelling::Layout& layout, const modelling::Regions& own,
                      const modelling::Regions& others) {
    // A share of the body's volume. A smaller bulge is only an uneven wall, not a former overlap.
    constexpr double least_bulge = 0.01;
    const std::string name = scene.legend.region_name(*own.begin());
    const std::string other = scene.legend.region_name(*others.begin());
    modelling::Regions gone = layout.with_contents(others);
    if (std::ranges::any_of(own, [&](RegionId id) { return gone.contains(id); }))
        throw InputError(
            fmt::format("nothing would be left of {}: it lies within {}.", name, other));
    const double volume = layout.body_volume(*own.begin());
    if (volume <= layout.body_volume(*others.begin()) &&
        bulge_into(scene.surface, own, gone) > least_bulge * volume) {
        throw InputError(fmt::format(
            "{0} was given the space that it shared with {1}, so the wall of {1} is gone there. "
            "Subtract before repairing, or place {1} with --overlap take.",
            name, other));
    }
    modelling::Regions both = own;
    both.insert(gone.begin(), gone.end());
    std::map<RegionId, RegionId> numbers;
    for (const RegionId receiver = layout.surrounding(both); const RegionId id : gone)
        numbers[id] = receiver;
    modelling::replace_regions(scene.surface, numbers);
}

Report run_difference(Scene& scene, const Selection&, const Arguments& arguments,
                      Progress& progress) {
    if (arguments.has("with") == (has_shape(arguments) || arguments.has("at")))
        throw UsageError("give either --with and a region, or a shape and its place");
    ModelEdit edit(scene, progress);
    modelling::Regions regions = edit.named(arguments, "region");
    modelling::Regions others = edit.named(arguments, "with");
    if (std::ranges::any_of(others, [&](RegionId id) { return regions.contains(id); }))
        throw UsageError("--region and --with name the same region");
    std::optional<modelling::Body> shape;
    if (!others.empty()) shape = edit.take_overlapping(others);
    if (shape) others.clear();
    edit.repair({&regions, &others});
    if (!others.empty()) {
        subtract_regions(scene, edit.layout(), regions, others);
        return edit.finish();
    }
    if (!shape) shape = shape_of(arguments, scene, edit, progress);
    edit.note(modelling::subtract(scene.surface, regions, shape->walls,
                                  edit.layout().surrounding(regions), progress));
    Report report = edit.finish();
    if (std::ranges::none_of(regions,
                             [&](RegionId id) { return scene.legend.regions.contains(id); }))
        throw InputError("nothing would be left of the region. To remove it, use `delete`.");
    require_change(
        report,
        "there is nothing to subtract: the two do not overlap. Check their positions and sizes.");
    return report;
}

}  // namespace

Operation difference_operation() {
    std::vector<Parameter> parameters = placed_shape_parameters();
    parameters.insert(
        parameters.begin(),
        {region_parameter("region", "Take the space from this region.", true),
         region_parameter("with",
                          "Subtract this object instead of a shape. The object is removed.")});
    return {.name = "difference",
            .title = "Difference",
            .help =
                "Subtract an object or a shape from a region. The freed space goes to the "
                "surrounding region.",
            .example =
                "cell.obj -o pierced.vtp --region nucleus --shape tube --radius 20 --length 300 "
                "--at -100,10,0",
            .stage = Stage::model,
            .parameters = parameters,
            .run = run_difference};
}

}  // namespace tomomesh::operations
