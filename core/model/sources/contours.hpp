#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tomomesh/geometry/shapes.hpp"
#include "tomomesh/model/legend.hpp"

namespace tomomesh {

/// A line traced on one section, or a set of scattered points.
struct Contour {
    std::vector<Vec3> points{};  // in pixels, and z in sections
    /// The radius of each point in pixels, or empty. A negative value means the object's radius.
    std::vector<double> radii{};
    bool open = false;  // left open, although its object's contours are closed

    friend bool operator==(const Contour&, const Contour&) = default;
};

enum class ContourKind { closed, open, scattered };

/// One traced structure.
struct ContourObject {
    std::string name{};
    std::optional<Rgb> colour{};
    ContourKind kind = ContourKind::closed;
    double radius = 0;  // of points that have none of their own, in pixels
    std::vector<Contour> contours{};
    std::vector<Vec3> mesh_points{};  // of the surface that was saved with it, in pixels
    std::vector<TriangleIndices> mesh_triangles{};

    friend bool operator==(const ContourObject&, const ContourObject&) = default;
};

/// Structures traced section by section, as in an IMOD model.
struct ContourModel {
    Vec3 spacing{1, 1, 1};  // the size of a pixel, and the thickness of a section
    std::vector<ContourObject> objects{};

    /// From pixels to space.
    Vec3 position(const Vec3& p) const {
        return {p.x * spacing.x, p.y * spacing.y, p.z * spacing.z};
    }

    friend bool operator==(const ContourModel&, const ContourModel&) = default;
};

}  // namespace tomomesh
