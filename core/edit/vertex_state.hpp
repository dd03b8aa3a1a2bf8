#pragma once

#include <limits>

namespace tomomesh::edit {

/// What the stages of meshing know about a vertex. The state travels with the vertex, so that a
/// block needs nothing from the mesh around it. The lengths have meaning only for vertices on
/// walls.
struct VertexState {
    static constexpr float unlimited = std::numeric_limits<float>::infinity();

    float tolerance = unlimited;  // how far remeshing may move the wall
    float spent = 0;              // how far the wall has moved so far, at most
    float edge = 0;               // the input's edge length here; finer detail is noise
    float finest = 0;             // the size below which the input has nothing more to show
    float largest = unlimited;    // the largest size that its body and the scene allow
    float size = unlimited;       // the edge length wanted, once `is_sized`

    bool is_sized : 1 = false;
    bool is_corner : 1 = false;      // a corner, however many curves meet at it
    bool is_fixed : 1 = false;       // no stage may move or remove it
    bool is_clustered : 1 = false;   // stands for several vertices of the input
    bool keeps_area : 1 = false;     // on a smooth body, whose area is to be kept
    bool is_pending : 1 = false;     // the present stage has work to do here
    bool is_unfinished : 1 = false;  // the improver has left a poor tetrahedron here
};

/// Converts a length to single precision, rounding down.
inline float at_most(double length) {
    constexpr double rounding = 1 - 1e-7;
    return static_cast<float>(rounding * length);
}

}  // namespace tomomesh::edit
