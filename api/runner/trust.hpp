#pragma once

#include "tomomesh/measure/table.hpp"
#include "tomomesh/runner/project.hpp"
#include "tomomesh/runner/summary.hpp"

// How far the compartments of closed membranes can be trusted, in the scene as it is now.

namespace tomomesh::runner {

struct RegionTrust {
    double seen_share = 0;
    std::array<double, 2> volume_range{};
    Vec3 centre{};
};

/// Empty unless the last extraction closed membranes.
std::map<RegionId, RegionTrust> trust_of(const Project& project);

/// Adds columns to a table of measures, or keys to the regions of a summary, if there are
/// compartments.
void add_trust(const Project& project, measure::Table& table);
void add_trust(const Project& project, Json& summary);

}  // namespace tomomesh::runner
