#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tomomesh {

/// A number at each vertex, such as a curvature, by the vertex's index.
struct Field {
    std::string name;
    std::vector<double> values;

    /// The power of length in the field's unit, such as -1 for a curvature. Only fields that
    /// tomomesh measured have a power, and only those are rescaled when the mesh is scaled.
    std::optional<int> length_power{};
};

}  // namespace tomomesh
