#include "tomomesh/model/numbering.hpp"
#include "tomomesh/operations/operation.hpp"

namespace tomomesh::operations {
namespace {

Report run_renumber(Scene& scene, const Selection&, const Arguments&, Progress& progress) {
    Report report = scene.volume.empty() ? run_part("repair", scene, {}, progress) : Report{};
    std::set<Wall> walls;
    for (const TriangleData& triangle : scene.surface.all_data<3>()) walls.insert(triangle.wall);
    renumber(scene, emi_numbering(walls, scene.legend));
    return report;
}

}  // namespace

Operation renumber_operation() {
    return {.name = "renumber",
            .title = "Number as EMI models do",
            .help =
                "Number the extracellular space 1 and the cells from 2 up. Each cell's membrane "
                "gets the cell's number, and the six sides of the box get the next numbers.",
            .example = "cell.vtu -o numbered.vtu",
            .stage = Stage::mark,
            .run = run_renumber};
}

}  // namespace tomomesh::operations
