#pragma once

#include <variant>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::measure {

struct Table {
    using Cell = std::variant<std::monostate, double, std::string>;

    struct Column {
        std::string name;
        int length_power = 0;  // 2 for an area
    };

    std::vector<Column> columns;
    std::vector<std::vector<Cell>> rows;

    /// Precondition: there is a column of this name.
    const Cell& at(std::size_t row, const std::string& column) const;
};

/// Makes a row for each region and then for each marker. A row has the volume, if the region is
/// closed; the area; the Betti numbers of the walls; and the statistics of each field on the seen
/// walls.
/// @throws Cancelled.
Table measure_table(const Scene& scene, const Progress& progress);

}  // namespace tomomesh::measure
