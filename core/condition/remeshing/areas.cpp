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

struct Body {
    double area = 0;

    /// How much the area exceeds its projection along the mean of each triangle's corner normals.
    double tilt = 0;

    /// `bending` integrates the squared mean curvature. `flicker` integrates half the squared
    /// difference of the mean curvature between the ends of an edge. For pure noise the two are
    /// equal.
    double bending = 0;
    double flicker = 0;

    /// Tilt alone does not show roughness, since a smooth wall that bends tightly has tilt too. But
    /// on a smooth wall flicker stays below a third of bending, while on segmented walls the ratio
    /// is 0.45 to 1.
    bool is_rough() const {
        constexpr double rough_tilt = 0.003;
        constexpr double rough_flicker = 0.4;
        return tilt > rough_tilt * area && flicker > rough_flicker * bending;
    }
};

}  // namespace

std::vector<char> find_smooth_vertices(const Surface& surface, const analysis::Scales& scales) {
    std::map<analysis::BodyId, Body> bodies;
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
            Body& sum = bodies[id];
            sum.area += part.area;
            sum.tilt += part.tilt;
            sum.bending += part.bending;
            sum.flicker += part.flicker;
        });
    }
    std::vector<char> smooth(bends.size());
    for (const Triangle t : surface.all<3>()) {
        analysis::for_each_body(surface, scales, t, [&](const analysis::BodyId& id) {
            if (bodies[id].is_rough() || scales.pieces[id.first].triangles > huge_body) return;
            for (const Vertex v : surface.vertices(t)) smooth[v.index()] = 1;
        });
    }
    return smooth;
}

std::map<analysis::BodyId, analysis::RegionMeasure> BodyAreas::measure() const {
    const Surface& surface = guard_.surface();
    std::map<analysis::BodyId, analysis::RegionMeasure> bodies;
    for (const Triangle t : surface.all<3>()) {
        const Corners c = surface.vertices(t);
        if (!std::ranges::all_of(c, [&](Vertex v) { return guard_.state(v).keeps_area; }) ||
            std::ranges::all_of(c, [&](Vertex v) { return guard_.is_frozen(v); }))
            continue;
        analysis::for_each_body(surface, guard_.scales(), t, [&](const analysis::BodyId& id) {
            bodies[id].area += area(surface.points(c));
            ++bodies[id].triangles;
        });
    }
    return bodies;
}

std::map<analysis::BodyId, double> BodyAreas::errors() const {
    // Areas are promised to within 1%. Resampling may use 0.7%; polishing and improving use the
    // rest.
    constexpr double allowed_share = 0.007;
    // A polyhedron of n faces has more area than the ball of equal volume, by a share of about
    // `facet_excess` / n. A body of few triangles is allowed that much.
    constexpr double facet_excess = 1.2;
    std::map<analysis::BodyId, double> errors;
    if (before_.empty()) return errors;
    for (const auto& [id, now] : measure()) {
        const auto old = before_.find(id);
        if (old == before_.end() || old->second.area == 0) continue;
        const double share =
            std::max(allowed_share, facet_excess / static_cast<double>(old->second.triangles));
        errors[id] = (now.area / old->second.area - 1) / share;
    }
    return errors;
}

}  // namespace tomomesh::condition
