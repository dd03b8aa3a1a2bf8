#pragma once

#include <string>

namespace tomomesh::io {

/// A solution has one field for each of its times, as in "u_at_0.5". The last has the plain name.
inline constexpr const char* time_infix = "_at_";

/// The name of a field without its time, if it has one.
inline std::string without_time(const std::string& name) {
    return name.substr(0, name.rfind(time_infix));
}

}  // namespace tomomesh::io
