#include "tomomesh/io/hdf5/datasets.hpp"

#include <algorithm>
#include <array>

#include "tomomesh/base/bytes.hpp"
#include "tomomesh/io/hdf5/remote.hpp"
#include "tomomesh/io/stream/limits.hpp"

namespace tomomesh::io {
namespace {

struct DatasetVisit {
    const Reply& reply;
    DatasetChoice choice{};
    std::size_t values_left = 0;

    bool wants(const std::string& path) const {
        return path == choice.path || std::ranges::any_of(choice.endings, [&](const auto& ending) {
                   return path.ends_with(ending);
               });
    }
};

herr_t send_dataset(hid_t root, const char* name, const H5L_info_t* link, void* data) {
    DatasetVisit& visit = *static_cast<DatasetVisit*>(data);
    const std::string path = std::string("/") + name;
    if (link->type > H5L_TYPE_SOFT || !visit.wants(path)) return 0;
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
    visit.reply(packed(path, static_cast<std::size_t>(rank == 2 ? shape[1] : 1), values));
    return 0;
}

bool send_tables(hid_t file, std::string_view request, const Reply& reply) {
    DatasetVisit visit{reply};
    take(request, visit.choice.path, visit.choice.endings, visit.values_left);
    return H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, send_dataset, &visit) >= 0;
}

}  // namespace

const Hdf5Query hdf5_tables{"hdf5-tables", send_tables};

bool is_hdf5(const Input& input) {
    // A user block, such as MATLAB's, may come first. Its size is a power of two from 512 on.
    constexpr std::size_t largest_user_block = 16 * limits::mebibyte;  // bounds the unpacking
    constexpr std::string_view signature = "\x89HDF";
    for (std::size_t at = 0; at <= largest_user_block; at = std::max<std::size_t>(2 * at, 512)) {
        const std::string_view start = input.head(at + signature.size());
        if (start.size() < at + signature.size()) break;
        if (start.ends_with(signature)) return true;
    }
    return false;
}

std::map<std::string, Dataset> read_datasets(const Input& input, const DatasetChoice& choice) {
    const std::size_t most = limits::unpacked_from(input.bytes().size()) / sizeof(double);
    const std::string answer =
        ask_hdf5(input, hdf5_tables, packed(choice.path, choice.endings, most));
    std::map<std::string, Dataset> datasets;
    for (std::string_view rest = answer; !rest.empty();) {
        std::string path;
        take(rest, path);
        take(rest, datasets[path].columns, datasets[path].values);
    }
    return datasets;
}

}  // namespace tomomesh::io
