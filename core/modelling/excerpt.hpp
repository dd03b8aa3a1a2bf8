#pragma once

#include <functional>

#include "tomomesh/model/lists.hpp"

// An edit copies the triangles near it out of the surface, works on the copy, and puts that back.
// Its search trees and exact tests then cost by its own size, and not by the scene's.

namespace tomomesh::modelling {

struct Excerpt {
    TriangleList list;
    std::vector<Triangle> triangles;  // of the surface, one for each of the list
    std::vector<Vertex> vertices;     // of the surface, one for each point
    std::vector<char> pinned;         // by point: a triangle that was left out has it too
};

/// The triangles whose boxes pass the test, which is called on many threads.
std::vector<Triangle> triangles_where(const Surface& surface,
                                      const std::function<bool(const Box&)>& test);

/// The triangles of `core`, their neighbours, and all that come within `margin` of these.
Excerpt take_excerpt(const Surface& surface, const std::vector<Triangle>& core, double margin);

/// Puts `edited` in the place of the excerpt. A point that has stayed where it was keeps its
/// vertex, and a triangle between such points its handle.
/// Precondition: the pinned points, and the edges to triangles that were left out, have stayed.
void put_back(Surface& surface, const Excerpt& excerpt, const TriangleList& edited);

/// Orders points by their coordinates, so that a map finds one that has not moved.
struct ByPosition {
    bool operator()(const Vec3& a, const Vec3& b) const {
        return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z);
    }
};

/// The region that holds each point. It scans the surface once, and indexes only what is in the way
/// of its rays. Precondition: the surface is repaired.
std::vector<RegionId> regions_at(const Surface& surface, const std::vector<Vec3>& points);

/// Null if no triangle counts.
Triangle nearest_triangle(const Surface& surface, const Vec3& point,
                          const std::function<bool(Triangle)>& counts);

/// Zero if there is no triangle.
double median_edge(const Surface& surface, const std::vector<Triangle>& triangles);

}  // namespace tomomesh::modelling
