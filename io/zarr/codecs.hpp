#pragma once

#include <memory>

#include "tomomesh/io/imaging/array_image.hpp"

namespace tomomesh::io {

struct ZarrShard;

/// How a Zarr array stores a chunk.
struct ZarrCodecs {
    ArrayShape shape{};
    ArrayShape order{};  // of the dimensions, slowest first; empty for their own
    std::endian endian = std::endian::little;
    std::vector<std::string> byte_codecs{};  // compression and checksums, innermost first
    std::shared_ptr<const ZarrShard> shard{};

    /// Undoes the byte codecs. The result lies in `bytes` or in `buffer`.
    /// @throws InputError unless it is sound, and of the size that the shape calls for.
    std::string_view decode(const Input& file, std::string_view bytes, std::size_t item_bytes,
                            std::string& buffer) const;
};

/// A chunk that holds smaller ones, and an index of their offsets and lengths.
struct ZarrShard {
    ZarrCodecs chunks{};
    ZarrCodecs index{};
    bool index_is_last = true;

    /// The shard's index, with the same conditions as `decode`.
    std::string_view index_in(const Input& file, std::string_view bytes, std::string& buffer) const;
};

/// From an array's metadata, of version 2 or 3.
/// @throws InputError if a codec cannot be read; nlohmann::json::exception.
ZarrCodecs zarr_codecs(const Input& store, const nlohmann::json& node);

}  // namespace tomomesh::io
