#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

// The only user of gemmi. It is compiled as C++17, since Clang refuses gemmi 0.5 as C++20.

namespace tomomesh::io {

/// For each column, its value without quotes: empty if it is unknown, nothing if there is no
/// column.
using CifRow = std::vector<std::optional<std::string>>;

/// What to do with each row of a category. The name of an optional column starts with "?".
struct CifTable {
    std::string category;
    std::vector<std::string> columns;
    std::function<void(const CifRow&)> visit;
};

struct CifFault {
    std::string line;  // its number; empty if it is not known
    std::string cause;
};

/// Visits the tables in order, in the first block that has the first of them. Returns the fault if
/// the text is not CIF.
std::optional<CifFault> read_cif_tables(std::string text, const std::vector<CifTable>& tables);

/// The values of each tag, without quotes.
using StarLoop = std::map<std::string, std::vector<std::string>>;

/// All loops of a STAR file, of which CIF is one kind. The single values of a block are one more.
std::optional<CifFault> read_star_loops(std::string text, std::vector<StarLoop>& loops);

/// In angstroms; nothing unless this is the symbol of an element, in either case.
std::optional<double> van_der_waals_radius(const std::string& element);

}  // namespace tomomesh::io
