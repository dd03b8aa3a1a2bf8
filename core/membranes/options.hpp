#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tomomesh/geometry/box.hpp"

namespace tomomesh::membranes {

/// How the unseen part of a wall runs.
enum class Ends {
    round,  // the wall continues the membrane with the least bending
    flat,   // the round wall is cut off at the convex hull of the membrane
};

/// A point that the user has placed inside a compartment, or outside all of them.
struct Seed {
    Vec3 position{};
    std::string name{};  // seeds of one name share a compartment; a nameless seed has its own
    bool is_outside = false;
};

/// A stretch of membrane that the user has drawn in a slice.
struct PenStroke {
    std::vector<Vec3> points{};
    std::size_t axis = 2;  // of the image, across the slice
};

/// A line along which the user has rubbed out false voxels of membrane.
struct EraserStroke {
    std::vector<Vec3> points{};
    double radius = 0;
};

struct ClosingOptions {
    Ends ends = Ends::round;
    std::vector<Seed> seeds{};
    std::vector<PenStroke> drawn{};
    std::vector<EraserStroke> erased{};
    std::optional<Vec3> beam{};  // its direction; found from the membranes if it is not given

    /// The box that the result will be clipped to. Membranes that end near its sides are continued
    /// to them. An empty box stands for one that will be fitted round the result, which no membrane
    /// reaches.
    std::optional<Box> box{};
    bool lamella = false;  // the box is the thinnest slab that holds the membranes
};

}  // namespace tomomesh::membranes
