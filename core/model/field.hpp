#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tomomesh {

/// A number at each vertex, such as a curvature, by the vertex's index.
struct Field {
    std::string name;
    std::vector<double> values;

    /// The power of length that it is measured in, such as -1 for a curvature. Only what we have
    /// measured has one, and is scaled with the mesh.
    std::optional<int> length_power{};
};

}  // namespace tomomesh
