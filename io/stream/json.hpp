#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>

#include "tomomesh/io/stream/input.hpp"

// JSON that describes the data of an input.

namespace tomomesh::io {

/// Python writes NaN and Infinity as bare words, which JSON forbids. This makes strings of the same
/// length of them, in which `parse_number` finds the infinities.
std::string quote_bare_numbers(std::string_view text);

/// Parses `text`, which is the file's own or a part of its bytes.
/// @throws InputError unless it is one JSON object, within the limit of nesting.
nlohmann::json parse_json_object(const Input& file, std::string_view text);

/// A member of an object; null if there is none, or this is no object.
const nlohmann::json& json_member(const nlohmann::json& object, const std::string& key);

/// Empty unless the value is a string.
std::string json_text(const nlohmann::json& json);

/// Runs `read`, which may take for granted that the metadata have the keys and types of `format`.
/// @throws InputError if they do not.
void trusting_metadata(const Input& input, std::string_view format,
                       const std::function<void()>& read);

}  // namespace tomomesh::io
