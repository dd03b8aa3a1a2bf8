#include "tomomesh/neurons/hulls.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "tomomesh/base/errors.hpp"

namespace tomomesh::neurons {
namespace {

/// One sample per radius keeps a tube in one piece, and its volume right to a few percent. More
/// than four samples per radius show nothing new.
constexpr double least_samples_per_radius = 1;
constexpr double most_samples_per_radius = 4;

/// Within those limits, the spacing is chosen to give the neuron's wall about this many samples,
/// which take a few seconds.
constexpr double usual_samples = 150'000;

/// The largest ratio between the radii at the two ends of a hull.
constexpr double widest_ratio = 1.5;

/// The approximate area that a hull adds to the neuron. The end balls are shared with neighbouring
/// hulls, so their area is counted only for a hull of zero length.
double area_of(const Hull& hull) {
    const double length = distance(hull.a.centre, hull.b.centre);
    return std::numbers::pi * (hull.a.radius + hull.b.radius) *
           (length > 0 ? length : 2 * hull.a.radius);
}

}  // namespace

double Hull::distance(const Vec3& point) const {
    const Vec3 axis = b.centre - a.centre;
    const Vec3 offset = point - a.centre;
    const double growth = b.radius - a.radius;
    const double squared = squared_norm(axis);
    double share = growth > 0 ? 1 : 0;  // where one ball holds the other
    if (squared > growth * growth) {
        // On a tapering hull, the centre of the nearest ball is shifted from the point's projection
        // onto the axis, by an amount that grows with the wall's slope.
        const double slant = growth == 0 ? 0
                                         : growth * std::sqrt(squared_norm(cross(offset, axis)) /
                                                              (squared - growth * growth));
        share = std::clamp((dot(offset, axis) + slant) / squared, 0.0, 1.0);
    }
    return norm(offset - share * axis) - a.radius - share * growth;
}

Hulls hulls_of(const Neuron& neuron, const NeuronOptions& options) {
    const Vec3 scale = options.voxel_size.value_or(Vec3{1, 1, 1});
    Hulls hulls{{}, 0, options.resolution.value_or(Box::infinity)};
    for (const auto& ends : neuron.segments) {
        for (const Ball& ball : ends) {
            if (ball.radius > 0 && !options.resolution)
                hulls.least_radius = std::min(hulls.least_radius, scale.x * ball.radius);
        }
    }
    if (!std::isfinite(hulls.least_radius))
        throw InputError("no point has a radius; give all branches a radius with --resolution");
    for (auto ends : neuron.segments) {
        hulls.widened +=
            scale.x * std::min(ends[0].radius, ends[1].radius) < hulls.least_radius ? 1U : 0U;
        for (auto& [p, radius] : ends) {
            p = {p.x * scale.x, p.y * scale.y, p.z * scale.z};
            radius = std::max(hulls.least_radius, scale.x * radius);
        }
        const auto [thin, thick] = std::ranges::minmax(ends, {}, &Ball::radius);
        Ball from = thin;
        while (widest_ratio * from.radius < thick.radius) {
            const double radius = widest_ratio * from.radius;
            const Ball to{thin.centre + (radius - thin.radius) / (thick.radius - thin.radius) *
                                            (thick.centre - thin.centre),
                          radius};
            hulls.all.push_back({from, to});
            from = to;
        }
        hulls.all.push_back({from, thick});
    }
    double at_one_per_radius = 0;
    double total_area = 0;
    for (const Hull& hull : hulls.all) {
        at_one_per_radius += area_of(hull) / hull.a.radius / hull.a.radius;
        total_area += area_of(hull);
    }
    // Thick branches hold most of the volume and cost few samples, so they get more samples per
    // radius.
    const double even_spacing = std::sqrt(total_area / usual_samples);
    const double per_radius = std::clamp(std::sqrt(usual_samples / at_one_per_radius),
                                         least_samples_per_radius, most_samples_per_radius);
    for (Hull& hull : hulls.all) {
        hull.spacing = options.resolution.value_or(std::clamp(
            even_spacing, hull.a.radius / most_samples_per_radius, hull.a.radius / per_radius));
        hulls.samples += area_of(hull) / hull.spacing / hull.spacing;
    }
    return hulls;
}

}  // namespace tomomesh::neurons
