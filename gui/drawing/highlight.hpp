#pragma once

#include "tomomesh/gui/drawing/layer.hpp"
#include "tomomesh/select/meshes.hpp"

namespace tomomesh::gui {

/// A set of simplices in one colour. In a volume it shows through, with its tetrahedra shrunk.
Layer highlight(const Scene& scene, select::Part part, const Frame& frame,
                const Selection& simplices, const Rgb& colour);

/// Its vertices and edges, faint, to be drawn over whatever hides them.
Layer hidden_marks(const Layer& highlight);

}  // namespace tomomesh::gui
