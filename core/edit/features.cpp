#include "tomomesh/edit/features.hpp"

#include <map>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh {
namespace {

constexpr double sharp_cosine = 0.82;  // of the turn at a crease or corner: 35 degrees

enum class EdgeKind : std::uint8_t { smooth, sharp, curve };

/// Triangles that hang together, with what tells a feature from noise.
struct Piece {
    double area = 0;
    double perimeter = 0;
    Vec3 normal;
    Box box;
    Vec3 point;
    bool plane = true;
    std::uint32_t body = 0;

    double width() const { return 2 * area / perimeter; }
};

struct Pieces {
    std::vector<std::uint32_t> of_triangle;
    std::vector<Piece> all;

    Piece& operator[](Triangle t) { return all[of_triangle[t.index()]]; }
};

template <class Joins>
Pieces find_pieces(const Surface& surface, const Joins& joins) {
    std::uint32_t count = 0;
    Pieces pieces{number_pieces(surface, count, joins), {}};
    pieces.all.resize(count);
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        Piece& piece = pieces[t];
        piece.area += area(p);
        piece.normal += area_normal(p);
        piece.box.add(bounds(p));
        piece.point = p[0];
    }
    for (const Triangle t : surface.all<3>()) {
        Piece& piece = pieces[t];
        if (!piece.plane) continue;
        // Wide enough for a plane that was stored in single precision.
        const double allowed = 1e-5 * std::sqrt(piece.area) * norm(piece.normal);
        for (const Vec3& p : surface.points(t)) {
            if (std::abs(dot(piece.normal, p - piece.point)) >= allowed) piece.plane = false;
        }
    }
    return pieces;
}

std::vector<EdgeKind> classify_edges(const Surface& surface) {
    std::vector<Vec3> normals(surface.index_bound<3>());
    for (const Triangle t : surface.all<3>()) normals[t.index()] = unit_normal(surface.points(t));
    std::vector<EdgeKind> kinds(surface.index_bound<2>());
    parallel_for(kinds.size(), [&](std::size_t i) {
        const Edge e = surface.at_index<2>(i);
        if (!e) return;
        const auto [a, b] = two_triangles(surface, e);
        if (is_curve(surface, e)) {
            kinds[i] = EdgeKind::curve;
        } else if (dot(normals[a.index()], normals[b.index()]) < sharp_cosine) {
            kinds[i] = EdgeKind::sharp;
        }
    });
    return kinds;
}

/// For each body, whether it is mostly a few broad faces, as a box or a cylinder is.
std::vector<char> find_faceted_bodies(const Pieces& faces, const Pieces& bodies, double h,
                                      double extent) {
    constexpr int most_faces = 40;
    std::vector<double> broad_area(bodies.all.size());
    std::vector<int> counts(bodies.all.size());
    for (const Piece& face : faces.all) {
        if (face.area == 0 || face.width() < 0.04 * std::sqrt(bodies.all[face.body].area)) continue;
        broad_area[face.body] += face.area;
        ++counts[face.body];
    }
    std::vector<char> faceted(counts.size());
    for (std::size_t i = 0; i < counts.size(); ++i) {
        const Piece& body = bodies.all[i];
        const bool crumb =
            body.area < 100 * h * h && body.box.diagonal() < 0.1 * extent && counts[i] != 6;
        faceted[i] =
            static_cast<char>(!crumb && counts[i] <= most_faces && broad_area[i] > 0.8 * body.area);
    }
    return faceted;
}

using FacePair = std::pair<std::uint32_t, std::uint32_t>;

FacePair faces_at(const Surface& surface, const Pieces& faces, Edge e) {
    const auto [a, b] = two_triangles(surface, e);
    return std::minmax(faces.of_triangle[a.index()], faces.of_triangle[b.index()]);
}

/// Unmarks the creases between two faces if they zigzag, as the edge of a terrace does.
void drop_ragged_creases(Surface& surface, const Pieces& faces) {
    std::map<FacePair, int> raggedness;
    std::vector<Edge> creases;
    for (const Vertex v : surface.all<1>()) {
        creases.clear();
        std::ranges::copy_if(surface.cofaces(v), std::back_inserter(creases),
                             [&](Edge e) { return surface[e].crease; });
        if (creases.size() != 2 ||
            faces_at(surface, faces, creases[0]) != faces_at(surface, faces, creases[1]))
            continue;
        const auto arm = [&](Edge e) {
            return normalized(surface.position(other_end(surface, e, v)) - surface.position(v));
        };
        raggedness[faces_at(surface, faces, creases[0])] +=
            -dot(arm(creases[0]), arm(creases[1])) < sharp_cosine ? 4 : -1;
    }
    for (const Edge e : surface.all<2>()) {
        if (surface[e].crease && raggedness[faces_at(surface, faces, e)] > 0)
            surface[e].crease = false;
    }
}

void mark_creases(Surface& surface, std::vector<EdgeKind>& kinds, double h, double extent) {
    if (std::ranges::count(kinds, EdgeKind::sharp) == 0) return;
    Pieces faces =
        find_pieces(surface, [&](Edge e) { return kinds[e.index()] == EdgeKind::smooth; });
    const Pieces bodies = find_pieces(surface, [](Edge) { return true; });
    for (const Edge e : surface.all<2>()) {
        if (kinds[e.index()] == EdgeKind::smooth) continue;
        for (const Triangle t : surface.cofaces(e)) faces[t].perimeter += surface.length(e);
    }
    for (const Triangle t : surface.all<3>()) faces[t].body = bodies.of_triangle[t.index()];
    const std::vector<char> faceted = find_faceted_bodies(faces, bodies, h, extent);
    std::vector<double> plane_area(bodies.all.size());
    for (const Piece& face : faces.all) plane_area[face.body] += face.plane ? face.area : 0;
    const auto is_face = [&](const Piece& face) {
        const bool polyhedron = plane_area[face.body] > 0.5 * bodies.all[face.body].area;
        if (face.width() >= 3 * h) return true;
        return faceted[face.body] != 0 &&
               ((polyhedron && face.plane && face.width() > 1e-3 * extent) ||
                face.width() >= 0.04 * std::sqrt(bodies.all[face.body].area));
    };
    for (const Edge e : surface.all<2>()) {
        if (kinds[e.index()] != EdgeKind::sharp) continue;
        const auto [a, b] = two_triangles(surface, e);
        if (&faces[a] == &faces[b] || !is_face(faces[a]) || !is_face(faces[b])) continue;
        surface[e].crease = true;
    }
    drop_ragged_creases(surface, faces);
    for (const Edge e : surface.all<2>()) {
        if (surface[e].crease) kinds[e.index()] = EdgeKind::curve;
    }
}

/// Whether the curve runs straight from `from` through `next` for at least `length`, or to its end.
bool runs_straight(const Surface& surface, const std::vector<VertexKind>& kinds, Vertex from,
                   Vertex next, double length) {
    const Vec3 start = surface.position(from);
    const Vec3 direction = normalized(surface.position(next) - start);
    while (distance(start, surface.position(next)) < length) {
        if (kinds[next.index()] != VertexKind::curve) return false;
        const auto [a, b] = curve_neighbours(surface, next);
        const Vertex after = a == from ? b : a;
        if (dot(normalized(surface.position(after) - surface.position(next)), direction) < 0.9999)
            return false;
        from = std::exchange(next, after);
    }
    return true;
}

std::vector<VertexKind> classify_vertices(const Surface& surface,
                                          const std::vector<EdgeKind>& edges,
                                          double straight_length) {
    std::vector<VertexKind> kinds(surface.index_bound<1>(), VertexKind::corner);
    parallel_for(kinds.size(), [&](std::size_t i) {
        const Vertex v = surface.at_index<1>(i);
        if (!v || count_fans(surface, v) != 1) return;
        int curves = 0;
        for (const Edge e : surface.cofaces(v))
            curves += edges[e.index()] == EdgeKind::curve ? 1 : 0;
        if (curves == 0) kinds[i] = VertexKind::patch;
        if (curves == 2) kinds[i] = VertexKind::curve;
    });
    std::vector<Vertex> turns;
    for (const Vertex v : surface.all<1>()) {
        if (kinds[v.index()] != VertexKind::curve) continue;
        const auto [a, b] = curve_neighbours(surface, v);
        const Vec3& p = surface.position(v);
        if (dot(normalized(p - surface.position(a)), normalized(surface.position(b) - p)) <
                sharp_cosine &&
            runs_straight(surface, kinds, v, a, straight_length) &&
            runs_straight(surface, kinds, v, b, straight_length)) {
            turns.push_back(v);
        }
    }
    for (const Vertex v : turns) kinds[v.index()] = VertexKind::corner;
    return kinds;
}

}  // namespace

std::vector<VertexKind> mark_features(Surface& surface) {
    for (EdgeData& edge : surface.all_data<2>()) edge.crease = false;
    const double h = median_edge_length(surface);
    const double extent = surface.bounds().diagonal();
    std::vector<EdgeKind> edges = classify_edges(surface);
    mark_creases(surface, edges, h, extent);
    Pieces patches =
        find_pieces(surface, [&](Edge e) { return edges[e.index()] != EdgeKind::curve; });
    for (const Triangle t : surface.all<3>()) {
        // A patch of a triangle or two is plane by chance, unless it lies along the axes.
        const Piece& patch = patches[t];
        const Vec3 size = patch.box.size();
        const bool large = patch.area > std::min(4 * h * h, 1e-3 * extent * extent);
        surface[t].flat = patch.plane && (large || size.x == 0 || size.y == 0 || size.z == 0);
    }
    return classify_vertices(surface, edges, std::min(5 * h, 0.1 * extent));
}

std::array<Vertex, 2> curve_neighbours(const Surface& surface, Vertex v) {
    std::array<Vertex, 2> neighbours;
    for (const Edge e : surface.cofaces(v)) {
        if (is_curve(surface, e)) neighbours[neighbours[0] ? 1 : 0] = other_end(surface, e, v);
    }
    return neighbours;
}

}  // namespace tomomesh
