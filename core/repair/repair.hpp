#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/repair/options.hpp"

namespace tomomesh {

/// Makes the scene's surface free of crossings, with each wall stored once and its regions and
/// marker known. Undamaged parts stay as they are. The report lists each change.
/// @throws InputError if nothing is enclosed; Cancelled.
Report repair(Scene& scene, const RepairOptions& options, Progress& progress);

}  // namespace tomomesh
