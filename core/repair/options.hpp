#pragma once

#include <optional>
#include <vector>

#include "tomomesh/geometry/polytope.hpp"

namespace tomomesh {

/// What becomes of a piece that has holes.
enum class OpenPieces {
    automatic,  // capped, unless it is a membrane that encloses nothing: that becomes a sheet
    cap,
    sheet,
};

struct RepairOptions {
    OpenPieces open = OpenPieces::automatic;
    double thickness = 0;      // above zero, open pieces become slabs
    std::optional<Box> box{};  // if it is empty, one is fitted round everything
    Polytope lamella{};        // if it has sides, they stand for those of the box
    double min_gap = 0;
    bool again = false;           // even if the scene counts as repaired
    bool rebuild = false;         // go straight to the last resort
    std::vector<Vec3> trouble{};  // if not empty, only bodies near these places are rebuilt
};

}  // namespace tomomesh
