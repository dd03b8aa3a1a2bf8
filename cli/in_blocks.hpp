#pragma once

#include "tomomesh/cli/product.hpp"
#include "tomomesh/cli/provenance.hpp"

// Meshing an image that does not fit in memory, in one run or as many jobs.

namespace tomomesh::cli {

/// Why the request cannot be done in blocks, as a clause; empty if it can.
std::string obstacle_to_blocks(const Request& request, const Plan& plan);

/// Does the part of the work that --block names.
/// @throws UsageError if that is no part, or there is an obstacle; as `LargeMesher`.
void do_block_job(const Request& request, const Plan& plan, Progress& progress);

/// Does all of the work that is left. With `only_if_begun`, does nothing unless an earlier run of
/// the same request has begun the work. Precondition: `obstacle_to_blocks` is empty.
std::optional<Product> produce_in_blocks(const Request& request, const Plan& plan,
                                         bool only_if_begun, runner::Json& record,
                                         Progress& progress);

}  // namespace tomomesh::cli
