#include "tomomesh/io/zarr/image.hpp"
#include "tomomesh/io/zarr/store.hpp"

// Datasets of the N5 file-system specification, version 2, which share Zarr's reader.

namespace tomomesh::io {

Format n5_format() {
    return {.name = "N5 image",
            .extensions = {".n5"},
            .kind = FormatKind::source,
            .recognises = is_n5,
            .read = read_zarr_or_n5,
            .reads_folders = true};
}

}  // namespace tomomesh::io
