#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace tomomesh::io {

struct DecodedText {
    std::string text;            // in UTF-8
    std::size_t bytes_read = 0;  // Decoding stops at the first invalid or incomplete character.
};

/// Decodes bytes that start with the byte-order mark of UTF-16 or UTF-32. Returns nothing for any
/// other bytes.
std::optional<DecodedText> decode_wide(std::string_view bytes);

/// Keeps valid UTF-8, and takes every other byte as Latin-1.
std::string to_utf8(std::string_view text);

/// Removes the first character from valid, non-empty UTF-8 and returns its code point.
std::uint32_t take_character(std::string_view& text);
void append_character(std::string& text, std::uint32_t code);

/// A short piece of a file in quotes, safe to print whatever bytes it holds.
std::string excerpt(std::string_view text);

std::string_view trimmed(std::string_view text);

/// These two change ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// The number that the whole word spells, whatever the locale. May be infinite or not a number.
std::optional<double> parse_number(std::string_view word);
std::optional<std::int64_t> parse_integer(std::string_view word);

}  // namespace tomomesh::io
