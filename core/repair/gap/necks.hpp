#pragma once

#include "tomomesh/repair/gap/samples.hpp"

namespace tomomesh::repair {

/// Keeps each connected piece of a cell in one piece. Where the retreat has cut a neck, a bridge
/// joins the parts along the path that lies deepest inside the old neck. Parts too small to be
/// worth a bridge are dropped. Returns a finding for each neck, and for each piece that has
/// vanished.
/// @throws InputError if a whole cell has vanished, or a neck has no room.
std::vector<Finding> keep_necks(Samples& samples, RetreatField& field, const TriangleList& list,
                                const Legend& legend, const Progress& progress);

}  // namespace tomomesh::repair
