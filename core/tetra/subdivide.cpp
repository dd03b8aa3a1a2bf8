#include "tomomesh/tetra/subdivide.hpp"

#include <fmt/core.h>

#include <bit>
#include <numeric>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/tetra/improving/workspace.hpp"
#include "tomomesh/tetra/tet_memory.hpp"

namespace tomomesh::tetra {
namespace {

/// A bit for each of the `corner_pairs` that lies in the face without corner 0, 1, 2 or 3.
constexpr std::array<unsigned, 4> face_edge_bits{0b111000, 0b100110, 0b010101, 0b001011};
constexpr unsigned all_edge_bits = 0b111111;

/// The sine of 20 degrees. Where the shortest diagonal would leave a smaller dihedral angle, the
/// best of the three diagonals is taken. One of the three always repeats the shapes of the level
/// before (Bey 1995), so the angles do not fall further.
constexpr double least_sine_by_shortest = 0.342;

/// Numbers the edges of a mesh by their lower end, and then by their higher one.
class EdgeNumbers {
public:
    explicit EdgeNumbers(const TetList& list) : starts_(list.points.size() + 1) {
        for (const TetIndices& tet : list.tets) {
            for (const auto& [i, j] : corner_pairs) ++starts_[std::min(tet[i], tet[j])];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        higher_.resize(starts_.back());
        for (const TetIndices& tet : list.tets) {
            for (const auto& [i, j] : corner_pairs)
                higher_[--starts_[std::min(tet[i], tet[j])]] = std::max(tet[i], tet[j]);
        }
        auto kept = higher_.begin();
        for (std::size_t v = 0; v + 1 < starts_.size(); ++v) {
            const auto own = at(v);
            std::ranges::sort(own);
            starts_[v] = static_cast<std::size_t>(kept - higher_.begin());
            kept = std::ranges::unique_copy(own, kept).out;
        }
        higher_.erase(kept, higher_.end());
        starts_.back() = higher_.size();
    }

    std::size_t size() const { return higher_.size(); }

    std::size_t of(std::uint32_t a, std::uint32_t b) const {
        std::size_t edge = starts_[std::min(a, b)];
        while (higher_[edge] != std::max(a, b)) ++edge;
        return edge;
    }

    /// Calls `visit(edge, ends)` for each edge, in order.
    template <class Visit>
    void for_each(const Visit& visit) const {
        for (std::uint32_t v = 0; v + 1 < starts_.size(); ++v) {
            for (std::size_t edge = starts_[v]; edge < starts_[v + 1]; ++edge)
                visit(edge, EdgeEnds{v, higher_[edge]});
        }
    }

private:
    std::span<std::uint32_t> at(std::size_t v) {
        return std::span(higher_).subspan(starts_[v], starts_[v + 1] - starts_[v]);
    }

    std::vector<std::size_t> starts_;
    std::vector<std::uint32_t> higher_;
};

/// The least set of edges that holds the given edges and forms a pattern: one edge, two opposite
/// edges, the three of a face, or all six.
unsigned closed_pattern(unsigned bits) {
    for (const unsigned face : face_edge_bits) {
        if (std::popcount(bits & face) > 1) return (bits & ~face) == 0 ? face : all_edge_bits;
    }
    return bits;
}

class Subdivider {
public:
    Subdivider(const TetList& list, Progress& progress)
        : list_(list), progress_(progress), edges_(list), middles_(edges_.size(), none) {}

    Subdivision run(const std::optional<std::vector<EdgeEnds>>& chosen) {
        std::vector<char> is_halved(edges_.size(), chosen ? 0 : 1);
        for (const auto& [a, b] : chosen.value_or(std::vector<EdgeEnds>{}))
            is_halved[edges_.of(a, b)] = 1;
        // An edge that is added for one tetrahedron may break the pattern of its neighbours.
        bool has_added = chosen.has_value();
        while (has_added) has_added = close_patterns(is_halved);
        fine_.list.points = list_.points;
        edges_.for_each([&](std::size_t edge, const EdgeEnds& ends) {
            if (is_halved[edge] == 0) return;
            middles_[edge] = static_cast<std::uint32_t>(fine_.list.points.size());
            fine_.list.points.push_back(midpoint(list_.points[ends[0]], list_.points[ends[1]]));
            fine_.halved.push_back(ends);
        });
        constexpr std::size_t tets_per_update = 65536;
        for (std::size_t t = 0; t < list_.tets.size(); ++t) {
            if (t % tets_per_update == 0)
                progress_.update(static_cast<double>(t) / static_cast<double>(list_.tets.size()));
            split(list_.tets[t]);
            fine_.list.regions.resize(fine_.list.tets.size(), list_.regions[t]);
            fine_.list.parents.resize(fine_.list.tets.size(), static_cast<std::uint32_t>(t));
        }
        for (std::size_t t = 0; t < list_.triangles.size(); ++t) {
            split_triangle(list_.triangles[t], [&](const TriangleIndices& part) {
                fine_.list.triangles.push_back(part);
            });
            fine_.list.markers.resize(fine_.list.triangles.size(), list_.markers[t]);
        }
        return std::move(fine_);
    }

private:
    /// Marks the further edges that each tetrahedron needs to form a pattern. Returns whether any
    /// edge was added.
    bool close_patterns(std::vector<char>& is_halved) const {
        progress_.check();
        bool has_added = false;
        for (const TetIndices& tet : list_.tets) {
            std::array<std::size_t, 6> own{};
            unsigned bits = 0;
            for (std::size_t e = 0; e < 6; ++e) {
                own[e] = edges_.of(tet[corner_pairs[e][0]], tet[corner_pairs[e][1]]);
                bits |= is_halved[own[e]] != 0 ? 1U << e : 0;
            }
            const unsigned closed = closed_pattern(bits);
            has_added = has_added || closed != bits;
            for (std::size_t e = 0; e < 6; ++e)
                is_halved[own[e]] = static_cast<char>(closed >> e & 1U);
        }
        return has_added;
    }

    /// The new point in the middle of an edge, or `none` if the edge stays whole or is itself new.
    std::uint32_t middle(std::uint32_t a, std::uint32_t b) const {
        return std::max(a, b) < list_.points.size() ? middles_[edges_.of(a, b)] : none;
    }

    /// Splits a triangle into one, two or four, which keep its orientation.
    template <class Add>
    void split_triangle(const TriangleIndices& t, const Add& add) const {
        const TriangleIndices m{middle(t[0], t[1]), middle(t[1], t[2]), middle(t[2], t[0])};
        const auto whole = std::ranges::count(m, none);
        if (whole == 3) add(t);
        if (whole == 0) add(m);
        for (std::size_t k = 0; k < 3; ++k) {
            if (m[k] == none) continue;
            add({t[k], m[k], whole == 0 ? m[(k + 2) % 3] : t[(k + 2) % 3]});
            if (whole != 0) add({m[k], t[(k + 1) % 3], t[(k + 2) % 3]});
        }
    }

    void split(const TetIndices& tet) {
        std::array<std::uint32_t, 6> m{};
        unsigned bits = 0;
        for (std::size_t e = 0; e < 6; ++e) {
            m[e] = middle(tet[corner_pairs[e][0]], tet[corner_pairs[e][1]]);
            bits |= m[e] != none ? 1U << e : 0;
        }
        if (bits == 0) return fine_.list.tets.push_back(tet);
        if (bits == all_edge_bits) return split_into_eight(tet, m);
        if (const auto* face = std::ranges::find(face_edge_bits, bits);
            face != face_edge_bits.end()) {
            const std::uint32_t apex = tet[static_cast<std::size_t>(face - face_edge_bits.begin())];
            return split_triangle(base_under(tet, apex), [&](const TriangleIndices& base) {
                fine_.list.tets.push_back({base[0], base[1], base[2], apex});
            });
        }
        const auto first = static_cast<std::size_t>(std::countr_zero(bits));
        for (const std::size_t end : corner_pairs[first]) {
            TetIndices half = tet;
            half[end] = m[first];
            split(half);
        }
    }

    void split_into_eight(const TetIndices& tet, const std::array<std::uint32_t, 6>& m) {
        std::vector<TetIndices>& tets = fine_.list.tets;
        tets.insert(tets.end(), {{tet[0], m[0], m[1], m[2]},
                                 {m[0], tet[1], m[3], m[4]},
                                 {m[1], m[3], tet[2], m[5]},
                                 {m[2], m[4], m[5], tet[3]}});
        // The middles of edges e and 5 - e are the ends of a diagonal. These are the other four
        // middles, in order round that diagonal.
        constexpr std::array<std::array<std::size_t, 4>, 3> rings{
            {{1, 2, 4, 3}, {2, 0, 3, 5}, {0, 1, 5, 4}}};
        const std::vector<Vec3>& points = fine_.list.points;
        const auto round = [&](std::size_t e, std::size_t k) {
            return TetIndices{m[e], m[5 - e], m[rings[e][k]], m[rings[e][(k + 1) % 4]]};
        };
        const auto quality = [&](std::size_t e) {
            double least = 1;
            for (std::size_t k = 0; k < 4; ++k) {
                const auto [a, b, c, d] = round(e, k);
                least = std::min(least,
                                 least_dihedral_sine({points[a], points[b], points[c], points[d]}));
            }
            return least;
        };
        std::size_t e = std::ranges::min({0U, 1U, 2U}, {}, [&](std::size_t k) {
            return squared_norm(points[m[k]] - points[m[5 - k]]);
        });
        if (quality(e) < least_sine_by_shortest) e = std::ranges::max({0U, 1U, 2U}, {}, quality);
        for (std::size_t k = 0; k < 4; ++k) tets.push_back(round(e, k));
    }

    const TetList& list_;
    Progress& progress_;
    EdgeNumbers edges_;
    std::vector<std::uint32_t> middles_;
    Subdivision fine_;
};

}  // namespace

Subdivision subdivide(const TetList& list, const std::optional<std::vector<EdgeEnds>>& edges,
                      Progress& progress) {
    constexpr double children = 8;
    const auto split =
        static_cast<double>(std::min(list.tets.size(), edges ? edges->size() : SIZE_MAX));
    const double tets = static_cast<double>(list.tets.size()) + (children - 1) * split;
    require_memory(bytes_per_tet * tets, fmt::format("a mesh of {:.2g} tetrahedra", tets),
                   "Refine only a part, with --where.");
    return Subdivider(list, progress).run(edges);
}

std::size_t move_new_points(Subdivision& fine, const std::vector<Vec3>& places) {
    constexpr double least_volume_share = 0.1;
    TetList& list = fine.list;
    const std::vector<Vec3> straight = list.points;
    std::ranges::copy(places, list.points.end() - std::ssize(places));
    std::size_t held = 0;
    // Putting a point back may flatten another tetrahedron, so passes repeat until none is put
    // back.
    std::size_t held_before = SIZE_MAX;
    while (held != held_before) {
        held_before = held;
        for (std::size_t t = 0; t < list.tets.size(); ++t) {
            const auto& [a, b, c, d] = list.tets[t];
            if (signed_volume(list.points_of(t)) >=
                least_volume_share *
                    signed_volume({straight[a], straight[b], straight[c], straight[d]}))
                continue;
            for (const std::uint32_t v : list.tets[t])
                held += std::exchange(list.points[v], straight[v]) != straight[v] ? 1U : 0U;
        }
    }
    return held;
}

}  // namespace tomomesh::tetra
