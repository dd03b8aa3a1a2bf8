#pragma once

#include "tomomesh/model/scene.hpp"

namespace tomomesh {

/// Takes each point p to scale * (p - centre) + shift, and scales the sizes in the legend. The
/// caller must update the unit. Fields with a `length_power` are scaled too. Other fields keep
/// their values, and the report says so if the scale is not 1.
Report transform(Scene& scene, double scale, const Vec3& centre = {}, const Vec3& shift = {});

/// The unit of the coordinates after they are multiplied by `scale`; empty if that unit has no
/// name.
std::string scaled_unit(const std::string& unit, double scale);

}  // namespace tomomesh
