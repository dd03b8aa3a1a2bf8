#pragma once

#include "tomomesh/blocks/block.hpp"
#include "tomomesh/condition/remesh.hpp"

namespace tomomesh::condition {

/// Remeshes round the free vertices of one block, and leaves the held ones pending. A coarse block
/// that would grow to several times `enough_vertices` is only bisected to about that many, and left
/// pending, so that it can be cut into more blocks first.
/// @throws as `remesh_pending`.
void remesh_block(blocks::Block& block, const Legend& legend, const edit::WholeRegions& wholes,
                  const RemeshOptions& options, double enough_vertices, const Progress& progress);

}  // namespace tomomesh::condition
