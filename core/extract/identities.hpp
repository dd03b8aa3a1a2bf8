#pragma once

#include "tomomesh/membranes/membranes.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::extract {

/// Gives each compartment of a corrected closing the number, name, colour and sizes of the one that
/// it was before: the region of about its volume at about its place. New compartments are numbered
/// after all earlier ones. A name that a seed gives wins.
void keep_identities(const Scene& before, const std::vector<membranes::Seed>& seeds,
                     membranes::Closing& closing);

}  // namespace tomomesh::extract
