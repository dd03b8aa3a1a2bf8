#pragma once

#include "tomomesh/modelling/offset.hpp"

namespace tomomesh::modelling {

/// How far a stroke moves a wall by default, as a share of the stroke's radius.
inline constexpr double usual_stroke_height = 0.25;

struct Stroke {
    std::vector<Vec3> points;  // on the wall, or near it
    double radius = 0;

    /// How strongly the stroke acts at a place: from 1 on its line to 0 at its radius.
    double strength_at(const Vec3& place) const;
};

// The brushes work only on the wall that a stroke lies on, and not on other walls within the
// stroke's radius. Triangles that are too large for the stroke are split first. The surface must be
// repaired, and stays so.
// Each throws InputError if the stroke touches no wall; or Cancelled.

/// Pushes the wall out, or in if the distance is negative, as far as there is room.
std::vector<Finding> brush_offset(Surface& surface, const Legend& legend, const Layout& layout,
                                  const Stroke& stroke, double distance, Progress& progress);

/// Smooths without shrinking (Taubin 1995). Junctions, creases and the borders of markers stay.
void brush_smooth(Surface& surface, const Stroke& stroke, int passes, Progress& progress);

}  // namespace tomomesh::modelling
