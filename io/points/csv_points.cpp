// RFC 4180, and what spreadsheets make of it: other separators, decimal commas, titles and totals.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "tomomesh/io/points/point_table.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/model/lengths.hpp"

namespace tomomesh::io {
namespace {

struct CsvRow {
    std::size_t line = 0;
    std::vector<std::string> cells{};
};

/// Without empty rows. Any run of blanks is one separator, if a blank is the separator.
std::vector<CsvRow> split_rows(std::string_view text, char separator) {
    std::vector<CsvRow> rows;
    CsvRow row{1, {""}};
    bool quoted = false;
    std::size_t line = 1;
    for (std::size_t i = 0; i <= text.size(); ++i) {
        const char c = i < text.size() ? text[i] : '\n';
        const char next = i + 1 < text.size() ? text[i + 1] : '\0';
        if (c == '\r' && next == '\n') continue;
        const bool ends_line = c == '\n' || c == '\r';
        line += ends_line ? 1 : 0;
        if (c == '"' && (quoted || trimmed(row.cells.back()).empty())) {
            if (quoted && next == '"') {
                row.cells.back() += text[++i];
            } else {
                quoted = !quoted;
            }
        } else if (ends_line && (!quoted || i == text.size())) {
            for (std::string& cell : row.cells) cell = std::string(trimmed(cell));
            if (separator == ' ') std::erase(row.cells, "");
            while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
            if (!row.cells.empty()) rows.push_back(std::move(row));
            row = {line, {""}};
        } else if (!quoted && (c == separator || (separator == ' ' && c == '\t'))) {
            row.cells.emplace_back();
        } else if (c != '\x1a') {  // the end-of-file mark of DOS
            row.cells.back() += c;
        }
    }
    return rows;
}

/// The runs of letters and digits, in lower case. All that is not ASCII counts as letters.
std::vector<std::string> words_of(const std::string& heading) {
    std::vector<std::string> words{""};
    for (const char c : lower_case(heading)) {
        const bool is_letter = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80) != 0;
        is_letter ? void(words.back() += c) : void(words.emplace_back());
    }
    std::erase(words, "");
    return words;
}

struct Columns {
    std::array<std::size_t, 3> of_axis{0, 1, 2};
    std::array<std::string, 3> units{};
};

/// Headings such as "x", "X (nm)", "centre_x" or "Position X"; or napari's "axis-2".
std::optional<Columns> columns_in(const CsvRow& row) {
    constexpr std::array others{"pos",    "position", "coord", "coordinate", "centre",
                                "center", "centroid", "point", "location",   "px",
                                "pixel",  "pixels",   "voxel", "voxels",     "in"};
    Columns columns;
    std::array<bool, 3> found{};
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
        std::vector<std::string> words = words_of(row.cells[i]);
        std::string unit;
        std::erase_if(words, [&](const std::string& word) {
            for (const std::string& name : length_units()) {
                if (metres_in(name) == metres_in(word)) unit = name;
            }
            return metres_in(word) != 0;
        });
        const bool counts_axes =
            words.size() == 2 && (words[0] == "axis" || words[0] == "centroid");
        std::erase_if(words, [&](const std::string& word) {
            return word == "axis" || std::ranges::count(others, word) > 0;
        });
        if (words.size() != 1 || words[0].size() != 1) continue;
        std::size_t axis = std::string_view("xyz").find(words[0]);
        if (axis == std::string::npos && counts_axes) axis = std::string_view("210").find(words[0]);
        if (axis == std::string::npos || std::exchange(found[axis], true)) continue;
        columns.of_axis[axis] = i;
        columns.units[axis] = unit;
    }
    return std::ranges::count(found, true) == 3 ? std::optional(columns) : std::nullopt;
}

std::optional<double> number_in(std::string cell, bool takes_comma) {
    if (takes_comma && cell.find('.') == std::string::npos) std::ranges::replace(cell, ',', '.');
    return parse_number(cell);
}

/// The rows below the headings or, without any, from the first row of just three numbers.
std::optional<std::pair<Columns, std::vector<CsvRow>>> table_in(std::vector<CsvRow> rows,
                                                                bool headed) {
    for (auto row = rows.begin(); row != rows.end(); ++row) {
        const bool is_point =
            row->cells.size() == 3 && std::ranges::all_of(row->cells, [](const std::string& cell) {
                return number_in(cell, true).has_value();
            });
        // Three columns under other headings may be anything, and in any order.
        const bool has_other_headings = row != rows.begin() && (row - 1)->cells.size() == 3 &&
                                        !(row - 1)->cells[0].starts_with('#');
        if (!headed && is_point && has_other_headings) return {};
        const std::optional<Columns> columns = headed     ? columns_in(*row)
                                               : is_point ? std::optional(Columns{})
                                                          : std::nullopt;
        if (columns) return std::pair(*columns, std::vector(headed ? row + 1 : row, rows.end()));
    }
    return {};
}

PointTable points_of(const Input& input, const Columns& columns, const std::vector<CsvRow>& rows,
                     char separator) {
    if (std::ranges::count(columns.units, columns.units[0]) != 3)
        input.fail("x, y and z are in different units", "Give all three in the same unit.");
    // Beside decimal points, or between commas that part the cells, a comma may group thousands.
    const auto has_point = [&](const CsvRow& row) {
        return std::ranges::any_of(columns.of_axis, [&](std::size_t i) {
            return i < row.cells.size() && row.cells[i].find('.') != std::string::npos;
        });
    };
    const bool takes_comma = separator != ',' && std::ranges::none_of(rows, has_point);
    PointTable table{{}, columns.units[0]};
    for (const CsvRow& row : rows) {
        if (row.cells[0].starts_with('#') || columns_in(row)) continue;
        const std::string place = fmt::format("line {}", row.line);
        const std::string first = lower_case(row.cells[0]);
        if (first.starts_with("total") || first == "sum" || first == "mean" || first == "average")
            input.fail_at(place, "this row is a total or a mean, not a point", "Remove it.");
        Vec3& position = table.rows.emplace_back().position;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::size_t column = columns.of_axis[axis];
            const std::string cell = column < row.cells.size() ? row.cells[column] : "";
            const std::optional<double> number = number_in(cell, takes_comma);
            if (!number || !is_coordinate(*number)) {
                input.fail_at(
                    place,
                    fmt::format("{} is {}, which is not a coordinate", "xyz"[axis], excerpt(cell)),
                    "Give a plain number such as 1234.5, or remove the row.");
            }
            position[axis] = *number;
        }
    }
    if (table.rows.empty()) input.fail("the table has no points", "Export it again.");
    return table;
}

}  // namespace

PointTable read_csv_points(const Input& input) {
    const std::string text = to_utf8(input.text());
    for (const bool headed : {true, false}) {
        for (const char separator : {'\t', ';', ',', '|', ' '}) {
            if (const auto table = table_in(split_rows(text, separator), headed))
                return points_of(input, table->first, table->second, separator);
        }
    }
    input.fail("no columns are headed x, y and z",
               "Give them these headings, or leave only the three columns, without headings.");
}

}  // namespace tomomesh::io
