#pragma once

#include <functional>

#include "tomomesh/select/meshes.hpp"

namespace tomomesh::select {

enum class Combine { replace, add, subtract };

/// Makes a new selection in one mesh of the scene, given the current selection.
using Selector = std::function<Selection(const Scene&, Part, const Selection&)>;

enum class Neighbourhood { star, closure, link };
inline constexpr std::array neighbourhoods{Neighbourhood::star, Neighbourhood::closure,
                                           Neighbourhood::link};
const char* name_of(Neighbourhood neighbourhood);

Selector combined(Selector selector, Combine how);

Selector select_nothing();
Selector select_element(Element element);
Selector select_neighbourhood(Neighbourhood neighbourhood);

/// Adds the neighbours of each member. A vertex's neighbours share an edge with it. The neighbours
/// of any other simplex have its level and share a vertex with it.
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

/// Adds to the surface selection the parts of the volume selection that lie on walls.
Selection with_walls(const Scene& scene, Selection selection);

/// Carries a selection to another scene by the simplices' keys. Simplices that `to` lacks are
/// dropped. Nothing is carried for a mesh whose number of vertices has changed.
Selection carried_over(const Selection& selection, const Scene& from, const Scene& to);

/// Carries a selection to a surface that has been reshaped, keeping the levels that were selected.
/// A new or moved vertex counts as selected if the nearest removed or moved vertex of the old
/// surface was selected.
Selection carried_by_place(const Selection& selection, const Scene& from, const Scene& to);

Box bounds_of(const Selection& selection, const Scene& scene);

}  // namespace tomomesh::select
