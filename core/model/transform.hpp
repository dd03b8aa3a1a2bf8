#pragma once

#include "tomomesh/model/scene.hpp"

namespace tomomesh {

/// Takes each point p to scale * (p - centre) + shift, and scales the sizes in the legend. The unit
/// is left to the caller. Vertex values stay as they are, which a finding says if there is a scale.
Report transform(Scene& scene, double scale, const Vec3& centre = {}, const Vec3& shift = {});

/// The unit in which lengths are given after scaling; empty if it has no name.
std::string scaled_unit(const std::string& unit, double scale);

}  // namespace tomomesh
