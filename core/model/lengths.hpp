#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Units of length, and what depends on them.

namespace tomomesh {

/// From "pm" to "km", spelled as a scene's unit is.
std::vector<std::string> length_units();

/// Zero unless it is one of these, "µm" or "Å".
double metres_in(std::string_view unit);

/// How many of the second unit make one of the first. Precondition: `metres_in` knows both.
double unit_ratio(std::string_view from, std::string_view to);

/// The power of length in which a field is measured, such as -1 for "mean_curvature". Nothing
/// unless its name is one that the operations give.
std::optional<int> length_power(std::string_view field);

}  // namespace tomomesh
