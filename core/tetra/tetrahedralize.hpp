#pragma once

#include <functional>

#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/tetra/filling/tetgen_worker.hpp"

namespace tomomesh::tetra {

/// The failure that other walls may mend, unlike a lack of time, memory or processes. Its position
/// is on or by the walls at fault.
struct WallsRejected : InternalError {
    using InternalError::InternalError;
};

struct TetOptions {
    double edge_length = 0;  // inside the regions; 0 lets it grow away from the walls

    /// Asked before each filling for the service that does it.
    std::function<Service()> filler = [] { return Service{fill_service}; };

    SizeField local_size{};

    /// Whether a region that is many of its edge lengths wide gets a lattice for its core.
    bool lattice = false;

    /// Of a mesh that is too large to see at once: the part to fill, and the longest edge of all.
    Box window = Box::everything();
    double longest_edge = Box::infinity;
};

/// How many tetrahedra the sizes ask for, apart from those that the walls bring.
double count_inner_tets(const edit::WholeRegions& wholes, const Legend& legend, double edge_length);

/// Opens the sides of the walls on which there is a region to fill.
void open_regions(blocks::FlatMesh& mesh, const Legend& legend);

/// The improver may remove a flat tetrahedron between a wall and a front. The wall then lies on
/// that front, and takes its place as the border of the open space.
void reopen_walls_on_fronts(blocks::FlatMesh& mesh);

/// Fills the open space, keeping the walls exactly. It is cut into blocks, each of which TetGen (Si
/// 2015) tetrahedralizes in a worker process, and Delaunay refinement brings to its size. What the
/// blocks leave at their seams is filled in further rounds. Where TetGen fails it is asked in
/// another way, and a finding says so. Space by the sides of the window stays open.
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
