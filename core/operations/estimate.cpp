#include "tomomesh/operations/estimate.hpp"

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/condition/remeshing/scales.hpp"
#include "tomomesh/condition/remeshing/sizing.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/size_parameters.hpp"
#include "tomomesh/operations/stages.hpp"
#include "tomomesh/tetra/tet_memory.hpp"

namespace tomomesh::operations {
namespace {

/// Both constants are fitted to the meshes of real cells. Tetrahedra grow away from a wall, so
/// their number is proportional to the wall's triangles until a size limits their growth.
constexpr double tets_per_triangle = 1.7;
constexpr double tets_per_cube = 6;  // whose side is the edge length

/// So many samples along each axis tell a tenth of the scene's volume from a hundredth.
constexpr std::size_t samples = 24;

/// How many more tetrahedra the local sizes ask for, where `size` holds without them.
double local_tets(const Scene& scene, const SizeField& local_size, double size,
                  const Progress& progress) {
    const measure::WallIndex walls(scene.surface, measure::all_walls(scene.surface));
    const Box box = scene.surface.bounds();
    const Vec3 step = box.size() / samples;
    std::vector<double> densities(samples * samples * samples);
    parallel_for(densities.size(), [&](std::size_t i) {
        progress.check();
        Vec3 point;
        for (std::size_t axis = 0, rest = i; axis < 3; ++axis, rest /= samples)
            point[axis] = box.low[axis] + (static_cast<double>(rest % samples) + 0.5) * step[axis];
        const double own = local_size(point);
        if (own < size && scene.legend.is_meshed(walls.region_at(point)))
            densities[i] = std::pow(own, -3) - std::pow(size, -3);
    });
    double sum = 0;
    for (const double density : densities) sum += density;
    return tets_per_cube * sum * step.x * step.y * step.z;
}

/// The number of tetrahedra that the sizes of the regions ask for.
double bulk_tets(const Scene& scene, double edge_length) {
    double tets = 0;
    for (const auto& [id, measure] : analysis::measure_regions(scene.surface)) {
        if (id == outside || !scene.legend.is_meshed(id)) continue;
        const Region& region = scene.legend.regions.at(id);
        const double length = region.edge_length > 0 ? region.edge_length : edge_length;
        // Tetrahedra average half of a limit on their volume.
        tets += measure.volume * std::max(tets_per_cube / std::pow(length, 3),
                                          region.max_volume > 0 ? 2 / region.max_volume : 0);
    }
    return tets;
}

}  // namespace

Arguments wall_arguments(const Arguments& arguments) {
    return arguments.only(parameters_of({find_operation("extract"), find_operation("repair")}));
}

Scene walls_to_mesh(Scene scene, const Arguments& arguments, Progress& progress) {
    if (needs_extraction(scene, arguments)) run_part("extract", scene, arguments, progress);
    run_part("repair", scene, arguments, progress);
    scene.volume = {};
    return scene;
}

MeshEstimate estimate_mesh(Scene walls, const Arguments& arguments, Progress& progress) {
    apply_region_parameters(arguments, walls.legend);
    const condition::RemeshOptions options = mesh_remeshing(arguments, walls, progress);
    blocks::FlatMesh mesh =
        condition::prepare_for_remeshing(walls.surface, walls.voxel, {}, options);
    const analysis::PieceScale largest = std::ranges::max(
        analysis::measure_pieces(walls.surface).pieces, {}, &analysis::PieceScale::triangles);
    MeshEstimate estimate{condition::tolerance_for(largest, {}) / remeshing_share};
    walls.surface = blocks::surface_of(mesh, mesh.points.size());
    const std::vector<char> everywhere(mesh.points.size(), 1);
    const edit::Guard guard(walls.surface,
                            {mesh.states, std::vector<char>(everywhere.size()), Box::everything()},
                            progress);
    condition::Sizing sizing(guard, walls.legend, options);
    sizing.update(everywhere);

    double whole = 0;
    double triangles = 0;
    for (const Triangle t : walls.surface.all<3>()) {
        const double own = area(walls.surface.points(t));
        double count = 0;
        for (const Vertex v : walls.surface.vertices(t))
            count += own / 3 / condition::equilateral_area(sizing.at(v));
        const Wall& wall = walls.surface.wall(t);
        for (const RegionId id : {wall.front, wall.back})
            estimate.tets += walls.legend.is_meshed(id) ? tets_per_triangle * count : 0;
        whole += own;
        triangles += count;
    }
    estimate.edge_length = std::sqrt(whole / (condition::equilateral_area(1) * triangles));
    const double inside = arguments.get_or("edge-length", Box::infinity);
    estimate.tets += bulk_tets(walls, inside);
    if (options.local_size)
        estimate.tets += local_tets(walls, options.local_size, inside, progress);
    estimate.bytes = tetra::bytes_per_tet * estimate.tets;
    return estimate;
}

}  // namespace tomomesh::operations
