#include "tomomesh/io/hdf5/datasets.hpp"

#include <array>

#include "tomomesh/io/hdf5/child.hpp"
#include "tomomesh/io/stream/limits.hpp"

namespace tomomesh {
namespace {

using Wanted = std::function<bool(const std::string&)>;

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
    if (is_stored_elsewhere(storage)) return -1;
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
    const std::size_t most =
        (limits::unpacked_bytes + limits::expansion * input.bytes().size()) / sizeof(double);
    const auto send = [&](hid_t file, std::FILE* pipe) {
        Visit visit{&wanted, pipe, most};
        const Header last;
        return H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, send_dataset, &visit) >= 0 &&
               std::fwrite(&last, sizeof last, 1, pipe) == 1;
    };
    std::map<std::string, Dataset> datasets;
    read_in_child(input, 0, send,
                  [&](std::FILE* pipe) { return receive_datasets(pipe, most, datasets); });
    return datasets;
}

}  // namespace tomomesh
