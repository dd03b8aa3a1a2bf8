#include "tomomesh/io/zarr/image.hpp"
#include "tomomesh/io/zarr/store.hpp"

// Arrays of the Zarr specification, versions 2 and 3, with the multiscales and labels of OME-NGFF.

namespace tomomesh::io {

Format zarr_format() {
    return {.name = "OME-Zarr image",
            .extensions = {".zarr"},
            .kind = FormatKind::source,
            .recognises = is_zarr,
            .read = read_zarr_or_n5,
            .reads_folders = true};
}

}  // namespace tomomesh::io
