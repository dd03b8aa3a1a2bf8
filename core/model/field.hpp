#pragma once

#include <string>
#include <vector>

namespace tomomesh {

/// A number at each vertex, such as a curvature, by the vertex's index.
struct Field {
    std::string name;
    std::vector<double> values;
};

}  // namespace tomomesh
