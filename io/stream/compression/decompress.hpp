#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tomomesh::io {

/// The compressions of chunks in Zarr, N5 and HDF5, besides zlib's. `lz4` starts with its length;
/// `java_lz4` is the stream of blocks that lz4-java writes.
enum class Compression { blosc, zstd, lz4, java_lz4, lzf, xz, bzip2 };

/// The length that the data give for themselves, if they do.
std::optional<std::size_t> decompressed_size(Compression compression, std::string_view packed);

/// Nothing unless the data are sound, and take no more than `most` bytes when unpacked.
std::optional<std::string> decompress(Compression compression, std::string_view packed,
                                      std::size_t most);

}  // namespace tomomesh::io
