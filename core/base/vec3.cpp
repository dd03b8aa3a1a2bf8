#include "tomomesh/base/vec3.hpp"

#include <fmt/core.h>

namespace tomomesh {

std::string to_string(const Vec3& point) {
    return fmt::format("({:.7g}, {:.7g}, {:.7g})", point.x, point.y, point.z);
}

}  // namespace tomomesh
