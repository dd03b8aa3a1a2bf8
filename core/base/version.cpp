#include "tomomesh/base/version.hpp"

namespace tomomesh {

const char* version() {
    return TOMOMESH_VERSION;
}

}  // namespace tomomesh
