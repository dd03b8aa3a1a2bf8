#include "tomomesh/io/stream/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <charconv>
#include <limits>

#include "tomomesh/base/errors.hpp"

namespace tomomesh::io {
namespace {

using namespace std::string_view_literals;

constexpr std::uint32_t replacement_character = 0xFFFD;

bool is_surrogate(std::uint32_t code) {
    return code >= 0xD800 && code < 0xE000;
}

std::size_t sequence_length(char first) {
    const auto byte = static_cast<unsigned char>(first);
    return byte < 0xC0 ? 1 : (byte < 0xE0 ? 2 : (byte < 0xF0 ? 3 : 4));
}

char ascii_lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string_view without_plus(std::string_view word) {
    return word.size() > 1 && word[0] == '+' && word[1] != '-' ? word.substr(1) : word;
}

}  // namespace

std::optional<DecodedText> decode_wide(std::string_view bytes) {
    const bool is_32 = bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv);
    if (!is_32 && !bytes.starts_with("\xFF\xFE") && !bytes.starts_with("\xFE\xFF")) return {};
    std::string text(bytes.size() / 2 * 3, '\0');  // Two bytes become three at most.
    char* from = const_cast<char*>(bytes.data());
    char* to = text.data();
    std::size_t unread = bytes.size();
    std::size_t room = text.size();
    iconv_t converter = iconv_open("UTF-8", is_32 ? "UTF-32" : "UTF-16");
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw InternalError("this system's iconv cannot convert UTF-16 or UTF-32 to UTF-8");
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    text.resize(text.size() - room);
    return DecodedText{std::move(text), bytes.size() - unread};
}

std::uint32_t take_character(std::string_view& text) {
    const std::size_t length = std::min(sequence_length(text[0]), text.size());
    std::uint32_t code = static_cast<unsigned char>(text[0]);
    if (length > 1) code &= 0x7FU >> length;
    for (std::size_t k = 1; k < length; ++k) {
        code = code << 6 | (static_cast<unsigned char>(text[k]) & 0x3FU);
    }
    text.remove_prefix(length);
    return code;
}

void append_character(std::string& text, std::uint32_t code) {
    if (is_surrogate(code) || code > 0x10FFFF) code = replacement_character;
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const unsigned more = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
    text += static_cast<char>((0xFF80U >> more) | code >> (6 * more));
    for (unsigned k = more; k-- > 0;) text += static_cast<char>(0x80 | (code >> (6 * k) & 0x3F));
}

std::string to_utf8(std::string_view text) {
    std::string valid;
    while (!text.empty()) {
        // A sequence is valid if encoding its character gives it back.
        std::string_view rest = text;
        std::string again;
        append_character(again, take_character(rest));
        if (text.substr(0, text.size() - rest.size()) == again) {
            valid += again;
            text = rest;
        } else {
            append_character(valid, static_cast<unsigned char>(text[0]));
            text.remove_prefix(1);
        }
    }
    return valid;
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 40;  // bytes; keeps a message to one line
    const std::string valid = to_utf8(text.substr(0, longest));
    std::string shown;
    for (std::string_view rest = valid; !rest.empty();) {
        const std::uint32_t code = take_character(rest);
        if (code < ' ' || (code >= 0x7F && code < 0xA1)) {
            shown += fmt::format("\\x{:02x}", code);
        } else {
            append_character(shown, code);
        }
    }
    return '"' + shown + (text.size() > longest ? "...\"" : "\"");
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n\f\v\0"sv;
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string lower_case(std::string_view text) {
    std::string result(text);
    std::ranges::transform(result, result.begin(), ascii_lower);
    return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
    return std::ranges::equal(a, b, {}, ascii_lower, ascii_lower);
}

std::optional<double> parse_number(std::string_view word) {
    word = without_plus(word);
    double value = 0;
    const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    const auto used = static_cast<std::size_t>(stop - word.data());
    if (error == std::errc::invalid_argument) return {};
    if (used < word.size()) {
        if (ascii_lower(word[used]) != 'd' || word.find_first_of("eE") < used) return {};
        std::string fortran(word);  // 1.5D+03
        fortran[used] = 'e';
        return fortran.find_first_of("dD") == std::string::npos ? parse_number(fortran)
                                                                : std::nullopt;
    }
    if (error == std::errc::result_out_of_range) {
        const bool tiny = word.find('-', 1) != std::string_view::npos;
        return tiny ? 0.0 : std::numeric_limits<double>::infinity();
    }
    return value;
}

std::optional<std::int64_t> parse_integer(std::string_view word) {
    word = without_plus(word);
    std::int64_t value = 0;
    const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc{} || stop != word.data() + word.size()) return {};
    return value;
}

}  // namespace tomomesh::io
