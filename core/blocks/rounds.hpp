#pragma once

#include <functional>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/blocks/block.hpp"
#include "tomomesh/blocks/partition.hpp"

namespace tomomesh::blocks {

struct RoundPlan {
    BlockSize size;                  // in vertices
    double bytes_per_vertex;         // that work on a block takes
    bool frees_neighbours;           // whether those of a pending vertex are worked on with it
    Box window = Box::everything();  // the mesh may go on beyond this, unseen
};

/// Works on all pending vertices, as ParMmg does (Cirrottola and Froehly 2019). A round cuts the
/// work into blocks and calls `work` for those side by side, with their borders frozen. What is
/// left on the seams is cut into other blocks in the next round, until nothing is left.
///
/// A block's free vertices are no longer pending, unless `work` makes them so again. Those by the
/// sides of the window, or by unfilled space, stay pending. The result does not depend on the
/// number of threads. Vertices that are no longer used stay in the mesh.
/// @throws what `work` throws, leaving the mesh valid.
void in_rounds(FlatMesh& mesh, const RoundPlan& plan, Progress& progress,
               const std::function<void(Block&)>& work);

/// Calls `task(block)` side by side, the heaviest first. Each round of a stage takes most of the
/// progress that is left.
void run_round(const std::vector<double>& weights, double bytes_per_weight, int round,
               Progress& progress, const std::function<void(std::size_t)>& task);

}  // namespace tomomesh::blocks
