#include "tomomesh/edit/features.hpp"

#include <map>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::edit {
namespace {

constexpr double sharp_cosine = 0.82;  // a turn of over 35 degrees can be a crease or corner

/// A face is broad, and so not noise, if its width is at least `broad_edges` median edges. On a
/// faceted body, `broad_share` of the square root of the body's area is enough too. A planar face
/// of a polyhedron needs only `visible_share` of its piece's extent.
constexpr double broad_share = 0.04;
constexpr double broad_edges = 3;
constexpr double visible_share = 1e-3;

/// A body is faceted if at most `most_faces` broad faces make up `faceted_share` of its area. It is
/// a polyhedron if planar faces make up `polyhedron_share` of its area.
constexpr int most_faces = 40;
constexpr double faceted_share = 0.8;
constexpr double polyhedron_share = 0.5;

/// A speck looks faceted only because it has few triangles, so it counts as faceted only if it has
/// the six faces of a box.
constexpr int faces_of_box = 6;

/// How far a planar patch may deviate from its plane, as a share of the square root of its area.
/// This allows for coordinates that were stored in single precision.
constexpr double plane_tolerance = 1e-5;

/// The least area of a planar patch, in squared median edges. A smaller patch has only a few
/// triangles, which may be coplanar by chance.
constexpr double least_plane_area = 4;

/// A crease is jagged if it turns sharply at more than one in five of its vertices.
constexpr int straights_per_turn = 4;

/// A turn in a curve is a corner if both arms are straight to within about a degree. They must stay
/// straight for `straight_edges` median edges, or for `straight_extent` of the piece's extent if
/// that is less.
constexpr double straight_cosine = 0.9999;
constexpr double straight_edges = 5;
constexpr double straight_extent = 0.1;

enum class EdgeKind : std::uint8_t { smooth, sharp, curve };

/// A connected set of triangles, with the measures that tell a feature from noise.
struct Piece {
    double area = 0;
    double perimeter = 0;
    Vec3 normal;
    Box box;
    Vec3 point;
    bool plane = true;
    std::uint32_t body = 0;
    Vertex vertex;  // any of its vertices, by which to look up its scale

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
        const Vec3 normal = area_normal(p);
        Piece& piece = pieces[t];
        piece.area += norm(normal) / 2;
        piece.normal += normal;
        piece.box.add(bounds(p));
        piece.point = p[0];
        piece.vertex = surface.vertices(t)[0];
    }
    for (const Triangle t : surface.all<3>()) {
        Piece& piece = pieces[t];
        if (!piece.plane) continue;
        const double allowed = plane_tolerance * std::sqrt(piece.area) * norm(piece.normal);
        for (const Vec3& p : surface.points(t)) {
            if (std::abs(dot(piece.normal, p - piece.point)) >= allowed) piece.plane = false;
        }
    }
    return pieces;
}

/// Precondition: the edge is no curve.
bool is_sharp(const Surface& surface, Edge e) {
    const auto [a, b] = two_triangles(surface, e);
    const Vec3 n = area_normal(surface.points(a));
    const Vec3 m = area_normal(surface.points(b));
    return dot(n, m) <= sharp_cosine * std::sqrt(squared_norm(n) * squared_norm(m));
}

/// Clears all crease flags, and then classifies each edge as smooth, sharp or a curve.
std::vector<EdgeKind> classify_edges(Surface& surface) {
    for (EdgeData& edge : surface.all_data<2>()) edge.crease = false;
    std::vector<EdgeKind> kinds(surface.index_bound<2>());
    parallel_for(kinds.size(), [&](std::size_t i) {
        const Edge e = surface.at_index<2>(i);
        if (!e) return;
        if (is_curve(surface, e)) {
            kinds[i] = EdgeKind::curve;
        } else if (is_sharp(surface, e)) {
            kinds[i] = EdgeKind::sharp;
        }
    });
    return kinds;
}

/// The connected bodies that the faces make up, with their areas. Sets `Piece::body`.
Pieces join_faces(const Surface& surface, Pieces& faces, const std::vector<EdgeKind>& kinds) {
    DisjointSets sets(faces.all.size());
    for (const Edge e : surface.all<2>()) {
        if (kinds[e.index()] == EdgeKind::smooth) continue;
        for (const Triangle t : surface.cofaces(e)) {
            sets.join(faces.of_triangle[t.index()],
                      faces.of_triangle[surface.cofaces(e).front().index()]);
        }
    }
    std::uint32_t count = 0;
    const std::vector<std::uint32_t> numbers = sets.numbers(count);
    Pieces bodies{{}, std::vector<Piece>(count)};
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        Piece& face = faces.all[i];
        face.body = numbers[i];
        bodies.all[face.body].area += face.area;
        bodies.all[face.body].vertex = face.vertex;
    }
    return bodies;
}

/// For each body, whether it is mostly a few broad faces, as a box or a cylinder is.
std::vector<char> find_faceted_bodies(const Pieces& faces, const Pieces& bodies,
                                      const analysis::Scales& scales) {
    std::vector<double> broad_area(bodies.all.size());
    std::vector<int> counts(bodies.all.size());
    for (const Piece& face : faces.all) {
        if (face.area == 0 || face.width() < broad_share * std::sqrt(bodies.all[face.body].area))
            continue;
        broad_area[face.body] += face.area;
        ++counts[face.body];
    }
    std::vector<char> faceted(counts.size());
    for (std::size_t i = 0; i < counts.size(); ++i) {
        const Piece& body = bodies.all[i];
        if (!body.vertex) continue;
        const bool speck = scales.at(body.vertex).is_speck && counts[i] != faces_of_box;
        faceted[i] = static_cast<char>(!speck && counts[i] <= most_faces &&
                                       broad_area[i] > faceted_share * body.area);
    }
    return faceted;
}

using FacePair = std::pair<std::uint32_t, std::uint32_t>;

FacePair faces_at(const Surface& surface, const Pieces& faces, Edge e) {
    const auto [a, b] = two_triangles(surface, e);
    return std::minmax(faces.of_triangle[a.index()], faces.of_triangle[b.index()]);
}

/// Unmarks the creases between two faces if they zigzag, as the edge of a terrace does.
void drop_jagged_creases(Surface& surface, const Pieces& faces) {
    std::map<FacePair, int> jaggedness;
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
        jaggedness[faces_at(surface, faces, creases[0])] +=
            -dot(arm(creases[0]), arm(creases[1])) < sharp_cosine ? straights_per_turn : -1;
    }
    for (const Edge e : surface.all<2>()) {
        if (surface[e].crease && jaggedness[faces_at(surface, faces, e)] > 0)
            surface[e].crease = false;
    }
}

/// Decides which sharp edges are creases. Flags them on the surface, and makes them curves in
/// `kinds`.
void select_creases(Surface& surface, std::vector<EdgeKind>& kinds,
                    const analysis::Scales& scales) {
    if (std::ranges::count(kinds, EdgeKind::sharp) == 0) return;
    Pieces faces =
        find_pieces(surface, [&](Edge e) { return kinds[e.index()] == EdgeKind::smooth; });
    const Pieces bodies = join_faces(surface, faces, kinds);
    for (const Edge e : surface.all<2>()) {
        if (kinds[e.index()] == EdgeKind::smooth) continue;
        for (const Triangle t : surface.cofaces(e)) faces[t].perimeter += surface.length(e);
    }
    const std::vector<char> faceted = find_faceted_bodies(faces, bodies, scales);
    std::vector<double> plane_area(bodies.all.size());
    for (const Piece& face : faces.all) plane_area[face.body] += face.plane ? face.area : 0;
    const auto is_face = [&](const Piece& face) {
        const bool polyhedron =
            plane_area[face.body] > polyhedron_share * bodies.all[face.body].area;
        const analysis::PieceScale& scale = scales.at(face.vertex);
        if (face.width() >= broad_edges * scale.edge) return true;
        return faceted[face.body] != 0 &&
               ((polyhedron && face.plane && face.width() > visible_share * scale.extent) ||
                face.width() >= broad_share * std::sqrt(bodies.all[face.body].area));
    };
    for (const Edge e : surface.all<2>()) {
        if (kinds[e.index()] != EdgeKind::sharp) continue;
        const auto [a, b] = two_triangles(surface, e);
        if (&faces[a] == &faces[b] || !is_face(faces[a]) || !is_face(faces[b])) continue;
        surface[e].crease = true;
    }
    if (std::ranges::none_of(surface.all_data<2>(), &EdgeData::crease)) return;
    drop_jagged_creases(surface, faces);
    for (const Edge e : surface.all<2>()) {
        if (surface[e].crease) kinds[e.index()] = EdgeKind::curve;
    }
}

/// Whether the curve runs straight from `from` through `next` for at least `length`. A curve that
/// reaches a corner sooner does not.
bool runs_straight(const Surface& surface, const std::vector<VertexKind>& kinds, Vertex from,
                   Vertex next, double length) {
    const Vec3 start = surface.position(from);
    const Vec3 direction = normalized(surface.position(next) - start);
    while (distance(start, surface.position(next)) < length) {
        if (kinds[next.index()] != VertexKind::curve) return false;
        const auto [a, b] = curve_neighbours(surface, next);
        const Vertex after = a == from ? b : a;
        if (dot(normalized(surface.position(after) - surface.position(next)), direction) <
            straight_cosine)
            return false;
        from = std::exchange(next, after);
    }
    return true;
}

std::vector<VertexKind> classify_vertices(const Surface& surface,
                                          const std::vector<EdgeKind>& edges,
                                          const analysis::Scales& scales) {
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
        const double straight_length =
            std::min(straight_edges * scales.at(v).edge, straight_extent * scales.at(v).extent);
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

void mark_creases(Surface& surface, const analysis::Scales& scales) {
    std::vector<EdgeKind> edges = classify_edges(surface);
    select_creases(surface, edges, scales);
}

std::vector<VertexKind> mark_features(Surface& surface, const analysis::Scales& scales) {
    std::vector<EdgeKind> edges = classify_edges(surface);
    select_creases(surface, edges, scales);
    Pieces patches =
        find_pieces(surface, [&](Edge e) { return edges[e.index()] != EdgeKind::curve; });
    for (const Triangle t : surface.all<3>()) {
        // A small planar patch counts as flat only if it is perpendicular to an axis.
        const Piece& patch = patches[t];
        const Vec3 size = patch.box.size();
        const double h = scales.at(patch.vertex).edge;
        const double extent = scales.at(patch.vertex).extent;
        const bool large =
            patch.area > std::min(least_plane_area * h * h, visible_share * extent * extent);
        surface[t].flat = patch.plane && (large || size.x == 0 || size.y == 0 || size.z == 0);
    }
    return classify_vertices(surface, edges, scales);
}

std::array<Vertex, 2> curve_neighbours(const Surface& surface, Vertex v) {
    std::array<Vertex, 2> neighbours;
    for (const Edge e : surface.cofaces(v)) {
        if (is_curve(surface, e)) neighbours[neighbours[0] ? 1 : 0] = other_end(surface, e, v);
    }
    return neighbours;
}

}  // namespace tomomesh::edit
