#include "tomomesh/io/hdf5/images.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tomomesh/base/bytes.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/io/hdf5/remote.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

using Json = nlohmann::json;

hid_t hdf5_native_type(Scalar type) {
    return std::array{H5T_NATIVE_INT8,  H5T_NATIVE_UINT8,  H5T_NATIVE_INT16, H5T_NATIVE_UINT16,
                      H5T_NATIVE_INT32, H5T_NATIVE_UINT32, H5T_NATIVE_INT64, H5T_NATIVE_UINT64,
                      H5T_NATIVE_FLOAT, H5T_NATIVE_DOUBLE}[static_cast<std::size_t>(type)];
}

/// h5py saves booleans as an enumeration.
std::optional<Scalar> hdf5_scalar(hid_t type) {
    const H5T_class_t kind = H5Tget_class(type);
    const std::size_t bytes = H5Tget_size(type);
    if (kind == H5T_FLOAT) return bytes <= 4 ? Scalar::f32 : Scalar::f64;
    if (kind != H5T_INTEGER && kind != H5T_ENUM) return {};
    const bool is_signed = H5Tget_sign(type) == H5T_SGN_2;
    if (bytes == 1) return is_signed ? Scalar::i8 : Scalar::u8;
    if (bytes == 2) return is_signed ? Scalar::i16 : Scalar::u16;
    if (bytes <= 4) return is_signed ? Scalar::i32 : Scalar::u32;
    return is_signed ? Scalar::i64 : Scalar::u64;
}

Json attribute_strings(hid_t attribute, hid_t type, std::size_t count) {
    Json texts = Json::array();
    if (H5Tis_variable_str(type) > 0) {
        std::vector<char*> starts(count);  // left to the end of this short-lived process
        if (H5Aread(attribute, type, static_cast<void*>(starts.data())) < 0) return {};
        for (const char* start : starts) texts.push_back(to_utf8(start == nullptr ? "" : start));
        return texts;
    }
    const std::size_t length = H5Tget_size(type);
    if (length > limits::mebibyte) return {};
    std::string all(count * length, '\0');
    if (H5Aread(attribute, type, all.data()) < 0) return {};
    // Imaris spells each text as an array of single characters.
    const std::size_t each = length == 1 ? count : length;
    for (std::size_t at = 0; at < all.size(); at += each) {
        const std::string_view text = std::string_view(all).substr(at, each);
        texts.push_back(to_utf8(trimmed(text.substr(0, text.find('\0')))));
    }
    return texts;
}

/// Takes those that are short enough to be about the axes.
herr_t add_attribute(hid_t object, const char* name, const H5A_info_t*, void* data) {
    const Hdf5Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
    const Hdf5Handle type(H5Aget_type(attribute));
    const hssize_t count = H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(attribute)));
    if (count < 1 || count > H5S_MAX_RANK) return 0;
    std::vector<double> numbers(static_cast<std::size_t>(count));
    Json values;
    if (H5Tget_class(type) == H5T_STRING) {
        values = attribute_strings(attribute, type, numbers.size());
    } else if (hdf5_scalar(type) && H5Aread(attribute, H5T_NATIVE_DOUBLE, numbers.data()) >= 0) {
        values = numbers;
    }
    (*static_cast<Json*>(data))[to_utf8(name)] = values.size() == 1 ? values[0] : values;
    return 0;
}

std::string why_unreadable(hid_t storage) {
    if (is_stored_elsewhere(storage)) return "its values lie in other files";
    for (int i = 0; i < H5Pget_nfilters(storage); ++i) {
        const H5Z_filter_t filter = H5Pget_filter2(storage, static_cast<unsigned>(i), nullptr,
                                                   nullptr, nullptr, 0, nullptr, nullptr);
        if (H5Zfilter_avail(filter) <= 0)
            return fmt::format("it is compressed with the HDF5 filter {}", filter);
    }
    return {};
}

herr_t add_dataset_entry(hid_t root, const char* name, const H5L_info_t* link, void* data) {
    if (link->type > H5L_TYPE_SOFT) return 0;
    const Hdf5Handle dataset(H5Dopen2(root, name, H5P_DEFAULT));
    Json attributes = Json::object();
    const auto list_attributes = [&](hid_t object) {
        H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_INC, nullptr, add_attribute, &attributes);
    };
    if (dataset < 0) {
        list_attributes(Hdf5Handle(H5Gopen2(root, name, H5P_DEFAULT)));
        if (!attributes.empty())
            static_cast<Json*>(data)->push_back(
                Json::array({std::string("/") + name + "/", Json::array(), Json::array(), Json(),
                             "", attributes.dump()}));
        return 0;
    }
    const Hdf5Handle storage(H5Dget_create_plist(dataset));
    std::vector<hsize_t> shape(H5S_MAX_RANK);
    std::vector<hsize_t> chunks(H5S_MAX_RANK);
    const int rank =
        H5Sget_simple_extent_dims(Hdf5Handle(H5Dget_space(dataset)), shape.data(), nullptr);
    if (rank < 0) return -1;
    shape.resize(static_cast<std::size_t>(rank));
    chunks.resize(H5Pget_chunk(storage, H5S_MAX_RANK, chunks.data()) == rank ? shape.size() : 0);
    if (rank >= 3) list_attributes(dataset);
    const std::optional<Scalar> type = hdf5_scalar(Hdf5Handle(H5Dget_type(dataset)));
    static_cast<Json*>(data)->push_back(
        Json::array({std::string("/") + name, shape, chunks, type ? Json(*type) : Json(),
                     why_unreadable(storage), attributes.dump()}));
    return 0;
}

/// The part of each block that lies within the crop, as a slab of the dataset.
struct Hyperslab {
    VoxelBlock block;
    ArrayShape start;
    ArrayShape count;
    std::size_t bytes;
};

/// Whole chunks, so that none is unpacked twice, and enough of them to be worth a call.
std::array<std::size_t, 3> hyperslab_size(const DatasetEntry& dataset, const ArrayImage& image) {
    constexpr std::size_t least_side = 128;  // voxels
    std::array<std::size_t, 3> size{least_side, least_side, least_side};
    if (dataset.chunks.empty()) return size;
    for (std::size_t n = 0; n < 3; ++n) {
        const std::size_t chunk =
            std::clamp<std::size_t>(dataset.chunks[image.axes[n]], 1, image.size[n]);
        size[n] = chunk;
        if (const auto all = image.in_space(dataset.chunks); std::ranges::max(all) < least_side)
            size[n] *= least_side / chunk;
    }
    return size;
}

/// What both processes need to go through the same slabs.
struct HyperslabPlan {
    Crop crop;
    std::array<std::size_t, 3> size{};
    std::array<std::size_t, 3> axes{};
    std::size_t rank = 0;
    Scalar type = Scalar::u8;
};

/// `visit` gets room for each slab's values, and returns whether all went well.
bool for_each_hyperslab(const HyperslabPlan& plan, Progress& progress,
                        const std::function<bool(const Hyperslab&, char*)>& visit) {
    const ArrayImage image{.axes = plan.axes};
    const std::size_t item_bytes = size_of(plan.type);
    std::vector<char> buffer;
    bool sound = true;
    for_each_block(plan.crop, plan.size, progress, [&](const VoxelBlock& block) {
        if (!sound) return;
        const Crop part = plan.crop.within(block.first, block.size);
        Hyperslab slab{
            {part.first}, ArrayShape(plan.rank, 0), ArrayShape(plan.rank, 1), item_bytes};
        for (std::size_t n = 0; n < 3; ++n) {
            slab.start[image.axes[n]] = part.first[n];
            slab.bytes *= slab.count[image.axes[n]] = slab.block.size[n] = part.size(n);
        }
        slab.block.strides = image.in_space(strides_of(slab.count, item_bytes));
        buffer.resize(slab.bytes);
        sound = visit(slab, buffer.data());
    });
    return sound;
}

bool send_voxels(hid_t file, std::string_view request, const Reply& reply) {
    std::string path;
    HyperslabPlan plan;
    take(request, path, plan);
    const Hdf5Handle values(H5Dopen2(file, path.c_str(), H5P_DEFAULT));
    const Hdf5Handle space(H5Dget_space(values));
    Progress silent;
    return for_each_hyperslab(plan, silent, [&](const Hyperslab& slab, char* buffer) {
        const std::vector<hsize_t> start(slab.start.begin(), slab.start.end());
        const std::vector<hsize_t> count(slab.count.begin(), slab.count.end());
        const Hdf5Handle memory(
            H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
        if (H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, count.data(),
                                nullptr) < 0 ||
            H5Dread(values, hdf5_native_type(plan.type), memory, space, H5P_DEFAULT, buffer) < 0)
            return false;
        reply({buffer, slab.bytes});
        return true;
    });
}

bool send_listing(hid_t file, std::string_view, const Reply& reply) {
    Json entries = Json::array();
    if (H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, add_dataset_entry, &entries) < 0) return false;
    std::string bytes;
    Json::to_cbor(entries, bytes);
    if (bytes.size() > limits::unpacked_bytes) return false;
    reply(bytes);
    return true;
}

}  // namespace

const Hdf5Query hdf5_listing{"hdf5-listing", send_listing};
const Hdf5Query hdf5_voxels{"hdf5-voxels", send_voxels};

std::vector<DatasetEntry> list_datasets(const Input& input) {
    std::vector<DatasetEntry> datasets;
    for (const Json& row : Json::from_cbor(ask_hdf5(input, hdf5_listing, {}))) {
        datasets.push_back({row[0], row[1], row[2], {}, row[4], row[5]});
        if (!row[3].is_null()) datasets.back().type = row[3].get<Scalar>();
    }
    return datasets;
}

void read_dataset_image(const Input& input, const DatasetEntry& dataset, const ArrayImage& image,
                        ImageBuilder& builder, Progress& progress) {
    const Crop& crop = builder.crop();
    const std::size_t item_bytes = size_of(*dataset.type);
    const std::array size = hyperslab_size(dataset, image);
    double voxels = 1;
    double block_bytes = static_cast<double>(item_bytes);
    for (std::size_t n = 0; n < 3; ++n) {
        voxels *= static_cast<double>(std::min(crop.size(n) + 2 * size[n], image.size[n]));
        block_bytes *= static_cast<double>(std::min(crop.size(n), size[n]));
    }
    require_memory(2 * block_bytes, to_utf8(input.path().native()) + ": one chunk",
                   "Save the image in smaller chunks.");

    const HyperslabPlan plan{crop, size, image.axes, dataset.shape.size(), *dataset.type};
    ask_hdf5(input, hdf5_voxels, packed(dataset.path, plan), voxels, [&](const Worker& worker) {
        return for_each_hyperslab(plan, progress, [&](const Hyperslab& slab, char* buffer) {
            progress.update(static_cast<double>(slab.block.first[2] - crop.first[2]) /
                            static_cast<double>(crop.size(2)));
            if (!worker.read(buffer, slab.bytes)) return false;
            builder.add_block(slab.block, buffer);
            return true;
        });
    });
}

}  // namespace tomomesh::io
