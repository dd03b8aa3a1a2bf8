#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>

#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/scene.hpp"

// An HDF5 file that serves both legacy Dolfin and our XDMF, so that writing "cell.h5" does not
// break "cell.xdmf". It has these groups:
//
// - mesh: coordinates and topology;
// - mf3, mf2: the topology and values of all tetrahedra, and of all their faces;
// - facets: the same for marked faces only;
// - quadratic: coordinates, topology and facets with second-order nodes, if there are any;
// - fields: the values at all points, under the numbers 0, 1, ...

namespace tomomesh::io {

/// The bytes of that file.
std::string hdf5_mesh_file(const Scene& scene);

struct MeshCounts {
    std::size_t points = 0;
    std::size_t tets = 0;
    std::size_t facets = 0;          // marked faces
    std::size_t unmarked_faces = 0;  // each has two tetrahedra
};

/// Of the listed tetrahedra's faces, those that the list does not mark and that they wind in even
/// order. So over a whole mesh, each unmarked face comes once.
std::vector<TriangleIndices> unmarked_faces(const TetList& list);

/// Writes that file to disk in parts, for a mesh of first order that is never in memory at once.
/// @throws InputError if the disk fails; InternalError.
class Hdf5MeshWriter {
public:
    Hdf5MeshWriter(const std::filesystem::path& path, const MeshCounts& counts);
    ~Hdf5MeshWriter();

    /// Appends points, and elements on any of those that have been given so far.
    void add(const TetList& part, std::span<const TriangleIndices> unmarked);

    void finish();

    class File;

private:
    std::unique_ptr<File> file_;
    MeshCounts written_;
};

}  // namespace tomomesh::io
