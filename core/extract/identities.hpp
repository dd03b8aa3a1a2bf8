#pragma once

#include "tomomesh/membranes/membranes.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::extract {

/// When membranes are closed again after a correction, gives each compartment the number, name,
/// colour and sizes that it had before. A compartment is matched to the earlier region with about
/// the same volume and position. New compartments are numbered after all earlier regions. A name
/// given by a seed overrides the earlier name.
void keep_identities(const Scene& before, const std::vector<membranes::Seed>& seeds,
                     membranes::Closing& closing);

}  // namespace tomomesh::extract
