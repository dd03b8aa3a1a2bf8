#pragma once

namespace tomomesh {

/// The program's version, as "major.minor.patch".
const char* version();

}  // namespace tomomesh
