#include "tomomesh/cli/batch/table.hpp"

#include <fmt/core.h>

#include <array>
#include <nlohmann/json.hpp>

#include "tomomesh/io/stream/text.hpp"

namespace tomomesh {
namespace {

constexpr std::array columns{"input",        "status",       "output",  "region",    "name",
                             "unit",         "volume",       "area",    "triangles", "tetrahedra",
                             "min_dihedral", "max_dihedral", "repairs", "seconds",   "error"};

bool starts_formula(std::string_view text) {
    // The last four are the full-width signs, which East Asian spreadsheets take too.
    constexpr std::array<std::string_view, 8> signs{"=",      "+",      "-",      "@",
                                                    "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
    return std::ranges::any_of(signs,
                               [&](std::string_view sign) { return text.starts_with(sign); });
}

/// Quotes the text, and puts an apostrophe before whatever could start a formula. That can also
/// follow a semicolon, at which spreadsheets in many countries split a line despite our quotes.
std::string text_cell(const std::string& raw) {
    const std::string text = to_utf8(raw);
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

std::string row_of(const Json& cells) {
    std::string row;
    for (const char* column : columns) {
        const Json cell = cells.value(column, Json());
        row += cell.is_string() ? text_cell(cell) : (cell.is_null() ? "" : cell.dump());
        row += ',';
    }
    row.back() = '\n';
    return row;
}

/// Such as "hole_capped=2 points_welded=1".
std::string repairs_of(const Json& report) {
    std::map<std::string, int> counts;
    for (const Json& finding : report.at("findings")) ++counts[finding.at("kind")];
    std::string text;
    for (const auto& [kind, count] : counts)
        text += fmt::format("{}{}={}", text.empty() ? "" : " ", kind, count);
    return text;
}

}  // namespace

std::string table_header() {
    std::string header;
    for (const char* column : columns) header.append(column).append(",");
    header.back() = '\n';
    return header;
}

std::string done_rows(const std::filesystem::path& input, const std::filesystem::path& output,
                      const Json& report) {
    const Json shared{{"input", input.string()},
                      {"status", "done"},
                      {"output", output.string()},
                      {"unit", report.at("unit")},
                      {"repairs", repairs_of(report)},
                      {"seconds", std::round(1000 * report.at("seconds").get<double>()) / 1000}};
    std::string rows;
    for (Json cells : report.at("regions")) {
        cells["region"] = Json(cells.at("number"));
        cells.update(shared);
        rows += row_of(cells);
    }
    return rows.empty() ? row_of(shared) : rows;
}

std::string undone_row(const std::filesystem::path& input, const std::string& status,
                       const std::string& error) {
    return row_of({{"input", input.string()}, {"status", status}, {"error", error}});
}

}  // namespace tomomesh
