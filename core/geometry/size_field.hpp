#pragma once

#include <functional>

#include "tomomesh/base/vec3.hpp"

namespace tomomesh {

/// Gives the longest edge wanted at a place, or infinity where there is no limit. The field may be
/// discontinuous, since its users grade it. It is called from many threads at once. An empty
/// function sets no limit anywhere.
using SizeField = std::function<double(const Vec3&)>;

}  // namespace tomomesh
