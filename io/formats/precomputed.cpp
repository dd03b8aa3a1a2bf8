#include <fmt/core.h>

#include <list>
#include <nlohmann/json.hpp>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/array_image.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/compression/inflate.hpp"
#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/zarr/store.hpp"

// A local volume in Neuroglancer's precomputed format, with its sharded storage and its
// compressed_segmentation encoding.

namespace tomomesh::io {
namespace {

using Counts = std::array<std::size_t, 3>;

Counts precomputed_counts(const Input& store, const nlohmann::json& list) {
    const ArrayShape counts = chunk_shape(store, list, 3);
    return {counts[0], counts[1], counts[2]};
}

Counts blocks_to_cover(const Counts& size, const Counts& block) {
    return {(size[0] - 1) / block[0] + 1, (size[1] - 1) / block[1] + 1,
            (size[2] - 1) / block[2] + 1};
}

/// Adds the wanted voxels of a chunk's first channel. Each block of the chunk has a table of its
/// labels, and for each voxel an index into that table. Offsets count words of 32 bits.
void add_compressed_segmentation(const Input& file, std::string_view bytes, const VoxelBlock& chunk,
                                 const Counts& block, std::size_t label_bytes,
                                 ImageBuilder& builder) {
    const auto at_word = [&](std::size_t word, std::size_t length) {
        if (4 * word + length > bytes.size())
            file.fail("an offset in this chunk points past its end", cut_short);
        return &bytes[4 * word];
    };
    const auto word = [&](std::size_t at) -> std::size_t {
        return load<std::uint32_t>(at_word(at, 4), std::endian::little);
    };
    const std::size_t channel = word(0);
    const Counts blocks = blocks_to_cover(chunk.size, block);
    at_word(channel, 8 * blocks[0] * blocks[1] * blocks[2]);
    const Crop part = builder.crop().within(chunk.first, chunk.size);
    std::vector<char> row(part.size(0) * label_bytes);
    for (std::size_t n = 0; n < part.size(1) * part.size(2); ++n) {
        const Counts first{part.first[0], part.first[1] + n % part.size(1),
                           part.first[2] + n / part.size(1)};
        const std::size_t y = first[1] - chunk.first[1];
        const std::size_t z = first[2] - chunk.first[2];
        const std::size_t first_block = blocks[0] * (y / block[1] + blocks[1] * (z / block[2]));
        const std::size_t first_voxel = block[0] * (y % block[1] + block[1] * (z % block[2]));
        for (std::size_t i = 0; i < part.size(0); ++i) {
            const std::size_t x = first[0] - chunk.first[0] + i;
            const std::size_t header = channel + 2 * (first_block + x / block[0]);
            const std::size_t table = channel + (word(header) & 0xFFFFFF);
            const std::size_t width = word(header) >> 24;  // of an index, in bits
            if (width != 0 && 32 % width != 0)
                file.fail("a block of this chunk is damaged", cut_short);
            const std::size_t bit = width * (first_voxel + x % block[0]);
            const std::size_t index =
                width == 0 ? 0
                           : word(channel + word(header + 1) + bit / 32) >> bit % 32 &
                                 ((1UL << width) - 1);
            std::copy_n(at_word(table + index * label_bytes / 4, label_bytes), label_bytes,
                        &row[i * label_bytes]);
        }
        builder.add_block({first, {part.size(0), 1, 1}, {label_bytes}, std::endian::little},
                          row.data());
    }
}

/// One resolution of a volume.
class PrecomputedScale {
public:
    PrecomputedScale(const Input& store, const nlohmann::json& info, const nlohmann::json& scale,
                     std::filesystem::path folder, const Crop& crop)
        : store_(store),
          scale_(scale),
          folder_(std::move(folder)),
          type_(array_scalar(store, info.at("data_type").get<std::string>())),
          channels_(info.value("num_channels", 1.0)),
          size_(checked_size(store, scale.at("size").get<std::array<double, 3>>())),
          chunk_(precomputed_counts(store, scale.at("chunk_sizes").at(0))),
          offset_(scale.value("voxel_offset", std::array<double, 3>{})),
          builder_(store, {size_, type_}, crop) {
        const std::string encoding = lower_case(scale.at("encoding").get<std::string>());
        if (encoding == "compressed_segmentation" &&
            (type_ == Scalar::u32 || type_ == Scalar::u64)) {
            block_ = precomputed_counts(store, scale.at("compressed_segmentation_block_size"));
        } else if (encoding != "raw") {
            store.fail(fmt::format("its chunks have the encoding {}, which cannot be read",
                                   excerpt(encoding)),
                       "Save it as raw, or as compressed_segmentation of 32 or 64 bits.");
        }
        if (!(channels_ >= 1 && channels_ <= limits::labels))
            store.fail("it has an impossible number of channels", "Correct its info file.");
    }

    Image read(std::vector<Finding>& notes, Progress& progress) {
        if (channels_ > 1) notes.push_back(first_channel_note());
        const bool is_sharded = !json_member(scale_, "sharding").is_null();
        if (is_sharded) index_shards(progress);
        read_chunks(builder_, chunk_, 0, notes, progress, [&](VoxelBlock block) {
            for (std::size_t n = 0; n < 3; ++n)
                block.size[n] = std::min(block.size[n], size_[n] - block.first[n]);
            return is_sharded ? add_from_shard(block) : add_from_file(block);
        });
        // The offset is that of the first voxel's corner.
        const auto [x, y, z] = scale_.at("resolution").get<std::array<double, 3>>();
        Grid grid = axis_aligned({x, y, z});
        grid.origin = grid.position({offset_[0] + 0.5, offset_[1] + 0.5, offset_[2] + 0.5});
        return builder_.finish(grid, notes);
    }

private:
    struct StoredChunk {
        const Input* shard = nullptr;
        std::string_view bytes{};
    };

    bool add_from_file(const VoxelBlock& block) {
        const auto range = [&](std::size_t n) {
            const double first = offset_[n] + static_cast<double>(block.first[n]);
            return fmt::format("{:.0f}-{:.0f}", first, first + static_cast<double>(block.size[n]));
        };
        // The second is how neuroglancer-scripts lays them out.
        for (const char separator : {'_', '/'}) {
            const std::string name = range(0) + separator + range(1) + separator + range(2);
            for (const std::string_view ending : {"", ".gz", ".br", ".zstd", ".xz", ".bz2"}) {
                const std::optional<Input> file = store_.inside((folder_ / name).concat(ending));
                if (!file) continue;
                if (!ending.empty() && ending != ".gz")
                    file->fail("this compression cannot be read",
                               "Unpack the chunks, or use gzip.");
                // A download may keep the server's compression without showing it in the name.
                const std::string_view bytes = file->stored();
                add(*file, bytes,
                    !ending.empty() ||
                        (is_gzip(bytes) && static_cast<double>(bytes.size()) != raw_bytes(block)),
                    block);
                return true;
            }
        }
        return false;
    }

    /// The id of a voxel's chunk: the bits of its three indices in turn, less those that are always
    /// 0.
    std::uint64_t morton_code(const Counts& voxel) const {
        const Counts grid = blocks_to_cover(size_, chunk_);
        std::uint64_t code = 0;
        for (std::size_t bit = 1, used = 0; bit < std::ranges::max(grid); bit *= 2) {
            for (std::size_t n = 0; n < 3; ++n) {
                if (bit < grid[n]) code |= ((voxel[n] / chunk_[n] & bit) != 0 ? 1UL : 0) << used++;
            }
        }
        return code;
    }

    /// Finds the wanted chunks in the indices of all shards, which works whatever hash chose them.
    void index_shards(Progress& progress) {
        // Ids rise along each axis, so those of the crop's corners bound all that are wanted.
        wanted_ = {morton_code(builder_.crop().first), morton_code(builder_.crop().last)};
        const nlohmann::json& sharding = scale_.at("sharding");
        constexpr std::size_t most_bits = 32;  // the format's own limit
        const std::size_t minishards =
            1UL << std::min(sharding.at("minishard_bits").get<std::size_t>(), most_bits);
        for (const std::string& name : store_.names_inside(folder_)) {
            const std::optional<Input> file =
                name.ends_with(".shard") ? store_.inside(folder_ / name) : std::nullopt;
            if (!file) continue;
            const Input& shard = shards_.emplace_back(*file);
            BinaryReader reader(shard, shard.stored(), std::endian::little);
            BinaryReader ranges(shard, reader.take(minishards, 16), std::endian::little);
            const std::string_view body = shard.stored().substr(reader.offset());
            while (ranges.remaining() > 0) {
                progress.check();
                const auto start = ranges.read<std::uint64_t>();
                const auto end = ranges.read<std::uint64_t>();
                if (start == end) continue;
                const std::string_view index = part_of(shard, body, start, end - start);
                index_minishard(shard, body,
                                json_member(sharding, "minishard_index_encoding") == "gzip"
                                    ? inflate_bytes(shard, index, limits::file_bytes, true)
                                    : std::string(index));
            }
        }
    }

    /// The index has three rows: the steps between ids, the gaps between chunks, and their lengths.
    void index_minishard(const Input& shard, std::string_view body, const std::string& index) {
        if (index.size() % 24 != 0) shard.fail("an index of this shard is damaged", cut_short);
        const std::size_t row = index.size() / 3;
        std::uint64_t id = 0;
        std::uint64_t end = 0;
        for (std::size_t at = 0; at < row; at += 8) {
            const auto entry = [&](std::size_t n) {
                return load<std::uint64_t>(&index[n * row + at], std::endian::little);
            };
            id += entry(0);
            const std::string_view bytes = part_of(shard, body, end + entry(1), entry(2));
            end += entry(1) + entry(2);
            if (id >= wanted_[0] && id <= wanted_[1]) stored_[id] = {&shard, bytes};
        }
    }

    static std::string_view part_of(const Input& shard, std::string_view body, std::size_t start,
                                    std::size_t length) {
        if (start > body.size() || length > body.size() - start)
            shard.fail("an index of this shard points past its end", cut_short);
        return body.substr(start, length);
    }

    bool add_from_shard(const VoxelBlock& block) {
        const auto found = stored_.find(morton_code(block.first));
        if (found == stored_.end()) return false;
        const auto [shard, bytes] = found->second;
        add(*shard, bytes, json_member(scale_.at("sharding"), "data_encoding") == "gzip", block);
        return true;
    }

    double raw_bytes(const VoxelBlock& block) const {
        return channels_ *
               static_cast<double>(block.size[0] * block.size[1] * block.size[2] * size_of(type_));
    }

    void add(const Input& file, std::string_view bytes, bool is_gzipped, VoxelBlock block) {
        std::string unpacked;
        if (is_gzipped) {
            // At worst, an encoded chunk has a label, an index and a block's header for each voxel.
            constexpr double most_growth = 5;
            const double most = limits::unpacked_bytes + most_growth * raw_bytes(block);
            bytes = unpacked = inflate_bytes(
                file, bytes, static_cast<std::size_t>(std::min<double>(most, limits::text_bytes)));
        }
        if (block_)
            return add_compressed_segmentation(file, bytes, block, *block_, size_of(type_),
                                               builder_);
        if (static_cast<double>(bytes.size()) != raw_bytes(block)) {
            file.fail(fmt::format("the info file promises a chunk of {} bytes, but it has {}",
                                  raw_bytes(block), bytes.size()),
                      cut_short);
        }
        block.strides = {size_of(type_), size_of(type_) * block.size[0],
                         size_of(type_) * block.size[0] * block.size[1]};
        block.order = std::endian::little;
        builder_.add_block(block, &bytes.front());
    }

    const Input& store_;
    const nlohmann::json& scale_;
    std::filesystem::path folder_;
    Scalar type_;
    double channels_;
    Counts size_;
    Counts chunk_;
    std::array<double, 3> offset_;  // in voxels
    ImageBuilder builder_;
    std::optional<Counts> block_;            // of compressed_segmentation
    std::array<std::uint64_t, 2> wanted_{};  // the least and the greatest id
    std::list<Input> shards_;
    std::map<std::uint64_t, StoredChunk> stored_;
};

/// The folder is the volume, of which the finest scale that is there is read, or one of its scales.
Scene read_precomputed(const Input& store, const ReadOptions& options, Progress& progress) {
    const bool is_volume = store.inside("info").has_value();
    const std::optional<Input> file = store.inside(is_volume ? "info" : "../info");
    if (!file) store.fail("there is no file called info", "Name the folder that holds it.");
    const nlohmann::json info = parse_json_object(*file, file->text());
    Scene scene;
    trusting_metadata(*file, "Neuroglancer", [&] {
        std::vector<std::string> keys;
        const nlohmann::json* chosen = nullptr;
        for (const nlohmann::json& scale : info.at("scales")) {
            const std::filesystem::path key = zarr_path(*file, scale.at("key"));
            if (is_volume ? store.names_inside(key).empty()
                          : key != whole_path_of(store).filename())
                continue;
            keys.push_back(key);
            if (chosen == nullptr) chosen = &scale;
        }
        if (chosen == nullptr)
            store.fail("it holds the chunks of no scale that its info file lists",
                       "Download them too.");
        std::vector<Finding> notes;
        if (is_volume && chosen != &info.at("scales").front())
            notes.push_back(
                {"chunks_missing",
                 fmt::format("the finest scale is not there, so {} was read", excerpt(keys[0]))});
        Image image = PrecomputedScale(store, info, *chosen, is_volume ? keys[0] : "", options.crop)
                          .read(notes, progress);
        scene = source_scene(store, {.content = std::move(image), .unit = "nm"}, notes);
    });
    return scene;
}

}  // namespace

Format precomputed_format() {
    return {.name = "Neuroglancer precomputed volume",
            .extensions = {".precomputed"},
            .kind = FormatKind::source,
            .recognises = is_precomputed,
            .read = read_precomputed,
            .reads_folders = true};
}

}  // namespace tomomesh::io
