#pragma once

#include "tomomesh/base/serve.hpp"

namespace tomomesh::io {

/// What reading asks of the worker program.
std::map<std::string, Handler> io_services();

}  // namespace tomomesh::io
