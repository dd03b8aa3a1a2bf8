#include "tomomesh/io/zarr/array.hpp"

#include <charconv>
#include <nlohmann/json.hpp>

#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/zarr/codecs.hpp"
#include "tomomesh/io/zarr/store.hpp"

namespace tomomesh::io {
namespace {

using Json = nlohmann::json;

/// The value of chunks that were never written, as the bits of a voxel.
std::uint64_t fill_bits(const Json& fill, Scalar type) {
    const std::string text = fill.is_string() ? fill.get<std::string>() : "0";
    if (std::uint64_t bits = 0; text.starts_with("0x")) {
        std::from_chars(text.data() + 2, text.data() + text.size(), bits, 16);
        return bits;
    }
    const double real = fill.is_number() ? fill.get<double>() : parse_number(text).value_or(NAN);
    if (type == Scalar::f64) return std::bit_cast<std::uint64_t>(real);
    if (type == Scalar::f32) return std::bit_cast<std::uint32_t>(static_cast<float>(real));
    if (type == Scalar::f16) {
        // The standard library has no half floats, and there are few enough to try each.
        for (std::uint16_t bits = 0; bits < UINT16_MAX; ++bits) {
            if (std::abs(static_cast<float>(Half{bits}) - real) <= std::abs(real) * 0x1p-11)
                return bits;
        }
        return UINT16_MAX;  // not a number
    }
    if (fill.is_boolean()) return fill.get<bool>() ? 1 : 0;
    if (fill.is_number_integer()) return fill.get<std::uint64_t>();
    return std::abs(real) < 0x1p63 ? static_cast<std::uint64_t>(static_cast<std::int64_t>(real))
                                   : 0;
}

class ZarrChunkReader {
public:
    ZarrChunkReader(const Input& store, const Json& node, const ArrayImage& image, const Crop& crop,
                    Progress& progress)
        : store_(store),
          image_(image),
          type_(array_scalar(store,
                             json_text(node.at(node.contains("dtype") ? "dtype" : "data_type")))),
          codecs_(zarr_codecs(store, node)),
          builder_(store, {image.size, type_}, crop),
          progress_(progress),
          fill_(fill_bits(json_member(node, "fill_value"), type_)),
          is_n5_(is_n5_array(node)) {
        separator_ = node.value("dimension_separator", ".");
        if (node.contains("chunk_key_encoding")) {
            const Json& keys = node.at("chunk_key_encoding");
            const bool is_old = keys.at("name") == "v2";
            separator_ =
                keys.value("configuration", Json::object()).value("separator", is_old ? "." : "/");
            if (!is_old) prefix_ = "c" + separator_;
        }
        may_be_nested_ =
            !node.contains("dimension_separator") && !node.contains("chunk_key_encoding");
        if (separator_ != "." && separator_ != "/")
            store.fail("the names of its chunks have an unknown separator", "Save it again.");
    }

    Image read(const std::filesystem::path& path, std::vector<Finding>& notes) {
        read_chunks(builder_, image_.in_space(codecs_.shape), fill_, notes, progress_,
                    [&](const VoxelBlock& block) {
                        std::optional<Input> file = store_.inside(path / key_of(block, separator_));
                        // Early OME-Zarr put chunks into folders without saying so.
                        if (!file && may_be_nested_)
                            file = store_.inside(path / key_of(block, "/"));
                        if (!file) return false;
                        is_n5_ ? add_n5_block(*file, block)
                               : add_chunk(*file, file->stored(), codecs_, block);
                        return true;
                    });
        return builder_.finish(image_.placement, notes);
    }

private:
    std::string key_of(const VoxelBlock& block, const std::string& separator) const {
        ArrayShape place(codecs_.shape.size());
        for (std::size_t n = 0; n < 3; ++n) place[image_.axes[n]] = block.first[n] / block.size[n];
        if (is_n5_) std::ranges::reverse(place);
        std::string key;
        for (const std::size_t index : place)
            key += (key.empty() ? prefix_ : separator) + std::to_string(index);
        return key;
    }

    /// A block starts with its mode and its own shape, which is smaller at the array's edge.
    void add_n5_block(const Input& file, VoxelBlock block) {
        BinaryReader header(file, file.stored(), std::endian::big);
        if (header.read<std::uint16_t>() != 0) {
            header.fail("this block has no fixed length, as in Paintera's multisets of labels",
                        "Export the labels as plain numbers.");
        }
        ZarrCodecs codecs = codecs_;
        bool fits = header.read<std::uint16_t>() == codecs.shape.size();
        for (std::size_t n = codecs.shape.size(); fits && n-- > 0;) {
            codecs.shape[n] = header.read<std::uint32_t>();
            fits = codecs.shape[n] > 0 && codecs.shape[n] <= codecs_.shape[n];
        }
        if (!fits) header.fail("this block has another shape than the attributes give", cut_short);
        if (codecs.shape != codecs_.shape) fill_block(builder_, block, fill_);
        block.size = image_.in_space(codecs.shape);
        add_chunk(file, file.stored().substr(header.offset()), codecs, block);
    }

    void add_chunk(const Input& file, std::string_view bytes, const ZarrCodecs& codecs,
                   VoxelBlock block) {
        if (codecs.shard) return add_shard(file, bytes, *codecs.shard, block);
        std::string buffer;
        block.strides = image_.in_space(strides_of(codecs.shape, size_of(type_), codecs.order));
        block.order = codecs.endian;
        builder_.add_block(block, &codecs.decode(file, bytes, size_of(type_), buffer).front());
    }

    void add_shard(const Input& file, std::string_view bytes, const ZarrShard& shard,
                   const VoxelBlock& whole) {
        std::string buffer;
        const std::string_view index = shard.index_in(file, bytes, buffer);
        const ArrayShape strides =
            strides_of(shard.index.shape, sizeof(std::uint64_t), shard.index.order);
        const Crop part = builder_.crop().within(whole.first, whole.size);
        for_each_block(
            part, image_.in_space(shard.chunks.shape), progress_, [&](const VoxelBlock& block) {
                std::size_t at = 0;
                for (std::size_t n = 0; n < 3; ++n)
                    at +=
                        (block.first[n] - whole.first[n]) / block.size[n] * strides[image_.axes[n]];
                const auto offset = load<std::uint64_t>(&index[at], shard.index.endian);
                const auto length =
                    load<std::uint64_t>(&index[at + strides.back()], shard.index.endian);
                if (offset == UINT64_MAX && length == UINT64_MAX)
                    return fill_block(builder_, block, fill_);
                if (offset > bytes.size() || length > bytes.size() - offset)
                    file.fail("the index of this shard points past its end", cut_short);
                add_chunk(file, bytes.substr(offset, length), shard.chunks, block);
            });
    }

    const Input& store_;
    const ArrayImage& image_;
    Scalar type_;
    ZarrCodecs codecs_;
    ImageBuilder builder_;
    Progress& progress_;
    std::uint64_t fill_;
    bool is_n5_;
    std::string prefix_;
    std::string separator_;
    bool may_be_nested_ = false;
};

}  // namespace

Image read_zarr_array(const Input& store, const std::filesystem::path& path, const Json& node,
                      const ArrayImage& image, const Crop& crop, std::vector<Finding>& notes,
                      Progress& progress) {
    return ZarrChunkReader(store, node, image, crop, progress).read(path, notes);
}

}  // namespace tomomesh::io
