#pragma once

#include "tomomesh/edit/guard.hpp"
#include "tomomesh/model/legend.hpp"

namespace tomomesh::condition {

/// The edge lengths that the necks of the meshed regions ask for, at the vertices in and round
/// them.
///
/// All that diffuses through a neck converges on it and spreads out again, so the concentration
/// bends there as sharply as the wall flares. Elements that merely fit the shape make the neck's
/// resistance about a tenth too low. By the Gauss-Bonnet theorem, the angles round the vertices at
/// each mouth of a neck exceed full turns by 360 degrees in all, whatever the neck's size. A neck
/// needs finer triangles if a few vertices hold much of that excess.
///
/// Only necks at `active` vertices are looked for. Precondition: the triangles are well shaped.
std::vector<std::pair<Vertex, double>> neck_sizes(const edit::Guard& guard, const Legend& legend,
                                                  const std::vector<char>& active);

}  // namespace tomomesh::condition
