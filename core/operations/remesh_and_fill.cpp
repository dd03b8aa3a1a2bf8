#include "tomomesh/operations/remesh_and_fill.hpp"

#include "tomomesh/analysis/quality.hpp"
#include "tomomesh/operations/size_parameters.hpp"

#include "tomomesh/tetra/improving/shortfall.hpp"
#include "tomomesh/tetra/tet_memory.hpp"

namespace tomomesh::operations {
namespace {

/// The share of the tolerance that each try uses. Halving it gives different triangles everywhere,
/// and about twice as many.
constexpr std::array tried_shares{1.0, 0.5};

/// One try at remeshing and filling. If it fails, its findings are dropped, since they describe a
/// mesh that the user never gets.
Report try_once(Scene& scene, const edit::WholeRegions& wholes, FillPlan plan, double share,
                Progress& progress) {
    plan.remeshing.tolerance_share = share;
    blocks::FlatMesh mesh = condition::remesh(scene.surface, scene.voxel, scene.legend, {}, wholes,
                                              plan.remeshing, progress);
    const double widest =
        std::ranges::max(mesh.states, {}, &blocks::VertexState::tolerance).tolerance;
    Report report{.figures = {{"tolerance", plan.improving.tolerance_share * widest}}};
    tetra::open_regions(mesh, scene.legend);
    report.append({fill_and_improve(mesh, scene.legend, wholes, plan, progress)});
    tetra::Shortfalls shortfalls(plan.improving.target_dihedral);
    shortfalls.add(mesh, scene.legend);
    report.append({shortfalls.findings()});
    report.append(take_mesh(scene, std::move(mesh)));
    if (plan.remeshing.clearance)
        edit::require_clearance(scene.surface, plan.remeshing.clearance, progress);
    return report;
}

}  // namespace

std::vector<Finding> fill_and_improve(blocks::FlatMesh& mesh, const Legend& legend,
                                      const edit::WholeRegions& wholes, const FillPlan& plan,
                                      Progress& progress) {
    progress.begin("Tetrahedralizing");
    const std::size_t old_tets = mesh.tets.size();
    std::vector<Finding> findings = tetra::fill(mesh, legend, wholes, plan.filling, progress);
    progress.begin("Improving");
    tetra::mark_poor_tets(mesh, old_tets, legend, plan.improving.target_dihedral);
    tetra::improve(mesh, legend, wholes, plan.improving, progress);
    tetra::reopen_walls_on_fronts(mesh);
    return findings;
}

Report take_mesh(Scene& scene, blocks::FlatMesh mesh) {
    scene.surface_changed();
    scene.surface = {};
    std::tie(scene.volume, scene.surface) = blocks::finish(std::move(mesh));
    const analysis::Quality quality = analysis::measure_quality(scene.volume);
    return {.figures = {{"tetrahedra", static_cast<double>(quality.elements)},
                        {"min_dihedral", quality.smallest}}};
}

Report edit_tetrahedra(
    Scene& scene, const Arguments& arguments, const Progress& progress,
    const std::function<void(blocks::FlatMesh&, const edit::WholeRegions&)>& change) {
    if (scene.volume.empty())
        throw InputError("there are no tetrahedra to work on. Tetrahedralize first.");
    const VolumeMesh& volume = scene.volume;
    for (const Triangle face : volume.all<3>()) {
        if (volume.cofaces(face).count() <= 2) continue;
        const Vec3 place = centroid(volume.points(face));
        throw InputError("this mesh cannot be improved: a face has more than two tetrahedra at " +
                             to_string(place) + ". Mesh its surface again instead.",
                         place);
    }
    progress.check();
    Report report;
    if (scene.volume.is_second_order())
        report.findings.push_back({"edge_nodes_dropped", "made the elements first order again"});
    // By default, walls may move by this share of their detail. That is enough to open a sliver on
    // a wall, and too little to be seen.
    constexpr double usual_wall_tolerance = 0.25;
    const edit::Tolerance usual = [](const auto& piece) {
        return usual_wall_tolerance * piece.detail;
    };
    blocks::FlatMesh mesh = blocks::flat_mesh_of(
        scene.volume, arguments.has("tolerance") ? given_tolerance(arguments) : usual);
    change(mesh, edit::measure_closed_regions(scene.surface));
    tetra::Shortfalls shortfalls(arguments.get<double>("target-dihedral"));
    shortfalls.add(mesh, scene.legend);
    report.append({shortfalls.findings()});
    report.append(take_mesh(scene, std::move(mesh)));
    return report;
}

void check_filling(const edit::WholeRegions& wholes, const Legend& legend, double edge_length) {
    if (std::ranges::none_of(wholes, [&](const auto& row) { return legend.is_meshed(row.first); }))
        throw InputError("there is nothing to fill: every region is a hole. Leave out a --hole.");
    tetra::require_memory_for_tets(tetra::count_inner_tets(wholes, legend, edge_length));
}

Report remesh_and_fill(Scene& scene, const FillPlan& plan, Progress& progress) {
    const edit::WholeRegions wholes = analysis::measure_regions(scene.surface);
    check_filling(wholes, scene.legend, plan.filling.edge_length);
    Report report;
    for (std::size_t attempt = 0;; ++attempt) {
        try {
            report.append(try_once(scene, wholes, plan, tried_shares.at(attempt), progress));
            return report;
        } catch (const tetra::WallsRejected& error) {
            if (attempt + 1 == tried_shares.size()) throw;
            report.findings.push_back({"tetgen_retried",
                                       "remeshed again and more closely, since TetGen failed", 1,
                                       error.position()});
        }
    }
}

}  // namespace tomomesh::operations
