#pragma once

#include <functional>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/blocks/block.hpp"
#include "tomomesh/blocks/partition.hpp"

namespace tomomesh::blocks {

struct RoundPlan {
    BlockSize size;                  // in vertices
    double bytes_per_vertex;         // the memory that work on a block takes
    bool frees_neighbours;           // whether a pending vertex's neighbours are worked on too
    Box window = Box::everything();  // the mesh may continue beyond this box, but is not loaded
};

/// Works on all pending vertices, as ParMmg does (Cirrottola and Froehly 2019). A round cuts the
/// mesh into blocks and calls `work` on the blocks in parallel, with their borders frozen. The work
/// that is left on the seams is cut into different blocks in the next round, until none is left.
///
/// A vertex stops being pending once it is free in a block, unless `work` marks it pending again.
/// Vertices next to the sides of the window, or next to unfilled space, stay pending. The result
/// does not depend on the number of threads. Vertices that are no longer used stay in the mesh.
/// @throws what `work` throws, leaving the mesh valid.
void in_rounds(FlatMesh& mesh, const RoundPlan& plan, Progress& progress,
               const std::function<void(Block&)>& work);

/// Calls `task(block)` in parallel for the blocks of nonzero weight, the heaviest first. Each round
/// advances the stage's progress by most of what remains.
void run_round(const std::vector<double>& weights, double bytes_per_weight, int round,
               Progress& progress, const std::function<void(std::size_t)>& task);

}  // namespace tomomesh::blocks
