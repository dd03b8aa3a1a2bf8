#pragma once

#include "tomomesh/blocks/block.hpp"
#include "tomomesh/condition/remesh.hpp"

namespace tomomesh::condition {

/// Remeshes round the free vertices of one block, and leaves the held vertices pending. If a coarse
/// block would grow to several times `enough_vertices`, its edges are only bisected until it has
/// about that many vertices. It is then left pending, so that it can be cut into more blocks first.
/// @throws as `remesh_pending`.
void remesh_block(blocks::Block& block, const Legend& legend, const edit::WholeRegions& wholes,
                  const RemeshOptions& options, double enough_vertices, const Progress& progress);

}  // namespace tomomesh::condition
