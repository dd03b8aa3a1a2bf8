#include "tomomesh/membranes/grouping/nesting.hpp"

#include "tomomesh/membranes/grouping/groups.hpp"

namespace tomomesh::membranes {
namespace {

/// Three times the volume of the cones from a point to a wall.
double flux_about(const WallMoments& wall, const Vec3& point) {
    return wall.flux - dot(point, wall.normal);
}

/// Whether most of a body's membrane lies within another body. The inner side of the membrane is
/// probed, since the two may share a wall.
bool lies_within(const Body& inner, const Body& outer) {
    const std::vector<MidSample>& probes = inner.seen->landmarks;
    const auto within = std::ranges::count_if(probes, [&](const MidSample& site) {
        return outer.wall->contains(site.position - site_spacing * site.normal);
    });
    return 2 * within > std::ssize(probes);
}

/// Whether the inner body runs along much of the outer one, as a matrix does in a mitochondrion.
bool lines(const Body& inner, const Body& outer) {
    const WallMoments& around = outer.seen->moments;
    return !outer.is_open && flux_about(inner.seen->moments, around.centre()) >
                                 along_share * flux_about(around, around.centre());
}

/// Whether a child is a crista, that is, a fold of an inner membrane. Even a crista that the
/// missing wedge has cut loose has a rim at the wall of the matrix.
bool is_crista_of(const Body& child, const Body& matrix) {
    return child.label == matrix.label &&
           std::ranges::any_of(child.seen->sites, [&](const MidSample& site) {
               return site.is_rim() &&
                      matrix.wall->index.nearest(site.position, 2 * smoothing_reach);
           });
}

/// The landmarks of a child that the parent's wall must be bent to hold. Those near the parent's
/// own membrane, or well inside its wall already, are left out.
std::vector<InnerPoint> points_to_hold(const Body& parent, const Body& child) {
    std::vector<InnerPoint> points;
    const double depth = 2 * site_spacing;
    for (const MidSample& site : child.seen->landmarks) {
        if (!parent.seen->index.nearest(site.position, 2 * depth) &&
            !(parent.wall->contains(site.position) &&
              !parent.wall->index.nearest(site.position, depth / 2)))
            points.push_back({site.position, depth});
    }
    return points;
}

}  // namespace

void complete_body(Body& body, std::vector<InnerPoint> inner, const ClosingBox& box, Memo& memo,
                   const Progress& progress) {
    for (const Vec3& seed : body.slit_gap > 0 ? std::vector<Vec3>{} : body.seeds) {
        if (body.is_open || (body.wall && !body.wall->contains(seed)))
            inner.push_back({seed, distance(seed, body.seen->nearest(seed).position) / 4});
    }
    Key key = Key("whole wall")
                  .add(body.key)
                  .add(body.is_open)
                  .add(body.slit_gap)
                  .add(body.partner ? body.partner->key : Key());
    for (const HalfSpace& side : box.solid.sides) key.add(side.normal).add(side.point);
    for (const InnerPoint& point : inner) key.add(point.position);
    body.wall = memo.get(key, [&] {
        WholeWall wall = body.slit_gap > 0
                             ? complete_slit(*body.seen, body.slit_gap, box)
                             : complete_wall(*body.seen, {inner, body.partner.get(), body.is_open},
                                             box, progress);
        wall.key = key;
        return wall;
    });
}

void nest_bodies(std::vector<Body>& bodies, const ClosingBox& box, Memo& memo,
                 const Progress& progress) {
    std::ranges::stable_sort(bodies, std::greater{}, [](const Body& body) {
        return flux_about(body.wall->moments, body.seen->moments.centre());
    });
    std::vector<Box> boxes;
    boxes.reserve(bodies.size());
    for (const Body& body : bodies) boxes.push_back(body.wall->bounds);
    const BoxTree tree(boxes);
    parallel_for(
        bodies.size(),
        [&](std::size_t i) {
            tree.any(bodies[i].seen->bounds, [&](std::size_t other) {
                if (other < i && bodies[other].slit_gap == 0 &&
                    other >= bodies[i].parent.value_or(0) && lies_within(bodies[i], bodies[other]))
                    bodies[i].parent = other;
                return false;
            });
        },
        1);

    std::vector<std::vector<InnerPoint>> held(bodies.size());
    std::vector<char> is_matrix(bodies.size());
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        if (!bodies[i].parent) continue;
        const Body& parent = bodies[*bodies[i].parent];
        const bool is_followed = parent.partner == bodies[i].wall;
        is_matrix[i] =
            is_followed || bodies[i].partner == parent.wall || lines(bodies[i], parent) ? 1 : 0;
        bodies[i].is_crista = is_matrix[*bodies[i].parent] != 0 && is_crista_of(bodies[i], parent);
        if (is_matrix[i] != 0 && !is_followed) bodies[i].partner = parent.wall;
        if (!bodies[i].is_crista)
            std::ranges::copy(points_to_hold(parent, bodies[i]),
                              std::back_inserter(held[*bodies[i].parent]));
    }
    const std::vector<Body> before = bodies;
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        Body& body = bodies[i];
        if (body.parent && body.partner == before[*body.parent].wall)
            body.partner = bodies[*body.parent].wall;
        complete_body(body, held[i], box, memo, progress);
    }
}

}  // namespace tomomesh::membranes
