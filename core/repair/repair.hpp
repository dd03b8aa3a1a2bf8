#pragma once

#include <set>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/repair/options.hpp"

namespace tomomesh::repair {

/// The gap that repair has opened between the cells.
struct Gap {
    double width = 0;
    /// The regions that got new walls, which are yet to be remeshed.
    std::set<std::string> resampled{};
};

/// Makes the scene's surface free of crossings, with each wall stored once and its regions and
/// marker known. Undamaged parts stay as they are. The report lists each change.
/// Objects are closed into bodies (close/), cut along their crossings (cut/), and moved apart where
/// they touch (separate/). Any gap is opened on distance fields (gap/). Tolerances are multiples of
/// h, which is the surface's `detail_length` and is called `detail` in the code.
/// @throws InputError if nothing is enclosed or the coordinates are out of range; InternalError if
/// triangles still cross after rebuilding; Cancelled.
Report repair(Scene& scene, const RepairOptions& options, Progress& progress,
              Gap* opened = nullptr);

}  // namespace tomomesh::repair
