#pragma once

#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/runner/large/large_labels.hpp"
#include "tomomesh/runner/large/tiles.hpp"
#include "tomomesh/runner/summary.hpp"

namespace tomomesh::runner {

/// A mesh whose tiles are finished.
struct TiledMesh {
    const WorkFolder& folder;
    const Tiling& tiling;
    int rounds = 0;
    Grid grid{};  // the image's, at the scale of the result
    bool is_box = false;
    bool has_emi_numbers = false;
    double target_dihedral = 0;
};

/// Writes the tiles one by one into an XDMF file and its data. The scene has no mesh, but the
/// regions and the unit; it gets the markers. What falls short of the target is added to the
/// findings.
/// @throws InputError if the disk fails, or the mesh has more vertices than 32 bits can number.
MeshTotals write_tiles(const TiledMesh& mesh, Scene& scene, io::Output& output,
                       std::vector<Finding>& findings, Progress& progress);

}  // namespace tomomesh::runner
