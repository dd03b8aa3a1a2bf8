#pragma once

#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::contours {

/// A closed line in a plane of constant z.
using Polygon = std::vector<Vec3>;

double area(const Polygon& polygon);
double perimeter(const Polygon& polygon);

/// Whether `outer` encloses `inner`. A few points of `inner` may lie outside, as where a traced
/// hole grazes its outline.
bool encloses(const Polygon& outer, const Polygon& inner);

/// What one closed contour encloses, less its holes. Voxel centres have whole coordinates.
class SectionShape {
public:
    /// The first polygon is the outline.
    explicit SectionShape(std::vector<Polygon> polygons);

    const Box& bounds() const { return bounds_; }
    const Vec3& centre() const { return centre_; }
    std::size_t pixels() const { return pixels_; }

    /// The voxel centres on the line y = j that lie inside the shape, once it is moved by `shift`.
    voxels::LabelVolume::Row runs(int j, const Vec3& shift = {}) const;

    std::size_t shared_pixels(const SectionShape& other) const;

    /// The distance from the point to the nearest polygon, within the plane.
    double distance_to_edge(const Vec3& point) const;

private:
    std::vector<Polygon> polygons_;
    Box bounds_;
    Vec3 centre_;
    std::size_t pixels_ = 0;
};

/// The shapes of one section. A contour that lies inside an odd number of others is a hole.
std::vector<SectionShape> nest_contours(std::vector<Polygon> polygons);

}  // namespace tomomesh::contours
