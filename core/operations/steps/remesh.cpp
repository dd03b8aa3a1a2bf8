#include "tomomesh/condition/remesh.hpp"

#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/scene_edits.hpp"
#include "tomomesh/operations/size_parameters.hpp"

namespace tomomesh::operations {
namespace {

Report run_remesh(Scene& scene, const Selection& selection, const Arguments& arguments,
                  Progress& progress) {
    Report report = ensure_extracted(scene, {}, progress);
    const SizeField local_size = local_size_of(arguments, scene, progress);
    const std::optional<VoxelSteps> voxel = scene.voxel;
    report.append(edit_and_compare(scene, arguments, progress, [&](Surface& surface) {
        const condition::RemeshOptions options{
            arguments.get_or("edge-length", 0.0), arguments.get_or("tolerance", 0.0),
            !arguments.get<bool>("ignore-gaps"), false, local_size};
        const blocks::FlatMesh mesh =
            condition::remesh(surface, voxel, scene.legend, selection,
                              edit::measure_closed_regions(surface), options, progress);
        surface = blocks::surface_of(mesh, mesh.points.size());
    }));
    return report;
}

}  // namespace

Operation remesh_operation() {
    const Parameter ignore_gaps = advanced(flag_parameter(
        "ignore-gaps",
        "Do not refine where a region is thin or has a neck. This gives fewer elements, "
        "but flat tetrahedra there."));
    return {.name = "remesh",
            .title = "Remesh",
            .help =
                "Replace the triangles by well-shaped ones, smoothing voxel steps away and keeping "
                "each region's volume.",
            .example = "cell.obj -o even.obj --edge-length 20",
            .scope = Scope::selection_or_scene,
            .parameters = {edge_length_parameter(), tolerance_parameter(), local_size_parameter(),
                           deviation_parameter(), ignore_gaps},
            .run = run_remesh};
}

}  // namespace tomomesh::operations
