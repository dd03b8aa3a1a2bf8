#include "tomomesh/io/stream/compression/decompress.hpp"

#include <blosc.h>
#include <bzlib.h>
#include <lz4.h>
#include <lzma.h>
#include <zstd.h>
extern "C" {
#include <lzf.h>
}

#include <climits>

#include "tomomesh/io/stream/binary.hpp"
#include "tomomesh/io/stream/limits.hpp"

namespace tomomesh::io {
namespace {

/// Only bzip2 packs even zeros better than this.
constexpr std::size_t best_chunk_ratio = 100'000;
constexpr std::size_t best_bzip2_ratio = 2'000'000;

constexpr std::size_t not_decompressed = SIZE_MAX;

// Each of these functions returns the number of bytes that came out. A number larger than the room
// means failure.

std::size_t decompress_lz4(std::string_view packed, char* to, std::size_t room) {
    return static_cast<std::size_t>(LZ4_decompress_safe(
        packed.data(), to, static_cast<int>(packed.size()), static_cast<int>(room)));
}

/// Each block starts with "LZ4Block", its method, its packed and its full length, and a checksum.
std::size_t decompress_java_lz4(std::string_view packed, std::string& to) {
    constexpr std::size_t header_bytes = 21;
    constexpr int uncompressed_method = 0x10;
    std::size_t done = 0;
    while (packed.size() >= header_bytes && packed.starts_with("LZ4Block")) {
        const std::string_view block =
            packed.substr(header_bytes, load<std::uint32_t>(&packed[9], std::endian::little));
        const std::size_t size = load<std::uint32_t>(&packed[13], std::endian::little);
        if (size > to.size() - done) return not_decompressed;
        const bool is_plain = (packed[8] & 0xF0) == uncompressed_method;
        if ((is_plain ? block.copy(&to[done], size) : decompress_lz4(block, &to[done], size)) !=
            size)
            return not_decompressed;
        done += size;
        packed.remove_prefix(header_bytes + block.size());
    }
    return done;
}

std::size_t decompress_xz(std::string_view packed, std::string& to) {
    std::uint64_t memory = 128 * limits::mebibyte;  // the strongest preset needs 65 MiB
    std::size_t read = 0;
    std::size_t written = 0;
    const lzma_ret status = lzma_stream_buffer_decode(
        &memory, 0, nullptr, reinterpret_cast<const std::uint8_t*>(packed.data()), &read,
        packed.size(), reinterpret_cast<std::uint8_t*>(to.data()), &written, to.size());
    return status == LZMA_OK ? written : not_decompressed;
}

std::size_t decompress_bzip2(std::string packed, std::string& to) {
    auto written = static_cast<unsigned>(to.size());
    const int status = BZ2_bzBuffToBuffDecompress(to.data(), &written, packed.data(),
                                                  static_cast<unsigned>(packed.size()), 0, 0);
    return status == BZ_OK ? written : not_decompressed;
}

std::size_t decompress_into(Compression compression, std::string_view packed, std::string& to) {
    switch (compression) {
        case Compression::blosc:
            return static_cast<std::size_t>(
                blosc_decompress_ctx(packed.data(), to.data(), to.size(), 1));
        case Compression::zstd:
            return ZSTD_decompress(to.data(), to.size(), packed.data(), packed.size());
        case Compression::lz4:
            return decompress_lz4(packed.substr(4), to.data(), to.size());
        case Compression::java_lz4:
            return decompress_java_lz4(packed, to);
        case Compression::xz:
            return decompress_xz(packed, to);
        case Compression::bzip2:
            return decompress_bzip2(std::string(packed), to);
        case Compression::lzf:
            break;
    }
    const std::size_t size = lzf_decompress(packed.data(), static_cast<unsigned>(packed.size()),
                                            to.data(), static_cast<unsigned>(to.size()));
    return size > 0 ? size : not_decompressed;
}

}  // namespace

std::optional<std::size_t> decompressed_size(Compression compression, std::string_view packed) {
    std::size_t size = 0;
    if (compression == Compression::blosc &&
        blosc_cbuffer_validate(packed.data(), packed.size(), &size) == 0)
        return size;
    if (compression == Compression::lz4 && packed.size() >= 4)
        return load<std::uint32_t>(&packed.front(), std::endian::little);
    if (compression != Compression::zstd) return {};
    size = ZSTD_getFrameContentSize(packed.data(), packed.size());
    return size < ZSTD_CONTENTSIZE_ERROR ? std::optional(size) : std::nullopt;
}

std::optional<std::string> decompress(Compression compression, std::string_view packed,
                                      std::size_t most) {
    const std::size_t best_ratio =
        compression == Compression::bzip2 ? best_bzip2_ratio : best_chunk_ratio;
    if (packed.empty() || most / best_ratio > packed.size()) return {};
    if (compression != Compression::zstd && std::max(most, packed.size()) > INT_MAX) return {};
    const bool has_header = compression == Compression::blosc || compression == Compression::lz4;
    if (has_header && decompressed_size(compression, packed).value_or(SIZE_MAX) > most) return {};
    std::string bytes(most, '\0');
    const std::size_t size = decompress_into(compression, packed, bytes);
    if (size > most) return {};
    bytes.resize(size);
    return bytes;
}

}  // namespace tomomesh::io
