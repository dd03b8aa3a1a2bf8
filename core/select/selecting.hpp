#pragma once

#include <functional>

#include "tomomesh/select/meshes.hpp"

namespace tomomesh::select {

enum class Combine { replace, add, subtract };

/// Makes a selection in one mesh of the scene, from the present one.
using Selector = std::function<Selection(const Scene&, Part, const Selection&)>;

enum class Neighbourhood { star, closure, link };
inline constexpr std::array neighbourhoods{Neighbourhood::star, Neighbourhood::closure,
                                           Neighbourhood::link};
const char* name_of(Neighbourhood neighbourhood);

Selector combined(Selector selector, Combine how);

Selector select_nothing();
Selector select_element(Element element);
Selector select_neighbourhood(Neighbourhood neighbourhood);

/// Adds the neighbours of each member: those of its level that share a vertex with it, or for a
/// vertex an edge.
Selector select_more();

/// Drops each member that has such a neighbour outside the selection.
Selector select_less();

/// Everything of this level that is not selected.
Selector select_inverse(std::size_t level);

/// Everything of this level in the pieces that the selection touches.
Selector select_connected(std::size_t level);

/// A region's tetrahedra, or on a surface its walls.
Selector select_region(RegionId region);
Selector select_marker(MarkerId marker);

/// A simplex by its keys, such as "3 8 12"; otherwise a region or marker by its name.
/// The selector throws InputError if there is none.
Selector select_named(const std::string& name);

/// Adds to a selection in the volume its part on the walls, as a selection in the surface.
Selection with_walls(const Scene& scene, Selection selection);

/// The members that `to` still has under their names; nothing if its vertices are not the same.
Selection carried_over(const Selection& selection, const Scene& from, const Scene& to);

/// The same part of a surface that has been reshaped, at the same levels. A vertex that is new or
/// has moved is selected if the nearest one that has gone or moved was.
Selection carried_by_place(const Selection& selection, const Scene& from, const Scene& to);

Box bounds_of(const Selection& selection, const Scene& scene);

}  // namespace tomomesh::select
