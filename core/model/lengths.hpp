#pragma once

#include <string>
#include <string_view>
#include <vector>

// Units of length.

namespace tomomesh {

/// From "pm" to "km", spelled as a scene's unit is.
std::vector<std::string> length_units();

/// Zero unless it is one of these, "µm" or "Å".
double metres_in(std::string_view unit);

}  // namespace tomomesh
