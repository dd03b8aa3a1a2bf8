#include "tomomesh/measure/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tomomesh::measure {
namespace {

bool starts_formula(std::string_view text) {
    // The last four are the full-width signs, which East Asian spreadsheets take too.
    constexpr std::array<std::string_view, 8> signs{"=",      "+",      "-",      "@",
                                                    "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
    return std::ranges::any_of(signs,
                               [&](std::string_view sign) { return text.starts_with(sign); });
}

/// Escapes a heading unless it is plain. Columns are named after fields, which may come from the
/// input, so a heading can hold any text.
std::string column_heading(const std::string& name) {
    const bool plain = std::ranges::all_of(
        name, [](char c) { return c == '_' || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'); });
    return plain ? name : text_cell(name);
}

}  // namespace

std::string text_cell(const std::string& text) {
    std::string cell = "\"";
    bool at_start = true;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = static_cast<unsigned char>(text[i]) < ' ' ? ' ' : text[i];
        if (at_start && starts_formula(std::string_view(text).substr(i))) cell += '\'';
        at_start = c == ';' || (at_start && (c == ' ' || c == '"'));
        cell.append(c == '"' ? 2 : 1, c);
    }
    return cell + '"';
}

std::string to_csv(const Table& table, char separator) {
    std::string text;
    for (const Table::Column& column : table.columns)
        text += column_heading(column.name) + separator;
    for (const auto& row : table.rows) {
        text.back() = '\n';
        for (const Table::Cell& cell : row) {
            if (const auto* number = std::get_if<double>(&cell)) text += fmt::format("{}", *number);
            if (const auto* words = std::get_if<std::string>(&cell)) text += text_cell(*words);
            text += separator;
        }
    }
    if (!text.empty()) text.back() = '\n';
    return text;
}

}  // namespace tomomesh::measure
