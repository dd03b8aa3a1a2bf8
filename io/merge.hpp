#pragma once

#include <string>
#include <vector>

#include "tomomesh/model/scene.hpp"

namespace tomomesh::io {

struct NamedScene {
    std::string name;  // the stem of its file
    Scene scene;
};

/// Makes one unrepaired scene of several. Regions stay apart, and one whose name is used in
/// several files gets its file's name in front. Markers of the same name become one. Of
/// tetrahedra, only the walls are taken. Parts in different units are converted to one.
Scene merge(std::vector<NamedScene> parts);

}  // namespace tomomesh::io
