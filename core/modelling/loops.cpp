#include "tomomesh/modelling/loops.hpp"

#include <queue>
#include <unordered_map>

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"

namespace tomomesh::modelling {
namespace {

using Index = std::uint32_t;
constexpr Index no_index = ~0U;

/// A vector over the field of two elements, stored as the sorted indices of its nonzero entries.
using Bits = std::vector<Index>;

Bits sum_of(const Bits& a, const Bits& b) {
    Bits sum;
    std::ranges::set_symmetric_difference(a, b, std::back_inserter(sum));
    return sum;
}

/// Tells whether vectors are independent, by Gaussian elimination.
class Span {
public:
    bool holds(const Bits& bits) const { return reduced(bits).empty(); }
    std::size_t rank() const { return rows_.size(); }

    void add(const Bits& bits) {
        if (Bits rest = reduced(bits); !rest.empty()) rows_[rest.back()] = rest;
    }

private:
    Bits reduced(Bits bits) const {
        while (!bits.empty() && rows_.contains(bits.back()))
            bits = sum_of(bits, rows_.at(bits.back()));
        return bits;
    }

    std::map<Index, Bits> rows_;
};

/// A shell as a manifold: where the shell touches itself, the shared vertices and edges are
/// duplicated. An arc is a half-edge.
/// Arc 3f + k runs from corner k of face f to the next corner.
struct ShellMesh {
    std::vector<Index> twins;    // by arc
    std::vector<Index> origins;  // by arc: the vertex that it starts at
    std::vector<Vec3> points;
    std::vector<Index> first_arcs;  // by vertex: an arc that starts there

    ShellMesh(const Surface& surface, const Regions& solid, const Shell& shell)
        : twins(3 * shell.sides.size()) {
        std::unordered_map<Index, Index> faces;
        for (Index f = 0; f < shell.sides.size(); ++f) faces[shell.sides[f].triangle.index()] = f;
        DisjointSets corners(twins.size());
        for (Index arc = 0; arc < twins.size(); ++arc) {
            const Side& side = shell.sides[arc / 3];
            const Corners c = side.corners(surface);
            const Vertex end = c[next(arc) % 3];
            const Side other =
                next_side(surface, solid, side, surface.find(std::array{c[arc % 3], end}));
            const Corners d = other.corners(surface);
            twins[arc] = 3 * faces.at(other.triangle.index()) +
                         static_cast<Index>(std::ranges::find(d, end) - d.begin());
            corners.join(next(arc), twins[arc]);
        }
        std::uint32_t count = 0;
        origins = corners.numbers(count);
        points.resize(count);
        first_arcs.resize(count);
        for (Index arc = 0; arc < twins.size(); ++arc) {
            points[origins[arc]] = surface.position(shell.sides[arc / 3].corners(surface)[arc % 3]);
            first_arcs[origins[arc]] = arc;
        }
    }

    static Index next(Index arc) { return arc % 3 == 2 ? arc - 2 : arc + 1; }
    Index end_of(Index arc) const { return origins[next(arc)]; }
    Index edge_of(Index arc) const { return std::min(arc, twins[arc]); }
    double length(Index arc) const { return distance(points[origins[arc]], points[end_of(arc)]); }
    std::size_t genus() const { return (2 + twins.size() / 6 - points.size()) / 2; }

    TrianglePoints face(Index arc) const {
        return {points[origins[arc]], points[end_of(arc)], points[end_of(next(arc))]};
    }

    template <class Visit>
    void for_each_arc_from(Index vertex, const Visit& visit) const {
        Index arc = first_arcs[vertex];
        do {
            visit(arc);
            arc = next(twins[arc]);
        } while (arc != first_arcs[vertex]);
    }
};

/// The homology of a shell, by a tree of edges and a cotree of faces (Eppstein 2003). Each edge
/// that is in neither tree closes one loop in the tree and one dual loop in the cotree. The class
/// of any loop is the set of dual loops that it crosses an odd number of times.
class Homology {
public:
    Homology(const ShellMesh& mesh, const Progress& progress)
        : mesh_(mesh), crossed_(mesh.twins.size()) {
        // Both trees store, for each vertex or face, the arc by which it was reached. That arc
        // starts at the parent vertex, or lies in the parent face.
        std::vector<Index> tree(mesh.points.size(), no_index);
        std::vector<char> used(mesh.twins.size());
        std::vector<Index> queue{0};
        for (std::size_t i = 0; i < queue.size(); ++i) {
            mesh.for_each_arc_from(queue[i], [&](Index arc) {
                const Index end = mesh.end_of(arc);
                if (end == 0 || tree[end] != no_index) return;
                tree[end] = arc;
                used[mesh.edge_of(arc)] = 1;
                queue.push_back(end);
            });
        }
        std::vector<Index> cotree(mesh.twins.size() / 3, no_index);
        queue = {0};
        for (std::size_t i = 0; i < queue.size(); ++i) {
            for (Index arc = 3 * queue[i]; arc < 3 * queue[i] + 3; ++arc) {
                const Index face = mesh.twins[arc] / 3;
                if (face == 0 || cotree[face] != no_index || used[mesh.edge_of(arc)] != 0) continue;
                cotree[face] = arc;
                used[mesh.edge_of(arc)] = 1;
                queue.push_back(face);
            }
        }

        std::map<Index, Bits> on_loops;  // by edge: the loops of the tree that run along it
        std::vector<Bits> duals;         // the edges that each dual loop crosses
        for (Index arc = 0; arc < used.size(); ++arc) {
            if (mesh.edge_of(arc) != arc || used[arc] != 0) continue;
            const auto number = static_cast<Index>(duals.size());
            const auto to_root = [&](Index node, const std::vector<Index>& arcs, bool of_faces) {
                Bits path;
                for (; node != 0; node = of_faces ? arcs[node] / 3 : mesh.origins[arcs[node]])
                    path.push_back(mesh.edge_of(arcs[node]));
                std::ranges::sort(path);
                return path;
            };
            for (const Index edge : sum_of({arc}, sum_of(to_root(mesh.origins[arc], tree, false),
                                                         to_root(mesh.end_of(arc), tree, false))))
                on_loops[edge].push_back(number);
            duals.push_back(sum_of({arc}, sum_of(to_root(arc / 3, cotree, true),
                                                 to_root(mesh.twins[arc] / 3, cotree, true))));
            for (const Index edge : duals.back()) crossed_[edge].push_back(number);
        }
        find_links(on_loops, duals, progress);
    }

    /// The dual loops that cross the edge of an arc.
    const Bits& crossed(Index arc) const { return crossed_[mesh_.edge_of(arc)]; }

    /// The dual loops that are linked with a loop of this class, once the dual loops are pushed
    /// slightly into the solid. Pushing them outwards instead would toggle the link for exactly the
    /// dual loops that the loop crosses.
    Bits inner_links(const Bits& loop_class) const {
        Bits links;
        for (const Index loop : loop_class) links = sum_of(links, links_[loop]);
        return links;
    }

private:
    /// Computes linking numbers modulo 2. Two loops are linked if, in a projection, one passes over
    /// the other an odd number of times.
    void find_links(const std::map<Index, Bits>& on_loops, const std::vector<Bits>& duals,
                    const Progress& progress) {
        // Dual loops are pushed into the solid by this share of a face's least height, which is
        // far less than the solid is thick.
        constexpr double depth = 1e-3;
        const Vec3 up = normalized({0.53, 0.31, 0.79});
        const Vec3 right = perpendicular(up);
        const auto seen = [&](const Vec3& p) {
            const Vec3 q = p - mesh_.points[0];
            return Vec3{dot(q, right), dot(q, cross(up, right)), dot(q, up)};
        };
        const auto flat_box = [](const Vec3& a, const Vec3& b) {
            Box box;
            for (const Vec3& p : {a, b}) box.add(Vec3{p.x, p.y, 0});
            return box;
        };
        std::vector<std::tuple<Vec3, Vec3, const Bits*>> edges;
        std::vector<Box> boxes;
        for (const auto& [arc, loops] : on_loops) {
            const TrianglePoints p = mesh_.face(arc);
            edges.emplace_back(seen(p[0]), seen(p[1]), &loops);
            boxes.push_back(flat_box(seen(p[0]), seen(p[1])));
        }
        const BoxTree tree(boxes);
        const auto passing_over = [&](const Vec3& c, const Vec3& d) {
            Bits over;
            tree.any(flat_box(c, d), [&](Index i) {
                const auto& [a, b, loops] = edges[i];
                const double whole = cross(b - a, d - c).z;
                const double s = cross(c - a, d - c).z / whole;
                const double t = cross(c - a, b - a).z / whole;
                if (s >= 0 && s < 1 && t >= 0 && t < 1 &&
                    std::lerp(a.z, b.z, s) > std::lerp(c.z, d.z, t))
                    over = sum_of(over, *loops);
                return false;
            });
            return over;
        };
        const auto sunk = [&](const TrianglePoints& p) {
            return depth * norm(area_normal(p)) / bounds(p).diagonal();
        };
        std::map<Index, Bits> by_edge;
        links_.resize(duals.size());
        for (Index dual = 0; dual < duals.size(); ++dual) {
            progress.check();
            Bits over;
            for (const Index arc : duals[dual]) {
                const auto [known, is_new] = by_edge.try_emplace(arc);
                const std::array faces{mesh_.face(arc), mesh_.face(mesh_.twins[arc])};
                const Vec3 middle = midpoint(faces[0][0], faces[0][1]) -
                                    std::min(sunk(faces[0]), sunk(faces[1])) *
                                        normalized(unit_normal(faces[0]) + unit_normal(faces[1]));
                for (const Index side : {arc, mesh_.twins[arc]}) {
                    if (!is_new) break;
                    const TrianglePoints p = mesh_.face(side - side % 3);
                    known->second = sum_of(
                        known->second,
                        passing_over(seen(centroid(p) - sunk(p) * unit_normal(p)), seen(middle)));
                }
                over = sum_of(over, known->second);
            }
            for (const Index loop : over) links_[loop].push_back(dual);
        }
    }

    const ShellMesh& mesh_;
    std::vector<Bits> crossed_;  // by edge
    std::vector<Bits> links_;    // by loop of the tree
};

struct Candidate {
    double length = Box::infinity;
    std::vector<Index> vertices;
};

/// Keeps the shortest loop found so far in each homology class of tunnel loops or handle loops.
class LoopSearch {
public:
    LoopSearch(const ShellMesh& mesh, const Homology& homology)
        : mesh_(mesh), homology_(homology), nodes_(mesh.points.size()) {}

    /// Grows a shortest-path tree from the root out to `radius`, and considers each loop that a
    /// single edge closes in the tree. Returns the vertices within `near` of the root.
    std::vector<Index> grow(Index root, double radius, double near) {
        using Entry = std::pair<double, Index>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
        std::vector<Index> close;
        ++round_;
        nodes_[root] = {round_, false, 0, no_index, {}};
        for (open.emplace(0, root); !open.empty();) {
            const auto [away, v] = open.top();
            open.pop();
            Node& node = nodes_[v];
            if (std::exchange(node.settled, true)) continue;
            if (away <= near) close.push_back(v);
            if (node.arc != no_index)
                node.path =
                    sum_of(nodes_[mesh_.origins[node.arc]].path, homology_.crossed(node.arc));
            mesh_.for_each_arc_from(v, [&, away = away](Index arc) {
                Node& other = nodes_[mesh_.end_of(arc)];
                const double reached = away + mesh_.length(arc);
                if (other.round == round_ && other.settled) return offer(arc);
                if (reached > radius || (other.round == round_ && other.away <= reached)) return;
                other = {round_, false, reached, arc, {}};
                open.emplace(reached, mesh_.end_of(arc));
            });
        }
        return close;
    }

    /// The shortest independent loops of a kind, with their classes.
    std::vector<std::pair<Bits, Candidate>> basis(bool tunnels) const {
        std::vector<std::pair<Bits, Candidate>> all;
        for (const auto& [bits, known] : classes_) {
            if (tunnels ? known.is_tunnel : known.is_handle) all.emplace_back(bits, known.best);
        }
        std::ranges::stable_sort(all, {}, [](const auto& row) { return row.second.length; });
        Span span;
        std::erase_if(all, [&](const auto& row) {
            const bool depends = span.holds(row.first);
            span.add(row.first);
            return depends;
        });
        return all;
    }

private:
    struct Node {
        Index round = 0;
        bool settled = false;
        double away = 0;
        Index arc = no_index;  // the arc by which the vertex is reached
        Bits path;             // the class of the path from the root
    };

    struct LoopClass {
        bool is_tunnel = false;
        bool is_handle = false;
        Candidate best;
    };

    void offer(Index arc) {
        Index a = mesh_.origins[arc];
        Index b = mesh_.end_of(arc);
        if (homology_.crossed(arc).empty() && nodes_[a].path == nodes_[b].path) return;
        const Bits bits = sum_of(sum_of(nodes_[a].path, nodes_[b].path), homology_.crossed(arc));
        if (bits.empty()) return;
        const auto [at, is_new] = classes_.try_emplace(bits);
        LoopClass& known = at->second;
        if (is_new) {
            const Bits links = homology_.inner_links(bits);
            known = {links.empty(), links == bits, {}};
        }
        if (!known.is_tunnel && !known.is_handle) return;
        // The paths from a and b may join before they reach the root. Their shared part is left out
        // of the loop.
        double length = nodes_[a].away + nodes_[b].away + mesh_.length(arc);
        std::vector<Index> up;
        std::vector<Index> down;
        while (a != b) {
            const bool first = nodes_[a].away > nodes_[b].away || nodes_[b].arc == no_index;
            Index& end = first ? a : b;
            (first ? up : down).push_back(end);
            end = mesh_.origins[nodes_[end].arc];
        }
        length -= 2 * nodes_[a].away;
        if (length >= known.best.length) return;
        up.push_back(a);
        up.insert(up.end(), down.rbegin(), down.rend());
        known.best = {length, std::move(up)};
    }

    const ShellMesh& mesh_;
    const Homology& homology_;
    std::vector<Node> nodes_;
    Index round_ = 0;
    std::map<Bits, LoopClass> classes_;
};

}  // namespace

Vec3 EdgeLoop::centre() const {
    Box box;
    for (const Vec3& p : points) box.add(p);
    return box.centre();
}

std::size_t genus_of(const Surface& surface, const Regions& solid, const Shell& shell) {
    return ShellMesh(surface, solid, shell).genus();
}

ShellLoops find_loops(const Surface& surface, const Regions& solid, const Shell& shell,
                      const Progress& progress) {
    constexpr double first_radius = 4;  // in edges
    // Roots lie this share of the radius apart, so that each loop is found at nearly its shortest.
    constexpr double root_spacing = 1.0 / 8;
    constexpr std::size_t tightening_roots = 6;  // roots on each loop, to search for a shorter loop
    const ShellMesh mesh(surface, solid, shell);
    ShellLoops loops{mesh.genus(), {}, {}};
    if (loops.genus == 0) return loops;
    const Homology homology(mesh, progress);
    double all_edges = 0;
    for (Index arc = 0; arc < mesh.twins.size(); ++arc) all_edges += mesh.length(arc);

    // Every loop around a handle crosses a dual loop, so the roots are placed along the dual loops.
    // The radius doubles until there are `genus` loops of each kind, or a single root covers all
    // the dual loops.
    LoopSearch search(mesh, homology);
    for (double radius = first_radius * all_edges / static_cast<double>(mesh.twins.size());;
         radius *= 2) {
        std::vector<char> covered(mesh.points.size());
        std::size_t roots = 0;
        for (Index arc = 0; arc < mesh.twins.size(); ++arc) {
            if (homology.crossed(arc).empty() || covered[mesh.origins[arc]] != 0) continue;
            progress.check();
            for (const Index v : search.grow(mesh.origins[arc], radius, root_spacing * radius))
                covered[v] = 1;
            ++roots;
        }
        if (roots == 1 ||
            (search.basis(true).size() >= loops.genus && search.basis(false).size() >= loops.genus))
            break;
    }
    for (const bool tunnels : {true, false}) {
        for (const auto& [bits, loop] : search.basis(tunnels)) {
            progress.check();
            for (std::size_t i = 0; i < tightening_roots; ++i) {
                // The radius is over half the loop's length, so that the paths in both directions
                // around the loop meet.
                constexpr double past_half = 0.6;
                search.grow(loop.vertices[i * loop.vertices.size() / tightening_roots],
                            past_half * loop.length, 0);
            }
        }
        for (const auto& [bits, loop] : search.basis(tunnels)) {
            EdgeLoop& found = (tunnels ? loops.tunnels : loops.handles).emplace_back();
            found.length = loop.length;
            for (const Index v : loop.vertices) found.points.push_back(mesh.points[v]);
        }
    }
    return loops;
}

}  // namespace tomomesh::modelling
