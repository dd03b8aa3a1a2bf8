#include "tomomesh/modelling/motion.hpp"

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh::modelling {

Motion rotation(const Vec3& angles) {
    Motion all;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double angle = radians(std::fmod(angles[axis], 360));
        const bool is_right = std::fmod(angles[axis], 90) == 0;
        const double cosine = is_right ? std::round(std::cos(angle)) : std::cos(angle);
        const double sine = is_right ? std::round(std::sin(angle)) : std::sin(angle);
        const Motion still;
        const std::size_t u = (axis + 1) % 3;
        const std::size_t v = (axis + 2) % 3;
        Motion turn;
        turn.axes[u] = cosine * still.axes[u] + sine * still.axes[v];
        turn.axes[v] = cosine * still.axes[v] - sine * still.axes[u];
        all = all.then(turn);
    }
    return all;
}

Motion motion_about(const Vec3& centre, double scale, const Vec3& angles, const Vec3& shift) {
    Motion motion = rotation(angles);
    for (Vec3& axis : motion.axes) axis = scale * axis;
    motion.shift = (centre - motion.turn(centre)) + shift;
    return motion;
}

}  // namespace tomomesh::modelling
