#pragma once

#include "tomomesh/measure/table.hpp"

// Writes tables as CSV, such that a spreadsheet cannot take any cell for a formula.

namespace tomomesh::measure {

/// Quotes the text, and puts an apostrophe before any sign that could start a formula. A formula
/// can also start after a semicolon, because spreadsheets in many countries split a line there
/// despite the quotes.
/// Precondition: the text is UTF-8.
std::string text_cell(const std::string& text);

/// The names of the columns and then each row, on a line of its own. Numbers keep all their digits.
std::string to_csv(const Table& table, char separator = ',');

}  // namespace tomomesh::measure
