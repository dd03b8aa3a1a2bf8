#include "tomomesh/io/checksum.hpp"

#include <fmt/core.h>
#include <nettle/sha2.h>

#include <array>
#include <cstdint>
#include <set>

#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/zarr/store.hpp"

namespace tomomesh::io {
namespace {

std::string in_hexadecimal(std::string_view bytes) {
    std::string text;
    for (const char byte : bytes) text += fmt::format("{:02x}", static_cast<std::uint8_t>(byte));
    return text;
}

}  // namespace

std::string sha256_of(std::string_view bytes, const Progress& progress) {
    sha256_ctx state{};
    sha256_init(&state);
    while (!bytes.empty()) {
        progress.check();
        const std::string_view part = bytes.substr(0, 16 * limits::mebibyte);
        sha256_update(&state, part.size(), reinterpret_cast<const std::uint8_t*>(part.data()));
        bytes.remove_prefix(part.size());
    }
    std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
    sha256_digest(&state, digest.size(), digest.data());
    return {digest.begin(), digest.end()};
}

std::string checksum_of(const std::filesystem::path& path, const Progress& progress) {
    const Input input(path);
    if (!input.is_folder()) return in_hexadecimal(sha256_of(input.stored(), progress));
    std::set<std::string> names;
    std::error_code ignored;  // the reader will say why a folder cannot be listed
    const bool is_tree = is_chunk_store(input);
    for (std::filesystem::recursive_directory_iterator entry(path, ignored), end; entry != end;
         entry.increment(ignored)) {
        if (!is_tree) entry.disable_recursion_pending();
        if (entry->is_regular_file(ignored)) names.insert(entry->path().lexically_relative(path));
    }
    std::string lines;
    for (const std::string& name : names)
        lines += checksum_of(path / name, progress) + "  " + name + "\n";
    return in_hexadecimal(sha256_of(lines, progress));
}

}  // namespace tomomesh::io
