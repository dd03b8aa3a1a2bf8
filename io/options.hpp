#pragma once

#include <string>

#include "tomomesh/model/image.hpp"

namespace tomomesh {

struct ReadOptions {
    Crop crop{};  // applied while an image is read, so that it need not fit in memory
};

struct WriteOptions {
    std::string msh_version = "4.1";  // or "2.2"
};

}  // namespace tomomesh
