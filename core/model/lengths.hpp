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

/// How many of the second unit make one of the first. Precondition: `metres_in` knows both.
double unit_ratio(std::string_view from, std::string_view to);

}  // namespace tomomesh
