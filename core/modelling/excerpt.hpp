#pragma once

#include <functional>

#include "tomomesh/model/lists.hpp"

// An edit copies the triangles near it out of the surface, works on that copy (the excerpt), and
// puts the copy back. The cost of search trees and exact tests then depends on the size of the
// edit, and not on the size of the scene.

namespace tomomesh::modelling {

struct Excerpt {
    TriangleList list;
    std::vector<Triangle> triangles;  // the surface's triangle for each triangle of `list`
    std::vector<Vertex> vertices;     // the surface's vertex for each point of `list`
    std::vector<char> pinned;         // by point: it is shared with a triangle outside the excerpt
};

/// The triangles whose boxes pass the test, which is called on many threads.
std::vector<Triangle> triangles_where(const Surface& surface,
                                      const std::function<bool(const Box&)>& test);

/// The triangles of `core`, their neighbours, and all that come within `margin` of these.
Excerpt take_excerpt(const Surface& surface, const std::vector<Triangle>& core, double margin);

/// Puts `edited` in the place of the excerpt. A point that has not moved keeps its `Vertex`, and a
/// triangle between such points keeps its `Triangle`.
/// Precondition: the pinned points, and the edges shared with triangles outside the excerpt, are
/// unchanged.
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

/// The nearest triangle for which `counts` holds; null if there is none.
Triangle nearest_triangle(const Surface& surface, const Vec3& point,
                          const std::function<bool(Triangle)>& counts);

/// The median edge length of these triangles; zero if there are none.
double median_edge(const Surface& surface, const std::vector<Triangle>& triangles);

}  // namespace tomomesh::modelling
