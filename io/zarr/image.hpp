#pragma once

#include "tomomesh/io/format.hpp"

namespace tomomesh::io {

/// Reads the likeliest segmentation in a folder of Zarr or N5, at its finest level. What its array
/// does not say of its place is taken from the groups above, even above the folder that was named.
/// @throws InputError
Scene read_zarr_or_n5(const Input& store, const ReadOptions& options, Progress& progress);

}  // namespace tomomesh::io
