#pragma once

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/serve.hpp"
#include "tomomesh/base/worker.hpp"
#include "tomomesh/tetra/filling/shell.hpp"

namespace tomomesh::tetra {

/// One attempt has gone wrong. The message goes on from "TetGen", as in "lost a wall triangle".
struct FillingFailed : InternalError {
    FillingFailed(const std::string& what, std::optional<Vec3> where, JobEnd how = JobEnd::finished)
        : InternalError(what, where), end(how) {}

    JobEnd end;
};

/// Has a worker process do `call_tetgen`, within limits on its time and memory.
/// @throws FillingFailed; InternalError if it cannot be started; Cancelled.
Filling fill_in_worker(const Shell& shell, int attempt, const Service& service,
                       const Progress& progress);

/// The worker's side of `fill_in_worker`.
inline constexpr const char* fill_service = "fill";
Handler serve_fillings(std::function<Filling(const Shell&, int attempt)> fill);

}  // namespace tomomesh::tetra
