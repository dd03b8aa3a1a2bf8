#include "tomomesh/operations/remesh_and_fill.hpp"

#include "tomomesh/geometry/search/point_index.hpp"
#include "tomomesh/repair/separate/gap.hpp"

namespace tomomesh::operations {
namespace {

/// Of the tolerance, on each try: far enough apart to give other triangles everywhere, at about
/// twice their number.
constexpr std::array tried_shares{1.0, 0.5, 0.25};

/// The walls of the tetrahedra are another complex, whose pieces are known by where they lie.
edit::Tolerance by_position(const Surface& surface, const std::vector<double>& by_vertex) {
    std::vector<Vec3> points;
    std::vector<double> tolerances;
    for (const Vertex v : surface.all<1>()) {
        points.push_back(surface.position(v));
        tolerances.push_back(by_vertex[v.index()]);
    }
    return [index = PointIndex(std::move(points)), tolerances](const analysis::PieceScale& piece) {
        return tolerances[index.nearest(piece.point, Box::infinity).value_or(0)];
    };
}

/// The findings of a try that fails are of a mesh that nobody gets, so they go with it.
Filled try_once(Scene& scene, FillPlan plan, double share, Progress& progress) {
    plan.remeshing.tolerance_share = share;
    const std::vector<double> tolerances =
        condition::remesh(scene.surface, scene.legend, {}, plan.remeshing, progress);
    Report report;
    if (plan.min_gap > 0)
        report.findings = repair::widen_gaps(scene.surface, scene.legend, plan.min_gap, progress);
    scene.volume =
        tetra::tetrahedralize(scene.surface, scene.legend, plan.filling, report.findings, progress);
    return {report, by_position(scene.surface, tolerances), std::ranges::max(tolerances)};
}

}  // namespace

Filled remesh_and_fill(Scene& scene, const FillPlan& plan, Progress& progress) {
    tetra::require_memory_for_filling(scene.surface, scene.legend, plan.filling.edge_length);
    scene.surface_changed();
    const TriangleList repaired = flatten(scene.surface);
    Report report;
    for (std::size_t attempt = 0;; ++attempt) {
        try {
            Filled filled = try_once(scene, plan, tried_shares.at(attempt), progress);
            report.append(filled.report);
            filled.report = std::move(report);
            return filled;
        } catch (const tetra::WallsRejected& error) {
            if (attempt + 1 == tried_shares.size()) throw;
            report.findings.push_back({"tetgen_retried",
                                       "remeshed again and more closely, since TetGen failed", 1,
                                       error.position()});
        }
        scene.surface = build_surface(repaired);
    }
}

}  // namespace tomomesh::operations
