#include "tomomesh/io/zarr/store.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

using Json = nlohmann::json;

std::optional<Input> zarr_metadata_file(const Input& store, const std::filesystem::path& path) {
    for (const char* name : {"zarr.json", ".zarray", ".zgroup"}) {
        if (std::optional<Input> file = store.inside(path / name)) return file;
    }
    return {};
}

bool lies_in_folder_named(const Input& input, std::string_view extension) {
    return input.is_folder() && std::ranges::any_of(whole_path_of(input), [&](const auto& name) {
               return extension_of(name) == extension;
           });
}

Json reversed_list(Json list) {
    if (list.is_array()) std::reverse(list.begin(), list.end());
    return list;
}

/// N5 lists the fastest axis first, and has the array's own keys among its attributes.
Json n5_node(Json attributes) {
    // Attributes that name the axes as z, y, x were written through Zarr's interface.
    const Json& names = json_member(attributes, "axis_names");
    if (names.empty() || names.back() != "x") {
        for (const char* key :
             {"axes", "axis_names", "offset", "resolution", "units", "voxel_size"}) {
            if (attributes.contains(key)) attributes[key] = reversed_list(attributes[key]);
        }
    }
    if (!attributes.contains("dimensions") || !attributes.contains("blockSize"))
        return {{"attributes", attributes}};
    if (!attributes.contains("axes") && !attributes.contains("axis_names"))
        attributes["axes"] = "zyx";
    // Versions before 1.0 had the second key.
    const std::string codec = attributes.contains("compression")
                                  ? attributes.at("compression").at("type")
                                  : attributes.at("compressionType");
    return {
        {"n5", true},
        {"shape", reversed_list(attributes.at("dimensions"))},
        {"chunks", reversed_list(attributes.at("blockSize"))},
        {"dtype", ">" + attributes.at("dataType").get<std::string>()},
        {"compressor", codec == "raw" ? Json() : Json{{"id", codec == "lz4" ? "java_lz4" : codec}}},
        {"dimension_separator", "/"},
        {"attributes", attributes}};
}

}  // namespace

bool is_zarr(const Input& input) {
    return zarr_metadata_file(input, {}) || input.inside(webknossos_file) ||
           input.inside(std::filesystem::path("..") / webknossos_file) ||
           lies_in_folder_named(input, ".zarr");
}

bool is_n5(const Input& input) {
    const std::optional<Input> file = input.inside("attributes.json");
    const auto has_key = [&](const char* key) { return file->opening_contains(key); };
    return (file && std::ranges::any_of(std::array{R"("n5")", R"("blockSize")", R"("scales")",
                                                   R"("multiscales")", R"("downsamplingFactors")"},
                                        has_key)) ||
           lies_in_folder_named(input, ".n5");
}

bool is_precomputed(const Input& input) {
    const auto mentions = [&](const char* path, const std::string& word) {
        const std::optional<Input> file = input.inside(path);
        return file && file->text().find(word + '"') != std::string_view::npos;
    };
    return mentions("info", "chunk_sizes") ||
           (mentions("../info", "chunk_sizes") &&
            mentions("../info", '"' + whole_path_of(input).filename().native()));
}

bool is_chunk_store(const Input& input) {
    return is_zarr(input) || is_n5(input) || is_precomputed(input);
}

Json zarr_node(const Input& store, const std::filesystem::path& path) {
    const auto parse = [](const Input& file) { return parse_json_object(file, file.text()); };
    const std::optional<Input> file = zarr_metadata_file(store, path);
    const std::optional<Input> attributes = store.inside(path / ".zattrs");
    if (!file && !attributes) {
        const std::optional<Input> n5 = store.inside(path / "attributes.json");
        return n5 && is_n5(store) ? n5_node(parse(*n5)) : Json();
    }
    Json node = file ? parse(*file) : Json::object();
    if (!node["attributes"].is_object())
        node["attributes"] = attributes ? parse(*attributes) : Json::object();
    // OME-Zarr 0.5 has its own under one key.
    if (Json& all = node["attributes"]; all.contains("ome") && all["ome"].is_object())
        all.update(Json(all["ome"]));
    return node;
}

bool is_n5_array(const Json& node) {
    return node.contains("n5");
}

std::filesystem::path zarr_path(const Input& store, const Json& name) {
    std::filesystem::path path = std::filesystem::path(name.get<std::string>()).lexically_normal();
    if (path.empty() || path.is_absolute() || *path.begin() == "..")
        store.fail(fmt::format("the path {} leads out of the folder", excerpt(path.native())),
                   "Correct the metadata.");
    return path.has_filename() ? path : path.parent_path();
}

std::filesystem::path whole_path_of(const Input& store) {
    std::error_code ignored;
    return store.is_folder() ? std::filesystem::canonical(store.path(), ignored) : store.path();
}

}  // namespace tomomesh::io
