#include "tomomesh/tetra/second_order.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/operation.hpp"

namespace tomomesh::operations {
namespace {

Report run_second_order(Scene& scene, const Selection&, const Arguments&, Progress& progress) {
    if (scene.volume.empty())
        throw InputError("there are no tetrahedra to raise to second order. Tetrahedralize first.");
    const std::size_t held = tetra::add_edge_nodes(scene.volume.edit(), progress);
    if (held == 0) return {};
    return {.findings = {{"edge_nodes_held",
                          "held " + std::to_string(held) +
                              " edge nodes short of the surface, to keep their elements valid",
                          held}}};
}

}  // namespace

Operation second_order_operation() {
    return {.name = "second-order",
            .title = "Second order",
            .help = "Make ten-node tetrahedra, with the nodes of wall edges on the smooth surface.",
            .example = "cell.vtu -o quadratic.vtu",
            .stage = Stage::tetrahedralize,
            .run = run_second_order};
}

}  // namespace tomomesh::operations
