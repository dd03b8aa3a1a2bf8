#pragma once

#include "tomomesh/model/lists.hpp"

namespace tomomesh::repair {

/// How to tell the inside of a body from its triangles.
enum class BodyKind {
    solid,   // closed and consistently wound; inside is where the winding number is not zero
    offset,  // a slab, or a cut or rebuilt body; inside is where the winding number is positive
    walled,  // has inner walls or no consistent winding; inside is all that it encloses
    sheet,   // has no inside
    box,     // like a solid, but everything outside the box is discarded
};

/// What a sheet does to the body that it lies in.
enum class SheetRole {
    embedded,  // leaves the body whole
    septum,    // divides the body, if the sheet's whole rim reaches the body's walls
    skirt,     // extends a septum's rim to those walls; kept only where it divides the body
};

struct BodyInfo {
    BodyKind kind = BodyKind::solid;
    RegionId object = outside;  // the input region that this body is, or is a piece of
    bool is_region = false;     // the body was a region before this repair, and stays one
    SheetRole role = SheetRole::embedded;
    RegionId merged_into = outside;  // the body that takes over its cells
    double scale = 1;                // the body's own h, as a share of the scene's h
};

/// Shells that may cross. Each triangle has its body's number, from 1, as its `back`.
struct Bodies {
    TriangleList list;
    std::vector<BodyInfo> all{{}};  // entry 0 is not used

    RegionId add(const BodyInfo& body) {
        all.push_back(body);
        return static_cast<RegionId>(all.size() - 1);
    }

    BodyInfo& operator[](RegionId id) { return all[static_cast<std::size_t>(id)]; }
    const BodyInfo& operator[](RegionId id) const { return all[static_cast<std::size_t>(id)]; }

    /// The finer scale of the bodies on either side.
    double scale_at(const Wall& wall) const {
        return std::min((*this)[wall.front].scale, (*this)[wall.back].scale);
    }

    /// Adds a triangle between two bodies once for each body, facing out of that body. If both
    /// sides are the same, adds the triangle once, to the body `sheet`.
    void add_wall(const TriangleIndices& t, const Wall& wall, RegionId sheet) {
        if (wall.front == wall.back) return list.add(t, {outside, sheet, wall.marker});
        if (wall.back != outside) list.add(t, {outside, wall.back, wall.marker});
        if (wall.front != outside) list.add({t[0], t[2], t[1]}, {outside, wall.front, wall.marker});
    }
};

}  // namespace tomomesh::repair
