#include "tomomesh/condition/remesh.hpp"

#include "tomomesh/operations/shared.hpp"

namespace tomomesh {
namespace {

Report run_remesh(Scene& scene, const Selection& selection, const Arguments& arguments,
                  Progress& progress) {
    return edit_surface(scene, progress, [&](Surface& surface) {
        const RemeshOptions options{arguments.get_or("edge-length", 0.0),
                                    tolerance_of(arguments, surface),
                                    !arguments.get<bool>("ignore-gaps")};
        remesh(surface, scene.legend, selection, options, progress);
    });
}

}  // namespace

Operation remesh_operation() {
    const Parameter ignore_gaps =
        advanced(flag_parameter("ignore-gaps",
                                "Do not refine where a region is thin. This gives fewer elements, "
                                "but flat tetrahedra there."));
    return {.name = "remesh",
            .title = "Remesh",
            .help =
                "Replace the triangles by well-shaped ones, smoothing voxel steps away and keeping "
                "each region's volume.",
            .scope = Scope::selection_or_scene,
            .parameters = {edge_length_parameter(), tolerance_parameter(), ignore_gaps},
            .run = run_remesh};
}

}  // namespace tomomesh
