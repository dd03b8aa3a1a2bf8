#include "tomomesh/io/hdf5/remote.hpp"

#include <fmt/core.h>

#include <cstring>

#include "tomomesh/base/bytes.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/hdf5/datasets.hpp"
#include "tomomesh/io/stream/compression/decompress.hpp"
#include "tomomesh/io/stream/compression/inflate.hpp"
#include "tomomesh/io/stream/limits.hpp"

namespace tomomesh::io {
namespace {

/// An HDF5 filter that only unpacks. h5py's LZF has the size of a chunk as its third setting.
template <Compression compression>
std::size_t decompress_hdf5_chunk(unsigned, std::size_t count, const unsigned* settings,
                                  std::size_t bytes, std::size_t* capacity, void** buffer) {
    const std::string_view packed(static_cast<const char*>(*buffer), bytes);
    // Filters that ran before, such as scale-offset, may have shrunk the chunk or added a header.
    constexpr std::size_t most_added_bytes = 1024;
    const std::optional<std::string> chunk =
        decompress(compression, packed,
                   decompressed_size(compression, packed)
                       .value_or((count > 2 ? settings[2] : 0) + most_added_bytes));
    void* const copy = chunk ? H5allocate_memory(chunk->size(), false) : nullptr;
    if (copy == nullptr) return 0;
    H5free_memory(*buffer);
    *buffer = std::memcpy(copy, chunk->data(), chunk->size());
    return *capacity = chunk->size();
}

template <Compression compression>
void add_hdf5_filter(H5Z_filter_t registered_number, const char* name) {
    const H5Z_class2_t filter{H5Z_CLASS_T_VERS,
                              registered_number,
                              0,
                              1,
                              name,
                              nullptr,
                              nullptr,
                              decompress_hdf5_chunk<compression>};
    H5Zregister(&filter);
}

void configure_hdf5() {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    H5PLset_loading_state(0);
    H5Lunregister(H5L_TYPE_EXTERNAL);
    add_hdf5_filter<Compression::lzf>(32000, "lzf");
    add_hdf5_filter<Compression::blosc>(32001, "blosc");
    add_hdf5_filter<Compression::zstd>(32015, "zstd");
}

/// From its path or, if that is empty, its bytes.
hid_t open_hdf5_file(const std::string& path, std::string& bytes) {
    const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
    if (!path.empty()) {
        H5Pset_file_locking(access, false, true);
        return H5Fopen(path.c_str(), H5F_ACC_RDONLY, access);
    }
    H5Pset_fapl_core(access, limits::mebibyte, false);
    H5Pset_file_image(access, bytes.data(), bytes.size());
    // The name must be that of no file, or the library refuses the image.
    return H5Fopen("/dev/null/image", H5F_ACC_RDONLY, access);
}

}  // namespace

bool is_stored_elsewhere(hid_t properties) {
    return H5Pget_external_count(properties) != 0 || H5Pget_layout(properties) == H5D_VIRTUAL;
}

Handler answer_hdf5(const Hdf5Query& query) {
    return [&query](std::string_view request, const Reply& reply) {
        std::string path;
        std::string bytes;
        take(request, path, bytes);
        configure_hdf5();
        if (!query.send(open_hdf5_file(path, bytes), request, reply)) throw InputError("damaged");
    };
}

std::string ask_hdf5(const Input& input, const Hdf5Query& query, const std::string& request,
                     double voxels, const std::function<bool(const Worker&)>& receive) {
    constexpr double slowest_rate = 1e6;  // of bytes or voxels in a second
    if (!is_hdf5(input)) {
        input.fail_at_byte(0, "this is not an HDF5 file",
                           input.head(6) == "MATLAB" ? "Save it with the option -v7.3." : "");
    }
    const std::size_t bytes = input.bytes().size();
    // A file on disk is opened there, so that a small part of a large one is quick to read.
    const std::string file = input.is_on_disk() && !is_gzip(input.stored())
                                 ? packed(input.path().native(), std::string())
                                 : packed(std::string(), std::string(input.bytes()));
    constexpr double startup_seconds = 2;  // of processor time, for a file of any size
    const Job job{{query.name},
                  file + request,
                  startup_seconds + (static_cast<double>(bytes) + voxels) / slowest_rate};
    JobResult result;
    Worker worker(job, result);
    const bool received = !receive || receive(worker);
    worker.finish();
    if (received && result.end == JobEnd::finished) return std::move(result.output);
    input.fail(
        fmt::format("its {} bytes of HDF5 are damaged, or announce more than they can hold", bytes),
        cut_short);
}

}  // namespace tomomesh::io
