#include "tomomesh/tetra/second_order.hpp"

#include <map>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/edit/features.hpp"
#include "tomomesh/edit/freedom.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/model/walls.hpp"

namespace tomomesh {
namespace {

/// The normal of the patch that a triangle is in, at one of its corners. The weights make it exact
/// on a sphere (Max 1999).
Vec3 patch_normal(const Surface& walls, Vertex v, Triangle of) {
    const Vec3 own = unit_normal(walls.points(of));
    Vec3 sum;
    walls.for_each_coface<3>(v, [&](Triangle t) {
        const TrianglePoints p = walls.points(starting_at(walls.corners(t), v));
        if (walls.wall(t) != walls.wall(of) || walls[t].flat || dot(unit_normal(p), own) < 0.3)
            return;
        sum += area_normal(p) / (squared_norm(p[1] - p[0]) * squared_norm(p[2] - p[0]));
    });
    return normalized(sum);
}

/// How far the middle of a cubic from a to b, which leaves both in their tangent planes or along
/// their curve, lies from the middle of the chord.
Vec3 bow(const Surface& walls, const std::vector<VertexKind>& kinds, Edge e) {
    const Triangle t = walls.cofaces(e).front();
    const bool on_curve = is_curve(walls, e);
    if (!on_curve && walls[t].flat) return {};
    Vec3 sum;
    for (const Vertex v : walls.vertices(e)) {
        const Vec3 chord = walls.position(other_end(walls, e, v)) - walls.position(v);
        Vec3 tangent = chord;
        if (!on_curve) {
            const Vec3 normal = patch_normal(walls, v, t);
            tangent -= dot(chord, normal) * normal;
        } else if (kinds[v.index()] == VertexKind::curve) {
            const auto [a, b] = curve_neighbours(walls, v);
            const Vec3 back =
                walls.position(a == other_end(walls, e, v) ? b : a) - walls.position(v);
            tangent = chord / squared_norm(chord) - back / squared_norm(back);
        }
        sum += norm(chord) * normalized(tangent) - chord;
    }
    sum = sum / 8;
    for (const Vertex v : walls.vertices(e))
        sum = on_curve ? widest_freedom(walls, v).allowed(sum) : sum;
    return sum;
}

/// The Jacobian determinant of a ten-node tetrahedron is a cubic; it is nowhere below the least of
/// its Bernstein coefficients. Returns that, relative to the straight tetrahedron's determinant.
double least_jacobian(const TetPoints& corners, const std::array<std::array<Vec3, 4>, 4>& bows) {
    std::array<std::array<Vec3, 3>, 4> at_corner;  // the Jacobian's columns, which are linear
    for (std::size_t k = 0; k < 4; ++k) {
        const auto control = [&](std::size_t j) {
            return midpoint(corners[k], corners[j]) + 2 * bows[k][j];
        };
        for (std::size_t axis = 0; axis < 3; ++axis)
            at_corner[k][axis] = 2 * (control(axis + 1) - control(0));
    }
    double least = Box::infinity;
    for (std::size_t i = 0; i < 4; ++i) {
        for (std::size_t j = i; j < 4; ++j) {
            for (std::size_t k = j; k < 4; ++k) {
                std::array order{i, j, k};
                double sum = 0;
                double count = 0;
                do {
                    sum += dot(at_corner[order[0]][0],
                               cross(at_corner[order[1]][1], at_corner[order[2]][2]));
                    ++count;
                } while (std::ranges::next_permutation(order).found);
                least = std::min(least, sum / count);
            }
        }
    }
    return least / (6 * signed_volume(corners));
}

bool is_sound(const VolumeMesh& mesh, Tet t, const std::vector<Vec3>& bows) {
    const TetCorners c = mesh.corners(t);
    std::array<std::array<Vec3, 4>, 4> own{};
    bool straight = true;
    for (std::size_t i = 0; i < 4; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            own[i][j] = own[j][i] = bows[mesh.find(std::array{c[i], c[j]}).index()];
            straight = straight && own[i][j] == Vec3{};
        }
    }
    return straight || least_jacobian(mesh.points(c), own) >= 0.1;
}

}  // namespace

std::size_t add_edge_nodes(VolumeMesh& mesh, Progress& progress) {
    progress.begin("Adding edge nodes");
    Surface walls = walls_of(mesh);
    const std::vector<VertexKind> kinds = mark_features(walls);
    std::vector<Vec3> bows(mesh.index_bound<2>());
    for (const Edge e : walls.all<2>())
        bows[mesh.find(walls.name(e)).index()] = bow(walls, kinds, e);

    std::map<Edge, int> retreats;
    for (bool again = true; again;) {
        progress.check();
        const auto unsound =
            parallel_collect<Tet>(mesh.index_bound<4>(), [&](std::size_t i, auto& found) {
                const Tet t = mesh.at_index<4>(i);
                if (t && !is_sound(mesh, t, bows)) found.push_back(t);
            });
        again = !unsound.empty();
        for (const Tet t : unsound) {
            Edge most;
            for (const Triangle face : mesh.faces(t)) {
                for (const Edge e : mesh.faces(face)) {
                    if (!most || squared_norm(bows[e.index()]) > squared_norm(bows[most.index()]))
                        most = e;
                }
            }
            bows[most.index()] = ++retreats[most] > 3 ? Vec3{} : 0.6 * bows[most.index()];
        }
    }
    for (const Edge e : mesh.all<2>()) {
        const auto [a, b] = mesh.vertices(e);
        bows[e.index()] += midpoint(mesh.position(a), mesh.position(b));
    }
    mesh.edge_nodes = std::move(bows);
    return retreats.size();
}

}  // namespace tomomesh
