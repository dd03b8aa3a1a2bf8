#pragma once

#include "tomomesh/io/hdf5/mesh_file.hpp"
#include "tomomesh/io/stream/output.hpp"

namespace tomomesh::io {

/// The HDF5 file that goes with an XDMF file.
std::filesystem::path xdmf_data_path(std::filesystem::path path);

/// Writes the XML that describes the HDF5 file beside it, and the table of names. The counts are of
/// the points with any second-order nodes. Of the scene's tetrahedra, only the order is looked at.
void write_xdmf_description(const Scene& scene, const MeshCounts& counts, Output& output);

}  // namespace tomomesh::io
