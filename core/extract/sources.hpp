#pragma once

#include "tomomesh/extract/extract.hpp"
#include "tomomesh/model/source.hpp"

namespace tomomesh {

/// The surface of one source, with named regions. It is never empty.
/// @throws InputError, naming the source.
Extraction extract_source(const Source& source, const ExtractOptions& options, Progress& progress);

}  // namespace tomomesh
