#include "tomomesh/tetra/second_order.hpp"

#include <map>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/edit/features.hpp"
#include "tomomesh/edit/freedom.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/model/walls.hpp"

namespace tomomesh::tetra {
namespace {

/// The cosine of 73 degrees. A neighbouring triangle that turns further than this is taken to lie
/// beyond a crease, and does not count towards the patch's normal.
constexpr double same_patch_cosine = 0.3;

/// A curved tetrahedron must keep this share of the straight tetrahedron's Jacobian. Asking only
/// for a positive Jacobian would allow nearly singular elements.
constexpr double least_jacobian_share = 0.1;

// If a tetrahedron's Jacobian is too small, the largest offset of its nodes shrinks by this factor,
// which keeps some curvature. After `most_offset_reductions` reductions the offset is set to zero,
// so that the loop ends.
constexpr double offset_reduction = 0.6;
constexpr int most_offset_reductions = 3;

/// The normal of the patch that a triangle is in, at one of its corners. The weights make it exact
/// on a sphere (Max 1999).
Vec3 patch_normal(const Surface& walls, Vertex v, Triangle of) {
    const Vec3 own = unit_normal(walls.points(of));
    Vec3 sum;
    walls.for_each_coface<3>(v, [&](Triangle t) {
        const TrianglePoints p = walls.points(starting_at(walls.corners(t), v));
        if (walls.wall(t) != walls.wall(of) || walls[t].flat ||
            dot(unit_normal(p), own) < same_patch_cosine)
            return;
        sum += area_normal(p) / (squared_norm(p[1] - p[0]) * squared_norm(p[2] - p[0]));
    });
    return normalized(sum);
}

/// The offset from an edge's midpoint to the middle of a Hermite cubic. The cubic leaves each end
/// of the edge in the tangent plane there or, if the edge is on a curve, along that curve.
Vec3 edge_node_offset(const Surface& walls, const std::vector<edit::VertexKind>& kinds, Edge e) {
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
        } else if (kinds[v.index()] == edit::VertexKind::curve) {
            const auto [a, b] = edit::curve_neighbours(walls, v);
            const Vec3 back =
                walls.position(a == other_end(walls, e, v) ? b : a) - walls.position(v);
            tangent = chord / squared_norm(chord) - back / squared_norm(back);
        }
        sum += norm(chord) * normalized(tangent) - chord;
    }
    sum = sum / 8;
    for (const Vertex v : walls.vertices(e))
        sum = on_curve ? edit::widest_freedom(walls, v).allowed(sum) : sum;
    return sum;
}

/// A lower bound on the Jacobian determinant of a ten-node tetrahedron, relative to the straight
/// tetrahedron's. The determinant is a cubic, so it is nowhere below its least Bernstein
/// coefficient.
double least_jacobian(const TetPoints& corners, const std::array<std::array<Vec3, 4>, 4>& offsets) {
    std::array<std::array<Vec3, 3>, 4> at_corner;  // the Jacobian's columns, which are linear
    for (std::size_t k = 0; k < 4; ++k) {
        const auto control = [&](std::size_t j) {
            return midpoint(corners[k], corners[j]) + 2 * offsets[k][j];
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

bool has_valid_jacobian(const VolumeMesh& mesh, Tet t, const std::vector<Vec3>& offsets) {
    const TetCorners c = mesh.corners(t);
    std::array<std::array<Vec3, 4>, 4> own{};
    bool straight = true;
    for (std::size_t i = 0; i < 4; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            own[i][j] = own[j][i] = offsets[mesh.find(std::array{c[i], c[j]}).index()];
            straight = straight && own[i][j] == Vec3{};
        }
    }
    return straight || least_jacobian(mesh.points(c), own) >= least_jacobian_share;
}

}  // namespace

std::size_t add_edge_nodes(VolumeMesh& mesh, Progress& progress) {
    progress.begin("Adding edge nodes");
    Surface walls = walls_of(mesh);
    const std::vector<edit::VertexKind> kinds =
        edit::mark_features(walls, analysis::measure_pieces(walls));
    std::vector<Vec3> offsets(mesh.index_bound<2>());
    for (const Edge e : walls.all<2>())
        offsets[mesh.find(walls.name(e)).index()] = edge_node_offset(walls, kinds, e);

    std::map<Edge, int> reductions;
    for (;;) {
        progress.check();
        const auto invalid =
            parallel_collect<Tet>(mesh.index_bound<4>(), [&](std::size_t i, auto& found) {
                const Tet t = mesh.at_index<4>(i);
                if (t && !has_valid_jacobian(mesh, t, offsets)) found.push_back(t);
            });
        if (invalid.empty()) break;  // every Jacobian is large enough
        for (const Tet t : invalid) {
            Edge largest;
            for (const Triangle face : mesh.faces(t)) {
                for (const Edge e : mesh.faces(face)) {
                    if (!largest ||
                        squared_norm(offsets[e.index()]) > squared_norm(offsets[largest.index()]))
                        largest = e;
                }
            }
            offsets[largest.index()] = ++reductions[largest] > most_offset_reductions
                                           ? Vec3{}
                                           : offset_reduction * offsets[largest.index()];
        }
    }
    for (const Edge e : mesh.all<2>()) {
        const auto [a, b] = mesh.vertices(e);
        offsets[e.index()] += midpoint(mesh.position(a), mesh.position(b));
    }
    mesh.edge_nodes = std::move(offsets);
    return reductions.size();
}

}  // namespace tomomesh::tetra
