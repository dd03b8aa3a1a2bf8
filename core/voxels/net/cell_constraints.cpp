#include "tomomesh/voxels/net/cell_constraints.hpp"

#include <numeric>
#include <utility>

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/trial_moves.hpp"

namespace tomomesh::voxels {
namespace {

/// Walls that come nearer than this, in voxels, would leave a gap too narrow to mesh well.
constexpr double least_gap = 0.2;

/// A vertex faces a triangle if it lies within about 37 degrees of its normal.
constexpr double facing_cosine = 0.8;

/// A vertex that moved further, in voxels, is near its limit and marks a rough part of the image.
constexpr double rough_displacement = 0.7;

/// A flag for each small cube of a net's image, held by rows so that empty ones cost nothing.
class CubeFlags {
public:
    CubeFlags(const Index3& size, int side)
        : side_(side),
          counts_{size[0] / side + 1, size[1] / side + 1, size[2] / side + 1},
          rows_(static_cast<std::size_t>(counts_[1]) * static_cast<std::size_t>(counts_[2])) {}

    /// Flags all cubes that hold a corner within `reach` of `corner` along each axis.
    void set(const Index3& corner, int reach) {
        const auto first = [&](std::size_t axis) {
            return std::max(corner[axis] - reach, 0) / side_;
        };
        const auto last = [&](std::size_t axis) {
            return std::min((corner[axis] + reach) / side_, counts_[axis] - 1);
        };
        for (int k = first(2); k <= last(2); ++k) {
            for (int j = first(1); j <= last(1); ++j) {
                std::vector<char>& row = rows_[row_number(j, k)];
                row.resize(static_cast<std::size_t>(counts_[0]));
                std::fill(row.begin() + first(0), row.begin() + last(0) + 1, 1);
            }
        }
    }

    bool at(const Index3& corner) const {
        const std::vector<char>& row = rows_[row_number(corner[1] / side_, corner[2] / side_)];
        return !row.empty() && row[static_cast<std::size_t>(corner[0] / side_)] != 0;
    }

private:
    std::size_t row_number(int j, int k) const {
        return static_cast<std::size_t>(j) +
               static_cast<std::size_t>(k) * static_cast<std::size_t>(counts_[1]);
    }

    int side_;
    Index3 counts_;
    std::vector<std::vector<char>> rows_;
};

Box quad_bounds(const Net& net, const Quad& quad) {
    Box box;
    for (const std::uint32_t v : quad.corners) box.add(net.points[v]);
    if (quad.split == QuadSplit::fan) box.add(fan_apex(net, quad));
    return box;
}

/// Keeps those listed quads that come near a quad with a chosen vertex.
template <class Chosen>
void keep_near(const Net& net, std::vector<std::size_t>& quads, const Chosen& chosen) {
    constexpr int cube_side = 4;  // in voxels
    constexpr int reach = 3;      // from a chosen vertex to the first corner of any quad near it
    CubeFlags cubes(net.size, cube_side);
    for (std::size_t v = 0; v < net.vertices.size(); ++v) {
        if (chosen(v)) cubes.set(net.vertices[v].corner, reach);
    }
    const auto is_in_cubes = [&](std::size_t q) {
        return cubes.at(net.vertices[net.quads[q].corners[0]].corner);
    };
    const auto is_chosen = [&](std::size_t q) {
        return std::ranges::any_of(net.quads[q].corners, chosen);
    };
    const BoxTree tree(parallel_collect<Box>(
        net.quads.size(),
        [&](std::size_t q, auto& found) {
            if (is_chosen(q)) found.push_back(quad_bounds(net, net.quads[q]).padded(least_gap));
        },
        Net::vertices_per_task));
    quads = parallel_collect<std::size_t>(quads.size(), [&](std::size_t i, auto& found) {
        const std::size_t q = quads[i];
        if (is_in_cubes(q) &&
            (is_chosen(q) || tree.any(quad_bounds(net, net.quads[q]), [](auto) { return true; })))
            found.push_back(q);
    });
}

/// Whether a point lies close over or under a triangle. A point beside the triangle is only a
/// neighbour in the same wall.
bool almost_touches(const Vec3& p, const TrianglePoints& triangle) {
    const Vec3 normal = area_normal(triangle);
    const double height = dot(p - triangle[0], normal);
    if (height * height >= least_gap * least_gap * squared_norm(normal)) return false;
    const double squared = squared_distance(p, triangle);
    return squared < least_gap * least_gap &&
           height * height > facing_cosine * facing_cosine * squared * squared_norm(normal);
}

/// The triangles of the quads that are tested in one round.
struct SuspectFacets {
    std::vector<Facet> facets;
    std::vector<const Quad*> quad_of;  // by facet
};

/// Only quads near both a changed and an unconstrained vertex can have a new defect.
SuspectFacets suspect_facets(const Net& net, const std::vector<char>& changed) {
    std::vector<std::size_t> quads(net.quads.size());
    std::iota(quads.begin(), quads.end(), 0);
    const auto is_loose = [&](std::size_t v) { return net.vertices[v].unconstrained; };
    const auto is_changed = [&](std::size_t v) { return changed[v] != 0; };
    // Searching near the rarer kind of vertex alone is quicker than searching near both kinds.
    std::size_t loose = 0;
    for (std::size_t v = 0; v < changed.size(); ++v) loose += is_loose(v) ? 1U : 0U;
    if (static_cast<std::size_t>(std::ranges::count(changed, 1)) < loose) {
        keep_near(net, quads, is_changed);
    } else {
        keep_near(net, quads, is_loose);
    }
    SuspectFacets suspects;
    suspects.facets.reserve(2 * quads.size());
    auto next_apex = static_cast<std::uint32_t>(net.points.size());
    for (const std::size_t q : quads) {
        const Quad& quad = net.quads[q];
        const Vec3 apex = fan_apex(net, quad);
        for_each_triangle(quad, next_apex++, [&](const TriangleIndices& t) {
            suspects.facets.push_back({t, {apex, net.points[t[1]], net.points[t[2]]}});
            suspects.quad_of.push_back(&quad);
        });
    }
    return suspects;
}

/// The vertices of the suspect quads that cross, almost touch, or have no good split.
std::vector<std::uint32_t> defective_vertices(const Net& net, const SuspectFacets& suspects,
                                              const std::vector<std::uint32_t>& crossing,
                                              const BoxTree& tree) {
    const auto add_corners = [&](std::size_t t, std::vector<std::uint32_t>& found) {
        std::ranges::copy(suspects.quad_of[t]->corners, std::back_inserter(found));
    };
    auto defective = parallel_collect<std::uint32_t>(
        net.points.size(),
        [&](std::size_t i, auto& found) {
            const auto v = static_cast<std::uint32_t>(i);
            if (!net.vertices[v].unconstrained) return;
            tree.any(Box{net.points[v], net.points[v]}.padded(least_gap), [&](std::uint32_t t) {
                const Facet& facet = suspects.facets[t];
                if (facet.has(v) || !almost_touches(net.points[v], facet.points)) return false;
                add_corners(t, found);
                found.push_back(v);
                return false;
            });
        },
        Net::vertices_per_task);
    for (const std::uint32_t t : crossing) add_corners(t, defective);
    for (std::size_t t = 0; t < suspects.facets.size(); ++t) {
        if (suspects.quad_of[t]->split == QuadSplit::fan) add_corners(t, defective);
    }
    return defective;
}

}  // namespace

void constrain_smooth_parts(Net& net, const std::vector<Relabelled>& changes) {
    std::vector<char> relabelled(net.points.size());
    for (const Relabelled& change : changes) {
        for (unsigned n = 0; n < 8; ++n) {
            if (const auto v = net.find(corner_of(change.voxel, n))) relabelled[*v] = 1;
        }
    }
    constexpr int cube_side = 3;  // in voxels; larger cubes leave more vertices to test
    CubeFlags rough(net.size, cube_side);
    for (std::size_t v = 0; v < relabelled.size(); ++v) {
        if (relabelled[v] != 0 || net.displacement(v) > rough_displacement)
            rough.set(net.vertices[v].corner, 0);
    }
    const auto constrain = [&](std::size_t v) {
        const bool needs_room = relabelled[v] != 0 || net.displacement(v) > Net::constrained_reach;
        net.vertices[v].unconstrained =
            needs_room && !net.vertices[v].is_by_seam && rough.at(net.vertices[v].corner);
    };
    parallel_for(relabelled.size(), constrain, Net::vertices_per_task);
    confine(net);
}

void CrossingChecker::constrain_defects(Net& net, const Grid& grid, Progress& progress) {
    std::vector<char> changed(net.points.size(), static_cast<char>(checked_.empty()));
    SuspectFacets suspects;
    const auto begin_round = [&]() -> std::size_t {
        suspects = {};
        for (std::size_t v = 0; v < checked_.size(); ++v) {
            if (net.points[v] != checked_[v]) changed[v] = 1;
        }
        if (std::ranges::count(changed, 1) == 0) return 0;
        choose_splits(net, grid, changed);
        suspects = suspect_facets(net, changed);
        checked_ = net.points;
        std::ranges::fill(changed, 0);
        return suspects.facets.size();
    };
    // Two quads whose vertices are all constrained cannot cross.
    const auto may_cross = [&](std::uint32_t t) {
        return std::ranges::any_of(suspects.quad_of[t]->corners,
                                   [&](std::uint32_t v) { return net.vertices[v].unconstrained; });
    };
    const auto constrain = [&](const std::vector<std::uint32_t>& crossing, const BoxTree& tree) {
        bool has_constrained = false;
        for (const std::uint32_t v : defective_vertices(net, suspects, crossing, tree)) {
            if (!std::exchange(net.vertices[v].unconstrained, false)) continue;
            changed[v] = 1;
            has_constrained = true;
        }
        if (has_constrained) confine(net);
        return has_constrained;
    };
    undo_offenders({.begin_round = begin_round,
                    .facet = [&](std::uint32_t t) { return suspects.facets[t]; },
                    .may_cross = may_cross,
                    .undo = constrain},
                   progress);
}

}  // namespace tomomesh::voxels
