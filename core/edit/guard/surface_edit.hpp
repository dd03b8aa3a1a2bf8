#pragma once

#include <string>
#include <vector>

#include "tomomesh/edit/guard/hausdorff_samples.hpp"

namespace tomomesh::edit {

enum class Refusal : std::uint8_t { none, constraint, topology, fold, crossing, tolerance };

/// The guard's answer. True if the edit is allowed.
struct Verdict {
    Refusal refusal = Refusal::none;
    Vec3 position{};  // of the obstacle

    explicit operator bool() const { return refusal == Refusal::none; }
};

/// Why an edit was refused, for the user.
std::string explain(Refusal refusal);

/// An edit that the guard has judged, but not made. True if it is allowed, which holds until
/// another edit is made.
struct SurfaceEdit {
    enum class Kind : std::uint8_t { none, move, collapse, flip, split };

    struct NewTriangle {
        Triangle source;  // the replaced one whose wall it keeps
        Corners corners;  // a null one is the vertex that a split adds
    };

    /// Where a sample goes: to a triangle that stays or, if that is null, to one of the new.
    struct Reassignment {
        HausdorffSamples::Id sample;
        Triangle staying;
        std::uint32_t fresh = 0;
    };

    Kind kind = Kind::none;
    std::array<Vertex, 2> ends{};  // of the edge; the second is the one that goes `to`
    Vec3 to{};

    Verdict verdict{};
    Box reach{};  // round its old and new triangles
    std::vector<Triangle> replaced{};
    std::vector<NewTriangle> fresh{};
    std::vector<Reassignment> reassignments{};

    static SurfaceEdit refused(Refusal refusal, const Vec3& where) {
        return {.verdict = {refusal, where}};
    }
    explicit operator bool() const { return kind != Kind::none && verdict; }
};

}  // namespace tomomesh::edit
