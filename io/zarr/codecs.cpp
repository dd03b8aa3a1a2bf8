#include "tomomesh/io/zarr/codecs.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/io/stream/compression/decompress.hpp"
#include "tomomesh/io/stream/compression/inflate.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

using Json = nlohmann::json;

constexpr std::string_view crc32c_codec = "crc32c";
constexpr std::size_t crc32c_bytes = 4;
constexpr std::string_view save_image_again = "Save the image again.";

const std::map<std::string, Compression> zarr_compressions{
    {"blosc", Compression::blosc}, {"zstd", Compression::zstd},
    {"lz4", Compression::lz4},     {"lzma", Compression::xz},
    {"xz", Compression::xz},       {"bz2", Compression::bzip2},
    {"bzip2", Compression::bzip2}, {"java_lz4", Compression::java_lz4}};

std::uint32_t crc32c(std::string_view bytes) {
    static constexpr auto table = [] {
        constexpr std::uint32_t castagnoli = 0x82F63B78;
        std::array<std::uint32_t, 256> all{};
        for (std::uint32_t byte = 0; byte < 256; ++byte) {
            all[byte] = byte;
            for (int bit = 0; bit < 8; ++bit)
                all[byte] = all[byte] >> 1 ^ (all[byte] & 1) * castagnoli;
        }
        return all;
    }();
    std::uint32_t crc = ~0U;
    for (const char byte : bytes)
        crc = crc >> 8 ^ table[(crc ^ static_cast<unsigned char>(byte)) & 255];
    return ~crc;
}

[[noreturn]] void refuse_codec(const Input& store, const std::string& name) {
    store.fail(fmt::format("its chunks use the codec {}, which cannot be read in this arrangement",
                           excerpt(name)),
               "Save it with blosc, zstd or gzip, and no filters.");
}

void add_byte_codec(const Input& store, std::string name, ZarrCodecs& codecs) {
    constexpr std::string_view prefix = "numcodecs.";
    if (name.starts_with(prefix)) name.erase(0, prefix.size());
    const bool compresses = zarr_compressions.contains(name) || name == "gzip" || name == "zlib";
    const bool is_plain =
        std::ranges::count(codecs.byte_codecs, crc32c_codec) == std::ssize(codecs.byte_codecs);
    if (codecs.shard || (name != crc32c_codec && !(compresses && is_plain)))
        refuse_codec(store, name);
    codecs.byte_codecs.push_back(name);
}

ArrayShape identity_order(std::size_t rank) {
    ArrayShape order(rank);
    std::iota(order.begin(), order.end(), 0);
    return order;
}

ZarrCodecs codecs_from_list(const Input& store, const Json& list, const ArrayShape& shape);

ZarrShard shard_of(const Input& store, const Json& settings, const ArrayShape& shape) {
    const ArrayShape inner = chunk_shape(store, settings.at("chunk_shape"), shape.size());
    ArrayShape counts;
    for (std::size_t n = 0; n < shape.size(); ++n) {
        if (shape[n] % inner[n] != 0)
            store.fail("its chunks do not divide its shards", save_image_again);
        counts.push_back(shape[n] / inner[n]);
    }
    counts.push_back(2);
    ZarrShard shard{codecs_from_list(store, settings.at("codecs"), inner),
                    codecs_from_list(store, settings.at("index_codecs"), counts),
                    settings.value("index_location", "end") == "end"};
    if (shard.index.shard) refuse_codec(store, "sharding_indexed");
    return shard;
}

ZarrCodecs codecs_from_list(const Input& store, const Json& list, const ArrayShape& shape) {
    ZarrCodecs codecs{shape};
    for (const Json& codec : list) {
        const auto name = (codec.is_string() ? codec : codec.at("name")).get<std::string>();
        const Json settings =
            codec.contains("configuration") ? codec.at("configuration") : Json::object();
        if (name == "bytes" || name == "endian") {
            if (settings.value("endian", "little") == "big") codecs.endian = std::endian::big;
        } else if (name == "transpose" && codecs.order.empty()) {
            // A draft of version 3 had NumPy's letters, which webKnossos still writes.
            const Json& order = settings.at("order");
            codecs.order = order == "C" || order == "F" ? identity_order(shape.size())
                                                        : array_shape(store, order);
            if (order == "F") std::ranges::reverse(codecs.order);
            if (!std::ranges::is_permutation(codecs.order, identity_order(shape.size())))
                refuse_codec(store, name);
        } else if (name == "sharding_indexed" && codecs.byte_codecs.empty() &&
                   std::ranges::is_sorted(codecs.order)) {
            codecs.shard = std::make_shared<ZarrShard>(shard_of(store, settings, shape));
        } else {
            add_byte_codec(store, name, codecs);
        }
    }
    return codecs;
}

}  // namespace

ZarrCodecs zarr_codecs(const Input& store, const Json& node) {
    const std::size_t rank = node.at("shape").size();
    if (node.contains("chunk_grid")) {
        const Json& grid = node.at("chunk_grid");
        if (grid.at("name") != "regular" || !node.value("storage_transformers", Json()).empty())
            store.fail("its chunks do not lie in a regular grid of files",
                       "Save the image with a regular grid of chunks.");
        return codecs_from_list(
            store, node.at("codecs"),
            chunk_shape(store, grid.at("configuration").at("chunk_shape"), rank));
    }
    ZarrCodecs codecs{chunk_shape(store, node.at("chunks"), rank), identity_order(rank)};
    if (node.value("order", "C") == "F") std::ranges::reverse(codecs.order);
    if (node.at("dtype").get<std::string>().starts_with('>')) codecs.endian = std::endian::big;
    for (const Json& filter : node.value("filters", Json()))
        add_byte_codec(store, filter.at("id"), codecs);
    if (!node.at("compressor").is_null())
        add_byte_codec(store, node.at("compressor").at("id"), codecs);
    return codecs;
}

std::string_view ZarrCodecs::decode(const Input& file, std::string_view bytes,
                                    std::size_t item_bytes, std::string& buffer) const {
    const std::size_t size = static_cast<std::size_t>(element_count(shape)) * item_bytes;
    const auto require_sound = [&](bool sound) {
        if (!sound)
            file.fail("this chunk is damaged, or not of the size that the metadata give",
                      cut_short);
    };
    for (std::size_t n = byte_codecs.size(); n-- > 0;) {
        if (byte_codecs[n] == crc32c_codec) {
            require_sound(bytes.size() >= crc32c_bytes);
            const auto stated =
                load<std::uint32_t>(&bytes[bytes.size() - crc32c_bytes], std::endian::little);
            bytes.remove_suffix(crc32c_bytes);
            require_sound(stated == crc32c(bytes));
            continue;
        }
        const std::size_t wanted = size + n * crc32c_bytes;
        // Asking for the free memory would slow the reading of many small chunks.
        constexpr std::size_t unchecked_bytes = 1 << 26;
        if (wanted > unchecked_bytes) {
            require_memory(2 * static_cast<double>(wanted),
                           to_utf8(file.path().native()) + ": this chunk",
                           "Save the image in smaller chunks.");
        }
        const auto compression = zarr_compressions.find(byte_codecs[n]);
        buffer = compression == zarr_compressions.end()
                     ? inflate_bytes(file, bytes, wanted + 1)
                     : decompress(compression->second, bytes, wanted).value_or("");
        bytes = buffer;
    }
    require_sound(bytes.size() == size);
    return bytes;
}

std::string_view ZarrShard::index_in(const Input& file, std::string_view bytes,
                                     std::string& buffer) const {
    constexpr std::size_t item_bytes = sizeof(std::uint64_t);
    const std::size_t size =
        std::min(bytes.size(), static_cast<std::size_t>(element_count(index.shape)) * item_bytes +
                                   index.byte_codecs.size() * crc32c_bytes);
    return index.decode(file, bytes.substr(index_is_last ? bytes.size() - size : 0, size),
                        item_bytes, buffer);
}

}  // namespace tomomesh::io
