#include "tomomesh/measure/distances.hpp"

#include <unordered_map>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/base/tabulate.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::measure {
namespace {

/// How often each normal is averaged with its neighbours. Three passes reach across a voxel step,
/// whose own normal may point anywhere.
constexpr int normal_smoothing_passes = 3;

/// Two normals whose cosine is below this lie on opposite sides of a crease, and are not averaged.
constexpr double crease_cosine = 0.5;

/// A vertex, one of the regions that touch it, and the normal that points into that region.
struct VertexSide {
    Vertex vertex;
    RegionId region = outside;
    Vec3 inwards;
};

/// The sides of vertex i run from `first[i]` to `first[i + 1]`.
struct VertexSides {
    std::vector<VertexSide> all;
    std::vector<std::size_t> first;
};

VertexSides sides_of(const Surface& surface, const WallSet& seen,
                     const std::set<RegionId>& regions) {
    VertexSides sides;
    sides.all =
        parallel_collect<VertexSide>(surface.index_bound<1>(), [&](std::size_t i, auto& found) {
            const Vertex v = surface.at_index<1>(i);
            if (!v) return;
            const auto own = std::ssize(found);
            surface.for_each_coface<3>(v, [&](Triangle t) {
                const Wall& wall = surface.wall(t);
                if (seen[t.index()] == 0 || wall.front == wall.back) return;
                for (const RegionId id : {wall.front, wall.back}) {
                    if (!regions.contains(id)) continue;
                    auto side = std::ranges::find(found.begin() + own, found.end(), id,
                                                  &VertexSide::region);
                    if (side == found.end()) side = found.insert(side, VertexSide{v, id, {}});
                    side->inwards += (id == wall.front ? 1 : -1) * area_normal(surface.points(t));
                }
            });
        });
    sides.first.resize(surface.index_bound<1>() + 1);
    for (VertexSide& side : sides.all) {
        side.inwards = normalized(side.inwards);
        ++sides.first[side.vertex.index() + 1];
    }
    for (std::size_t i = 1; i < sides.first.size(); ++i) sides.first[i] += sides.first[i - 1];
    return sides;
}

void smooth_normals(const Surface& surface, VertexSides& sides) {
    std::vector<VertexSide> next = sides.all;
    for (int pass = 0; pass < normal_smoothing_passes; ++pass) {
        parallel_for(next.size(), [&](std::size_t i) {
            const VertexSide& side = sides.all[i];
            Vec3 sum = side.inwards;
            for (const Vertex w : surface.cover_vertices(side.vertex)) {
                for (std::size_t k = sides.first[w.index()]; k < sides.first[w.index() + 1]; ++k) {
                    const VertexSide& other = sides.all[k];
                    if (other.region == side.region &&
                        dot(other.inwards, side.inwards) > crease_cosine)
                        sum += other.inwards;
                }
            }
            next[i].inwards = normalized(sum);
        });
        sides.all.swap(next);
    }
}

}  // namespace

std::vector<double> distances(const Surface& surface, const WallSet& from, const WallIndex& to,
                              const Progress& progress) {
    const std::vector<char> wanted = corners_in(surface, from);
    return tabulate<double>(wanted.size(), progress, [&](std::size_t i) {
        return wanted[i] != 0 ? to.distance_to(surface.position(surface.at_index<1>(i))) : NAN;
    });
}

std::vector<double> distances(const VolumeMesh& volume, const WallIndex& to,
                              const Progress& progress) {
    return tabulate<double>(volume.index_bound<1>(), progress, [&](std::size_t i) {
        const Vertex v = volume.at_index<1>(i);
        return v ? to.distance_to(volume.position(v)) : NAN;
    });
}

std::vector<double> thicknesses(const Surface& surface, const Legend& legend,
                                const std::set<RegionId>& regions, const Progress& progress) {
    const WallSet seen = seen_walls(surface, legend);
    VertexSides sides;
    std::optional<WallIndex> walls;
    parallel_invoke(
        [&] {
            sides = sides_of(surface, seen, regions);
            smooth_normals(surface, sides);
        },
        [&] {
            walls.emplace(surface, walls_where(surface, [&](const Wall& wall) {
                              return wall.front != wall.back &&
                                     (regions.contains(wall.front) || regions.contains(wall.back));
                          }));
        });
    const auto across = [&](const VertexSide& side) -> double {
        if (side.inwards == Vec3{}) return NAN;
        const auto leaves_region = [&](Triangle t) {
            const bool forwards = dot(area_normal(surface.points(t)), side.inwards) > 0;
            return (forwards ? surface.wall(t).back : surface.wall(t).front) == side.region &&
                   std::ranges::count(surface.vertices(t), side.vertex) == 0;
        };
        const auto hit = walls->cast(surface.position(side.vertex), side.inwards, leaves_region);
        return hit && seen[hit->triangle.index()] != 0 ? hit->distance : NAN;
    };
    return tabulate<double>(surface.index_bound<1>(), progress, [&](std::size_t i) {
        double least = NAN;
        for (std::size_t k = sides.first[i]; k < sides.first[i + 1]; ++k)
            least = std::fmin(least, across(sides.all[k]));
        return least;
    });
}

std::vector<ContactSite> contact_sites(const Surface& surface, const WallSet& from,
                                       const WallIndex& to, const std::vector<double>& gaps,
                                       double reach, const Progress& progress) {
    const std::vector<char> close = tabulate<char>(from.size(), progress, [&](std::size_t i) {
        if (from[i] == 0) return false;
        const Triangle t = surface.at_index<3>(i);
        const Vec3 centre = centroid(surface.points(t));
        // The gap is 1-Lipschitz in position, so the gap at a corner decides the test, except near
        // the border of a patch.
        for (const Vertex v : surface.vertices(t)) {
            if (std::abs(gaps[v.index()] - reach) > distance(surface.position(v), centre))
                return gaps[v.index()] < reach;
        }
        return to.nearest(centre, reach).has_value();
    });
    const auto is_close = [&](Triangle t) { return close[t.index()] != 0; };
    DisjointSets sets(close.size());
    for (const Edge e : surface.all<2>()) {
        Triangle first;
        for (const Triangle t : surface.cofaces(e)) {
            if (!is_close(t)) continue;
            if (!first) first = t;
            sets.join(first.index(), t.index());
        }
    }
    std::uint32_t count = 0;
    const std::vector<std::uint32_t> piece = sets.numbers(count);
    std::unordered_map<std::uint32_t, std::size_t> place_of;
    std::vector<ContactSite> sites;
    for (const Triangle t : surface.all<3>()) {
        if (!is_close(t)) continue;
        const auto [at, is_new] = place_of.try_emplace(piece[t.index()], sites.size());
        ContactSite& site = is_new ? sites.emplace_back() : sites[at->second];
        site.triangles.push_back(t);
        site.area += area(surface.points(t));
        for (const Vertex v : surface.vertices(t)) {
            if (gaps[v.index()] >= site.gap) continue;
            site.gap = gaps[v.index()];
            site.closest = surface.position(v);
        }
    }
    std::ranges::stable_sort(sites, std::greater<>(), &ContactSite::area);
    return sites;
}

}  // namespace tomomesh::measure
