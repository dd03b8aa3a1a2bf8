#include "tomomesh/io/hdf5/child.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <memory>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/hdf5/datasets.hpp"
#include "tomomesh/io/stream/inflate.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/unpack.hpp"

namespace tomomesh {
namespace {

using Stream = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// An HDF5 filter that only unpacks. h5py's LZF has the size of a chunk as its third setting.
template <Packing packing>
std::size_t unpack_chunk(unsigned, std::size_t count, const unsigned* settings, std::size_t bytes,
                         std::size_t* capacity, void** buffer) {
    const std::string_view packed(static_cast<const char*>(*buffer), bytes);
    const std::size_t size = unpacked_size(packing, packed).value_or(count > 2 ? settings[2] : 0);
    const std::optional<std::string> chunk = unpack(packing, packed, size);
    void* const copy = chunk ? H5allocate_memory(size, false) : nullptr;
    if (copy == nullptr) return 0;
    H5free_memory(*buffer);
    *buffer = std::memcpy(copy, chunk->data(), size);
    return *capacity = size;
}

template <Packing packing>
void add_filter(H5Z_filter_t registered_number, const char* name) {
    const H5Z_class2_t filter{H5Z_CLASS_T_VERS, registered_number,    0, 1, name, nullptr,
                              nullptr,          unpack_chunk<packing>};
    H5Zregister(&filter);
}

void confine(double seconds) {
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGINT, SIGTERM})
        std::signal(signal, SIG_DFL);
    const rlimit time{static_cast<rlim_t>(seconds), static_cast<rlim_t>(seconds)};
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CPU, &time);
    setrlimit(RLIMIT_CORE, &no_core);
    close(STDERR_FILENO);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    H5PLset_loading_state(0);
    H5Lunregister(H5L_TYPE_EXTERNAL);
    add_filter<Packing::lzf>(32000, "lzf");
    add_filter<Packing::blosc>(32001, "blosc");
    add_filter<Packing::zstd>(32015, "zstd");
}

/// A file on disk is opened there, so that a small part of a large one is quick to read.
hid_t open_file(const Input& input) {
    const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
    if (input.is_on_disk() && !is_gzip(input.stored())) {
        H5Pset_file_locking(access, false, true);
        return H5Fopen(input.path().c_str(), H5F_ACC_RDONLY, access);
    }
    H5Pset_fapl_core(access, limits::mebibyte, false);
    H5Pset_file_image(access, const_cast<char*>(input.bytes().data()), input.bytes().size());
    // The name must be that of no file, or the library refuses the image.
    return H5Fopen("/dev/null/image", H5F_ACC_RDONLY, access);
}

/// Ends the child, however the parent leaves.
struct Reaper {
    pid_t child;

    ~Reaper() {
        kill(child, SIGKILL);
        waitpid(child, nullptr, 0);
    }
};

}  // namespace

bool is_stored_elsewhere(hid_t properties) {
    return H5Pget_external_count(properties) != 0 || H5Pget_layout(properties) == H5D_VIRTUAL;
}

void read_in_child(const Input& input, double voxels,
                   const std::function<bool(hid_t, std::FILE*)>& send,
                   const std::function<bool(std::FILE*)>& receive) {
    constexpr double slowest_rate = 1e6;  // of bytes or voxels in a second
    constexpr char end_mark = '.';
    if (!is_hdf5(input)) input.fail_at_byte(0, "this is not an HDF5 file");
    const std::size_t bytes = input.bytes().size();
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        throw InternalError("no pipe could be made to read HDF5");
    Stream from(fdopen(ends[0], "r"), std::fclose);
    Stream to(fdopen(ends[1], "w"), std::fclose);
    const pid_t child = from && to ? fork() : -1;
    if (child < 0) throw InternalError("no process could be started to read HDF5");
    if (child == 0) {
        try {
            from.reset();
            confine(2 + (static_cast<double>(bytes) + voxels) / slowest_rate);
            if (send(open_file(input), to.get())) std::fputc(end_mark, to.get());
            std::fflush(to.get());
        } catch (...) {
            _exit(1);
        }
        _exit(0);
    }
    const Reaper reaper{child};
    to.reset();
    if (receive(from.get()) && std::fgetc(from.get()) == end_mark) return;
    input.fail(
        fmt::format("its {} bytes of HDF5 are damaged, or announce more than they can hold", bytes),
        cut_short);
}

}  // namespace tomomesh
