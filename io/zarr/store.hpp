#pragma once

#include <nlohmann/json_fwd.hpp>

#include "tomomesh/io/stream/input.hpp"

// The groups and arrays of a folder of Zarr 2, Zarr 3 or N5, by their paths within it.

namespace tomomesh::io {

/// The file in which webKnossos describes a dataset. It lies two folders above the arrays.
inline constexpr const char* webknossos_file = "datasource-properties.json";

// Whether the folder holds an image of this kind, or a part of one. Groups need no metadata of
// their own, so the name of a folder above them counts too.
bool is_zarr(const Input& input);
bool is_n5(const Input& input);
bool is_precomputed(const Input& input);

/// Any of the three.
bool is_chunk_store(const Input& input);

/// A node's metadata with its "attributes" among them, as Zarr 3 has it; null if there is no
/// node. An array has a "shape". Those of N5 are put as Zarr would have them, slowest axis first.
/// @throws InputError if they are not JSON.
nlohmann::json zarr_node(const Input& store, const std::filesystem::path& path);

/// Whether `zarr_node` made this of an N5 dataset.
bool is_n5_array(const nlohmann::json& node);

/// A path that the metadata give, which must stay within their folder.
/// @throws InputError
std::filesystem::path zarr_path(const Input& store, const nlohmann::json& name);

/// The folder's own path, without links and dots.
std::filesystem::path whole_path_of(const Input& store);

}  // namespace tomomesh::io
