#include "tomomesh/condition/remeshing/areas.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {

namespace {

struct Bend {
    Vec3 normal;  // zero on a curve
    double curvature = 0;
};

/// The mean curvature is the rate at which the area grows with the volume (Desbrun et al. 1999).
Bend bend_at(const Surface& surface, Vertex v) {
    if (std::ranges::any_of(surface.cofaces(v), [&](Edge e) { return is_curve(surface, e); }))
        return {};
    Vec3 area_gradient;
    Vec3 volume_gradient;
    surface.for_each_coface<3>(v, [&](Triangle t) {
        const TrianglePoints p = surface.points(starting_at(surface.corners(t), v));
        area_gradient += cross(unit_normal(p), p[2] - p[1]);
        volume_gradient += area_normal(p);
    });
    if (volume_gradient == Vec3{}) return {};
    return {normalized(volume_gradient),
            dot(area_gradient, volume_gradient) / squared_norm(volume_gradient)};
}

}  // namespace

BodyAreas::BodyAreas(const Surface& surface, const analysis::Scales& scales) {
    std::vector<Bend> bends(surface.index_bound<1>());
    parallel_for(bends.size(), [&](std::size_t i) {
        if (const Vertex v = surface.at_index<1>(i)) bends[i] = bend_at(surface, v);
    });
    for (const Triangle t : surface.all<3>()) {
        const auto [a, b, c] = surface.vertices(t);
        const std::array corners{bends[a.index()], bends[b.index()], bends[c.index()]};
        const Vec3 normal = 0.5 * area_normal(surface.points(t));
        Body part{.area = norm(normal)};
        if (std::ranges::count(corners, Vec3{}, &Bend::normal) == 0) {
            part.tilt =
                part.area -
                dot(normal, normalized(corners[0].normal + corners[1].normal + corners[2].normal));
            for (std::size_t k = 0; k < 3; ++k) {
                const double step = corners[k].curvature - corners[(k + 1) % 3].curvature;
                part.bending += part.area * corners[k].curvature * corners[k].curvature;
                part.flicker += part.area * step * step / 2;
            }
        }
        analysis::for_each_body(surface, scales, t, [&](const analysis::BodyId& id) {
            Body& sum = bodies_[id];
            sum.area += part.area;
            sum.triangles += 1;
            sum.is_huge = scales.pieces[id.first].triangles > huge_body;
            sum.tilt += part.tilt;
            sum.bending += part.bending;
            sum.flicker += part.flicker;
        });
    }
}

std::map<analysis::BodyId, double> BodyAreas::errors(const Surface& surface,
                                                     const analysis::Scales& scales) const {
    // Of the 1% that is promised; polishing and improving have the rest.
    constexpr double allowed_share = 0.007;
    // A wall is rough if it has both. A smooth one that bends tightly has tilt too, but its flicker
    // stays below a third of its bending; on segmented walls it is from 0.45 to 1.
    constexpr double rough_tilt = 0.003;
    constexpr double rough_flicker = 0.4;
    // A polyhedron of n faces has about this much over n more area than the ball of its volume.
    constexpr double facet_excess = 1.2;
    std::map<analysis::BodyId, double> errors;
    for (const Triangle t : surface.all<3>()) {
        analysis::for_each_body(surface, scales, t, [&](const analysis::BodyId& id) {
            errors[id] += area(surface.points(t));
        });
    }
    for (auto& [id, error] : errors) {
        const Body& body = bodies_.at(id);
        const bool is_rough =
            body.tilt > rough_tilt * body.area && body.flicker > rough_flicker * body.bending;
        const double allowed = std::max(allowed_share, facet_excess / body.triangles) * body.area;
        error = is_rough || body.is_huge || allowed == 0 ? 0 : (error - body.area) / allowed;
    }
    return errors;
}

}  // namespace tomomesh::condition
