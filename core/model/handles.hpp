#pragma once

#include "tomomesh/complex/complex.hpp"
#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh {

using Vertex = Simplex<1>;
using Edge = Simplex<2>;
using Triangle = Simplex<3>;
using Tet = Simplex<4>;

struct VertexData {
    Vec3 position;
};

}  // namespace tomomesh
