#include "tomomesh/io/stream/xml.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

std::size_t end_of_xml_tag(std::string_view text, std::size_t at) {
    if (text.substr(at).starts_with("<!--")) return text.find("-->", at);
    if (text.substr(at).starts_with("<![CDATA[")) return text.find("]]>", at);
    for (; at < text.size(); ++at) {
        if (text[at] == '>') return at;
        if (text[at] == '"' || text[at] == '\'') at = text.find(text[at], at + 1);
        if (at == std::string_view::npos) break;
    }
    return std::string_view::npos;
}

/// Runs before the parser, which would spend memory on every level.
void check_xml_nesting(const Input& input, std::string_view text) {
    const std::string_view start = trimmed(text.substr(0, limits::line_bytes));
    if (!start.starts_with('<')) input.fail_in_text(0, "this is not XML");
    std::size_t depth = 0;
    for (std::size_t at = text.find('<'); at != std::string_view::npos; at = text.find('<', at)) {
        const std::size_t end = end_of_xml_tag(text, at);
        if (end == std::string_view::npos) return;
        const char first = text[at + 1];
        if (first == '/' && depth > 0) --depth;
        const bool opens = first != '/' && first != '!' && first != '?' && text[end - 1] != '/';
        if (opens && ++depth > limits::nesting) {
            input.fail_in_text(
                at, fmt::format("elements nest deeper than the limit of {}", limits::nesting));
        }
        at = end;
    }
}

}  // namespace

XmlFile::XmlFile(const Input& input, const char* root_name, std::size_t length,
                 std::string_view ending)
    : input_(&input) {
    const std::string_view text = input.text().substr(0, length);
    check_xml_nesting(input, text);
    buffer_.reserve(text.size() + ending.size());
    buffer_.append(text).append(ending);
    const pugi::xml_parse_result result =
        document_.load_buffer_inplace(buffer_.data(), buffer_.size(),
                                      pugi::parse_escapes | pugi::parse_cdata, pugi::encoding_utf8);
    if (!result) {
        input.fail_in_text(static_cast<std::size_t>(result.offset),
                           "the XML is damaged: " + lower_case(result.description()), cut_short);
    }
    if (!equal_ignoring_case(root().name(), root_name)) {
        fail(root(), fmt::format("expected the element <{}>, but found {}", root_name,
                                 excerpt(root().name())));
    }
}

pugi::xml_node XmlFile::child(pugi::xml_node parent, const char* name) const {
    const pugi::xml_node found = parent.child(name);
    if (found.empty()) fail(parent, fmt::format("{} holds no <{}>", excerpt(parent.name()), name));
    return found;
}

std::string_view XmlFile::attribute(pugi::xml_node node, const char* name) const {
    const pugi::xml_attribute found = node.attribute(name);
    if (found.empty()) fail(node, fmt::format("the attribute {} is missing", name));
    return trimmed(found.value());
}

std::int64_t XmlFile::integer(pugi::xml_node node, const char* name) const {
    const std::string_view text = attribute(node, name);
    const auto value = parse_integer(text);
    if (!value) fail(node, fmt::format("{} is {}, not a whole number", name, excerpt(text)));
    return *value;
}

double XmlFile::coordinate(pugi::xml_node node, const char* name) const {
    std::string text(attribute(node, name));
    std::ranges::replace(text, ',', '.');  // A word with two commas stays no number.
    const auto value = parse_number(text);
    if (!value)
        fail(node, fmt::format("{} is {}, not a number", name, excerpt(attribute(node, name))));
    if (!is_coordinate(*value)) fail(node, coordinate_fault(*value));
    return *value;
}

std::uint32_t XmlFile::index(pugi::xml_node node, const char* name, std::size_t size) const {
    const std::int64_t value = integer(node, name);
    if (value < 0 || static_cast<std::size_t>(value) >= size) {
        fail(node, fmt::format("{} {} is out of range: there are {}, numbered from 0", name, value,
                               size));
    }
    return static_cast<std::uint32_t>(value);
}

std::string_view XmlFile::content(pugi::xml_node node) const {
    const pugi::xml_node data = node.text().data();
    const std::string_view text = input_->text();
    const auto start = static_cast<std::size_t>(data.offset_debug());
    if (data.empty() || start > text.size()) return {};
    return text.substr(start, std::string_view(data.value()).size());
}

void XmlFile::fail(pugi::xml_node node, std::string_view cause, std::string_view advice) const {
    const std::ptrdiff_t offset = std::max<std::ptrdiff_t>(node.offset_debug(), 0);
    input_->fail_in_text(static_cast<std::size_t>(offset), cause, advice);
}

void XmlFile::unexpected(pugi::xml_node node, std::string_view found, std::string_view what) const {
    fail(node, fmt::format("expected {}, but found {}", what, excerpt(found)));
}

std::string xml_escaped(std::string_view text) {
    std::string safe;
    const std::string valid = to_utf8(text);
    for (std::string_view rest = valid; !rest.empty();) {
        const std::uint32_t code = take_character(rest);
        if (code == '<' || code == '>' || code == '&' || code == '"' || code == '\'') {
            safe += fmt::format("&#{};", code);
        } else {
            // XML has no way to hold control characters.
            append_character(safe, code < ' ' || code == 0xFFFE || code == 0xFFFF ? '_' : code);
        }
    }
    return safe;
}

}  // namespace tomomesh::io
