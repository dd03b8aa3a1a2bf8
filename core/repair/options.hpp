#pragma once

#include <map>
#include <optional>

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/model/legend.hpp"

namespace tomomesh::repair {

/// What becomes of a piece that has holes.
enum class OpenPieces {
    automatic,  // capped; but a membrane that encloses nothing becomes a sheet
    cap,
    sheet,
};

struct RepairOptions {
    OpenPieces open = OpenPieces::automatic;
    double thickness = 0;      // above zero, open pieces become slabs
    std::optional<Box> box{};  // if it is empty, one is fitted round everything
    Polytope lamella{};        // if it has sides, they replace the sides of the box
    double min_gap = 0;        // above zero, the cells retreat until they are this far apart
    double space_share = 0;    // above zero, they retreat until the space is this share of the box
    bool rebuild = false;      // resample on voxels without first trying to cut

    /// Objects that are to become one body. Each maps to the object whose name the body takes.
    std::map<RegionId, RegionId> merged{};
};

}  // namespace tomomesh::repair
