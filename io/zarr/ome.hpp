#pragma once

#include <nlohmann/json.hpp>

#include "tomomesh/io/imaging/array_image.hpp"

// The multiscales and labels of OME-NGFF, up to version 0.6. All may throw InputError, or
// nlohmann::json::exception if the metadata lack a key or have a wrong type.

namespace tomomesh::io {

/// The pyramid that lists an array, and the array's own entry there. Both are null if none does.
struct OmeLevel {
    nlohmann::json pyramid{};
    nlohmann::json entry{};
};

/// A group's pyramids; none if it is no OME image.
nlohmann::json ome_pyramids(const nlohmann::json& group);

/// Goes by the level's axes and transformations, and else by the array's own attributes.
ArrayImage describe_ome_level(const Input& store, const nlohmann::json& array,
                              const OmeLevel& level);

/// Whether the finest level of a pyramid has only the scale of 1 that writers enter by default.
bool has_default_scale(const Input& store, const nlohmann::json& pyramid);

/// Lays labels over the image that the group at this path holds, if that has a voxel size.
void place_on_ome_image(const Input& store, const std::filesystem::path& group, ArrayImage& labels);

/// Takes the names and colours from a group's attributes.
void name_ome_labels(const nlohmann::json& attributes, Image& image);

}  // namespace tomomesh::io
