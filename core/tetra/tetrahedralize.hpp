#pragma once

#include <functional>

#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/tetra/filling/tetgen_worker.hpp"

namespace tomomesh::tetra {

/// TetGen has failed on these walls, and may succeed on differently meshed walls. A lack of time,
/// memory or processes is not reported this way. The position is on or near the walls at fault.
struct WallsRejected : InternalError {
    using InternalError::InternalError;
};

struct TetOptions {
    double edge_length = 0;  // inside the regions; 0 lets it grow away from the walls

    /// Returns the worker service that runs TetGen. It is called once for each filling.
    std::function<Service()> filler = [] { return Service{fill_service}; };

    SizeField local_size{};

    /// Whether a region that is many of its edge lengths wide gets a lattice for its core.
    bool lattice = false;

    /// For a mesh that does not fit in memory: the part to fill, and a limit on the length of every
    /// edge.
    Box window = Box::everything();
    double longest_edge = Box::infinity;
};

/// Estimates how many tetrahedra the regions' sizes ask for, not counting the extra ones along the
/// walls.
double count_inner_tets(const edit::WholeRegions& wholes, const Legend& legend, double edge_length);

/// Marks each side of a wall as open (yet to be filled) if the region on that side is to be meshed.
void open_regions(blocks::FlatMesh& mesh, const Legend& legend);

/// The improver may remove a flat tetrahedron between a wall and a front, the border of the space
/// filled so far. A wall triangle then coincides with a front triangle. This removes the front
/// triangle, and opens the wall triangle on that side instead.
void reopen_walls_on_fronts(blocks::FlatMesh& mesh);

/// Fills the open space, keeping the walls exactly. The space is cut into blocks. TetGen (Si 2015)
/// tetrahedralizes each block in a worker process, and Delaunay refinement brings the tetrahedra to
/// their size. The seams between blocks are filled in further rounds. Where TetGen fails, it is run
/// again with other settings, and a finding says so. Space near the sides of the window stays open.
/// Precondition: the walls are repaired.
/// @throws WallsRejected if TetGen gives up or crashes; InternalError if it hangs, is killed or
///         cannot be started; InputError if the mesh does not fit in memory; Cancelled.
std::vector<Finding> fill(blocks::FlatMesh& mesh, const Legend& legend,
                          const edit::WholeRegions& wholes, const TetOptions& options,
                          Progress& progress);

/// One finding for each region whose wall triangles are too large for its size limit, so that only
/// flat tetrahedra fit on them.
std::vector<Finding> find_coarse_walls(const Surface& surface, const Legend& legend,
                                       double edge_length);

}  // namespace tomomesh::tetra
