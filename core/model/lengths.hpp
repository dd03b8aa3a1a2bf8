#pragma once

#include <string>
#include <string_view>
#include <vector>

// Units of length.

namespace tomomesh {

/// The names of the units from "pm" to "km", spelled as in `Scene::unit`.
std::vector<std::string> length_units();

/// The length of a unit in metres. Returns zero unless the unit is in `length_units`, or is "µm" or
/// "Å".
double metres_in(std::string_view unit);

/// How many of the second unit make one of the first. Precondition: `metres_in` knows both.
double unit_ratio(std::string_view from, std::string_view to);

}  // namespace tomomesh
