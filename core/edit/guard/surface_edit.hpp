#pragma once

#include <string>
#include <vector>

#include "tomomesh/edit/guard/hausdorff_samples.hpp"

namespace tomomesh::edit {

enum class Refusal : std::uint8_t { none, constraint, topology, fold, crossing, tolerance };

/// The guard's answer. Converts to true if the edit is allowed.
struct Verdict {
    Refusal refusal = Refusal::none;
    Vec3 position{};  // of the obstacle

    explicit operator bool() const { return refusal == Refusal::none; }
};

/// Why an edit was refused, for the user.
std::string explain(Refusal refusal);

/// An edit that the guard has judged, but not made. Converts to true if the edit is allowed. The
/// verdict is valid only until another edit is made.
struct SurfaceEdit {
    enum class Kind : std::uint8_t { none, move, collapse, flip, split };

    struct NewTriangle {
        Triangle source;  // the replaced triangle whose wall it keeps
        Corners corners;  // a null handle stands for the vertex that a split adds
    };

    /// A sample's new owner: the unchanged triangle `staying` or, if that is null, the new triangle
    /// with the index `fresh`.
    struct Reassignment {
        HausdorffSamples::Id sample;
        Triangle staying;
        std::uint32_t fresh = 0;
    };

    Kind kind = Kind::none;
    std::array<Vertex, 2> ends{};  // the edge; a move or collapse puts ends[1] at `to`
    Vec3 to{};

    Verdict verdict{};
    Box reach{};  // the box round the old and new triangles
    std::vector<Triangle> replaced{};
    std::vector<NewTriangle> fresh{};
    std::vector<Reassignment> reassignments{};

    static SurfaceEdit refused(Refusal refusal, const Vec3& where) {
        return {.verdict = {refusal, where}};
    }
    explicit operator bool() const { return kind != Kind::none && verdict; }
};

}  // namespace tomomesh::edit
