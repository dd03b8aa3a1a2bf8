#pragma once

#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::io {

/// The header's lines of free text. We name a label in each: the prefix, its number and its name.
inline constexpr std::size_t mrc_text_start = 224;
inline constexpr std::size_t mrc_text_lines = 10;
inline constexpr std::size_t mrc_text_width = 80;
inline constexpr std::string_view mrc_name_prefix = "tomomesh label ";

/// Writes a scene that is one axis-aligned image of bytes, as the practice tomogram is.
/// @throws UsageError for any other scene.
void write_mrc(const Scene& scene, Output& output);

}  // namespace tomomesh::io
