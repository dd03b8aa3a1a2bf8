#include "tomomesh/operations/scene_edits.hpp"
#include "tomomesh/repair/close/orient.hpp"

namespace tomomesh::operations {
namespace {

Report run_correct_normals(Scene& scene, const Selection&, const Arguments&, Progress& progress) {
    Report report = ensure_extracted(scene, {}, progress);
    if (scene.repaired) return report;  // each triangle knows its regions, whatever its winding
    std::vector<Finding> findings;
    report.append(edit_surface(scene, progress, [&](Surface& surface) {
        repair::orient_patches(surface, findings);
        repair::face_outwards(surface);
    }));
    report.append({findings});
    return report;
}

}  // namespace

Operation correct_normals_operation() {
    return {.name = "correct-normals",
            .title = "Correct normals",
            .help =
                "Turn the triangles of each piece so that all their normals point outwards. A "
                "repaired surface is left as it is.",
            .example = "cell.obj -o outward.obj",
            .stage = Stage::repair,
            .run = run_correct_normals};
}

}  // namespace tomomesh::operations
