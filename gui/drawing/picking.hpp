#pragma once

#include "tomomesh/gui/drawing/camera.hpp"
#include "tomomesh/gui/drawing/drawing.hpp"

// From places on the screen to simplices. It needs no OpenGL, so it runs off the GUI thread.

namespace tomomesh::gui {

struct Hit {
    Facet facet;
    Vec3 point;
};

/// Whether a ray stops at a see-through wall, or only if there is no other behind it.
enum class SeeThrough { hit, passed };

/// The nearest drawn triangle under a pixel, by ray casting (Möller and Trumbore 1997).
std::optional<Hit> cast_ray(const Drawing& drawing, const Camera& camera, double x, double y,
                            SeeThrough see_through = SeeThrough::hit);

/// A camera that has `reach` in view round a place. Of those that have no wall before the place, it
/// looks most nearly along the axis, either way.
Camera clearest_view(const Drawing& drawing, const Camera& camera, const Vec3& place, double reach,
                     const Vec3& axis);

/// What a click selects: the simplex of this level that is nearest to it on the triangle hit.
Selection pick_at(const Drawing& drawing, const Camera& camera, std::size_t level, double x,
                  double y);

/// The pixels of a box, a lasso or a brush stroke.
struct ScreenArea {
    int width = 0;
    int height = 0;
    std::vector<char> inside;  // row by row

    bool takes_touched = false;  // also triangles and tetrahedra whose centre is not inside
    bool through = false;        // also what is behind something else
};

/// The simplices of this level that are on show and whose centres lie in the area.
Selection pick_in(const Drawing& drawing, const Camera& camera, std::size_t level,
                  const ScreenArea& area);

}  // namespace tomomesh::gui
