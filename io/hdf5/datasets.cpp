#include "tomomesh/io/hdf5/datasets.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <memory>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/hdf5/handle.hpp"
#include "tomomesh/io/stream/limits.hpp"

namespace tomomesh {
namespace {

using Wanted = std::function<bool(const std::string&)>;
using Stream = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Precedes each dataset's path and values in the pipe. One with no path comes last.
struct Header {
    std::size_t path_bytes = 0;
    std::size_t columns = 1;
    std::size_t count = 0;
};

struct Visit {
    const Wanted* wanted;
    std::FILE* pipe;
    std::size_t values_left;
};

herr_t send_dataset(hid_t root, const char* name, const H5L_info_t* link, void* data) {
    Visit& visit = *static_cast<Visit*>(data);
    const std::string path = std::string("/") + name;
    if (link->type > H5L_TYPE_SOFT || !(*visit.wanted)(path)) return 0;
    const Hdf5Handle dataset(H5Dopen2(root, name, H5P_DEFAULT));
    const Hdf5Handle space(H5Dget_space(dataset));
    const Hdf5Handle storage(H5Dget_create_plist(dataset));
    if (H5Pget_external_count(storage) != 0 || H5Pget_layout(storage) == H5D_VIRTUAL) return -1;
    std::array<hsize_t, H5S_MAX_RANK> shape{};
    const int rank = H5Sget_simple_extent_dims(space, shape.data(), nullptr);
    const auto count = static_cast<std::size_t>(H5Sget_simple_extent_npoints(space));
    if (rank < 0 || count > visit.values_left) return -1;
    visit.values_left -= count;
    std::vector<double> values(count);
    if (H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0)
        return -1;
    const Header header{path.size(), rank == 2 ? shape[1] : 1, count};
    std::fwrite(&header, sizeof header, 1, visit.pipe);
    std::fwrite(path.data(), 1, path.size(), visit.pipe);
    if (count > 0) std::fwrite(values.data(), sizeof(double), count, visit.pipe);
    return 0;
}

void confine(std::size_t file_bytes) {
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGINT, SIGTERM})
        std::signal(signal, SIG_DFL);
    const rlim_t seconds = 2 + file_bytes / limits::mebibyte;
    const rlimit time{seconds, seconds};
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CPU, &time);
    setrlimit(RLIMIT_CORE, &no_core);
    close(STDERR_FILENO);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    H5PLset_loading_state(0);
    H5Lunregister(H5L_TYPE_EXTERNAL);
}

[[noreturn]] void send_datasets(std::string_view bytes, Visit visit) noexcept {
    confine(bytes.size());
    const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_fapl_core(access, limits::mebibyte, false);
    H5Pset_file_image(access, const_cast<char*>(bytes.data()), bytes.size());
    // The name must be that of no file, or the library refuses the image.
    const Hdf5Handle file(H5Fopen("/dev/null/image", H5F_ACC_RDONLY, access));
    if (H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, send_dataset, &visit) >= 0) {
        const Header last;
        std::fwrite(&last, sizeof last, 1, visit.pipe);
        std::fflush(visit.pipe);
    }
    _exit(0);
}

/// Returns whether the last header came.
bool receive_datasets(std::FILE* pipe, std::size_t most, std::map<std::string, Dataset>& datasets) {
    for (Header header; std::fread(&header, sizeof header, 1, pipe) == 1;) {
        if (header.path_bytes == 0) return true;
        if (header.path_bytes > limits::word_bytes || header.count > most) break;
        std::string path(header.path_bytes, ' ');
        if (std::fread(path.data(), 1, path.size(), pipe) != path.size()) break;
        Dataset& dataset = datasets[path] = {header.columns, std::vector<double>(header.count)};
        if (header.count > 0 &&
            std::fread(dataset.values.data(), sizeof(double), header.count, pipe) != header.count)
            break;
    }
    return false;
}

}  // namespace

bool is_hdf5(const Input& input) {
    return input.head(4) == "\x89HDF";
}

std::map<std::string, Dataset> read_datasets(const Input& input, const Wanted& wanted) {
    if (!is_hdf5(input)) input.fail_at_byte(0, "this is not an HDF5 file");
    const std::string_view bytes = input.bytes();
    const std::size_t most =
        (limits::unpacked_bytes + limits::expansion * bytes.size()) / sizeof(double);
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        throw InternalError("no pipe could be made to read HDF5");
    Stream from(fdopen(ends[0], "r"), std::fclose);
    Stream to(fdopen(ends[1], "w"), std::fclose);
    const pid_t child = from && to ? fork() : -1;
    if (child < 0) throw InternalError("no process could be started to read HDF5");
    if (child == 0) {
        from.reset();
        send_datasets(bytes, {&wanted, to.get(), most});
    }
    to.reset();
    std::map<std::string, Dataset> datasets;
    const bool whole = receive_datasets(from.get(), most, datasets);
    from.reset();
    waitpid(child, nullptr, 0);
    if (!whole) {
        input.fail(
            fmt::format("its {} bytes of HDF5 are damaged, or announce more than they can hold",
                        bytes.size()),
            cut_short);
    }
    return datasets;
}

}  // namespace tomomesh
