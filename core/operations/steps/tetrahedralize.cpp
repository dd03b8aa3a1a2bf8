#include "tomomesh/tetra/tetrahedralize.hpp"

#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/remesh_and_fill.hpp"
#include "tomomesh/operations/size_parameters.hpp"

namespace tomomesh::operations {
namespace {

/// Delaunay refinement leaves slivers. Those with a dihedral angle below this many degrees are
/// mended as far as the fixed walls allow.
constexpr double sliver_dihedral = 10;

Report run_tetrahedralize(Scene& scene, const Selection&, const Arguments& arguments,
                          Progress& progress) {
    Report report = run_part("repair", scene, {}, progress);
    apply_region_parameters(arguments, scene.legend);
    const double edge_length = arguments.get_or("edge-length", 0.0);
    const edit::WholeRegions wholes = analysis::measure_regions(scene.surface);
    check_filling(wholes, scene.legend, edge_length);
    const FillPlan plan{.filling = {.edge_length = edge_length,
                                    .local_size = local_size_of(arguments, scene, progress)},
                        .improving = {.target_dihedral = sliver_dihedral, .tolerance_share = 0}};
    report.append({tetra::find_coarse_walls(scene.surface, scene.legend, edge_length)});
    blocks::FlatMesh mesh = blocks::flat_mesh_of(flatten(scene.surface));
    tetra::open_regions(mesh, scene.legend);
    report.append({fill_and_improve(mesh, scene.legend, wholes, plan, progress)});
    report.append(take_mesh(scene, std::move(mesh)));
    return report;
}

}  // namespace

Operation tetrahedralize_operation() {
    std::vector<Parameter> parameters = region_parameters();
    parameters.push_back(positive_parameter(
        "edge-length", "L",
        "Aim for this edge length inside. By default it grows away from the walls."));
    parameters.push_back(local_size_parameter());
    return {.name = "tetrahedralize",
            .title = "Tetrahedralize",
            .help =
                "Fill each region with tetrahedra, keeping the triangles as they are. The surface "
                "is repaired first if need be.",
            .example = "cell.obj -o plain.vtu --hole cell",
            .stage = Stage::tetrahedralize,
            .parameters = parameters,
            .run = run_tetrahedralize};
}

}  // namespace tomomesh::operations
