#pragma once

namespace tomomesh::io {

/// A solution has one field for each of its times, as in "u_at_0.5". The last has the plain name.
inline constexpr const char* time_infix = "_at_";

}  // namespace tomomesh::io
