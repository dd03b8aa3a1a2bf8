#pragma once

#include <cstdio>
#include <functional>

#include "tomomesh/io/hdf5/handle.hpp"
#include "tomomesh/io/stream/input.hpp"

namespace tomomesh {

/// Opens an HDF5 file in a child process, since the library can crash or hang on a damaged one.
/// `send` runs there and writes to a pipe, and `receive` reads that here; each returns whether all
/// went well. The child's time is bounded by the file's size and the `voxels` that it is to unpack.
/// Links to other files are not followed.
/// @throws InputError if either fails.
void read_in_child(const Input& input, double voxels,
                   const std::function<bool(hid_t file, std::FILE* pipe)>& send,
                   const std::function<bool(std::FILE* pipe)>& receive);

/// Whether the values of a dataset with these creation properties lie in other files.
bool is_stored_elsewhere(hid_t properties);

}  // namespace tomomesh
