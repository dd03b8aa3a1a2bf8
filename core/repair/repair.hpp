#pragma once

#include <set>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/repair/options.hpp"

namespace tomomesh::repair {

/// The gap that repair has opened between the cells.
struct Gap {
    double width = 0;
    std::set<std::string>
        resampled{};  // the regions that got new walls, which are yet to be remeshed
};

/// Makes the scene's surface free of crossings, with each wall stored once and its regions and
/// marker known. Undamaged parts stay as they are. The report lists each change.
/// Objects are closed into bodies (close/), cut along their crossings (cut/), and moved apart where
/// they touch (separate/). Any gap is opened on distance fields (gap/). Its lengths are multiples
/// of the `detail_length`, called details.
/// @throws InputError if nothing is enclosed or the coordinates are out of range; InternalError if
/// triangles still cross after rebuilding; Cancelled.
Report repair(Scene& scene, const RepairOptions& options, Progress& progress,
              Gap* opened = nullptr);

}  // namespace tomomesh::repair
