#include "tomomesh/platform/files.hpp"

#include <fcntl.h>
#include <unistd.h>

namespace tomomesh::platform {

int open_unnamed(const std::filesystem::path& folder, unsigned mode) {
    const int descriptor = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    if (descriptor < 0 || access(link_to(descriptor).c_str(), F_OK) == 0) return descriptor;
    close(descriptor);
    return -1;
}

std::string link_to(int descriptor) {
    return "/proc/self/fd/" + std::to_string(descriptor);
}

}  // namespace tomomesh::platform
