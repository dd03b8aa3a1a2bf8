#include "tomomesh/support/checks.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace tomomesh::testing {
namespace {

double determinant(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) {
    return dot(cross(b - a, c - a), d - a);
}

bool pierces(const TriangleList& list, std::size_t i, std::size_t j) {
    const TrianglePoints t = list.points_of(j);
    const double noise = 1e-9 * std::pow(norm(cross(t[1] - t[0], t[2] - t[0])), 1.5);
    for (std::size_t k = 0; k < 3; ++k) {
        const std::uint32_t from = list.triangles[i][k];
        const std::uint32_t to = list.triangles[i][(k + 1) % 3];
        if (std::ranges::count(list.triangles[j], from) +
                std::ranges::count(list.triangles[j], to) >
            0)
            continue;
        const Vec3& p = list.points[from];
        const Vec3& q = list.points[to];
        const double above = determinant(t[0], t[1], t[2], p);
        const double below = determinant(t[0], t[1], t[2], q);
        if (std::min(above, below) > -noise || std::max(above, below) < noise) continue;
        const auto [low, high] =
            std::minmax({determinant(p, q, t[0], t[1]), determinant(p, q, t[1], t[2]),
                         determinant(p, q, t[2], t[0])});
        if (low >= 0 || high <= 0) return true;
    }
    return false;
}

double distance_to(const Vec3& p, const TrianglePoints& t) {
    const Vec3 n = normalized(cross(t[1] - t[0], t[2] - t[0]));
    double to_sides = Box::infinity;
    bool over = true;
    for (std::size_t k = 0; k < 3; ++k) {
        const Vec3 side = t[(k + 1) % 3] - t[k];
        over = over && dot(cross(side, p - t[k]), n) > 0;
        to_sides = std::min(
            to_sides,
            distance(p, t[k] + std::clamp(dot(p - t[k], side) / dot(side, side), 0.0, 1.0) * side));
    }
    return over ? std::abs(dot(p - t[0], n)) : to_sides;
}

template <class Indices>
Indices sorted(Indices indices) {
    std::ranges::sort(indices);
    return indices;
}

}  // namespace

std::size_t count_crossings(const TriangleList& list) {
    std::vector<std::pair<Box, std::size_t>> boxes;
    boxes.reserve(list.size());
    for (std::size_t i = 0; i < list.size(); ++i) boxes.emplace_back(bounds(list.points_of(i)), i);
    std::ranges::sort(boxes, {}, [](const auto& entry) { return entry.first.low.x; });
    std::size_t count = 0;
    for (auto a = boxes.begin(); a != boxes.end(); ++a) {
        for (auto b = a + 1; b != boxes.end() && b->first.low.x <= a->first.high.x; ++b) {
            if (a->first.overlaps(b->first) &&
                (pierces(list, a->second, b->second) || pierces(list, b->second, a->second)))
                ++count;
        }
    }
    return count;
}

std::map<MarkerId, int> euler_by_marker(const TriangleList& list) {
    std::set<std::tuple<MarkerId, std::uint32_t, std::uint32_t>> seen;
    std::map<MarkerId, int> euler;
    for (std::size_t i = 0; i < list.size(); ++i) {
        const MarkerId marker = list.walls[i].marker;
        const auto [a, b, c] = sorted(list.triangles[i]);
        ++euler[marker];
        for (const std::uint32_t v : {a, b, c})
            euler[marker] += seen.emplace(marker, v, v).second ? 1 : 0;
        for (const auto& [v, w] : {std::pair{a, b}, {a, c}, {b, c}})
            euler[marker] -= seen.emplace(marker, v, w).second ? 1 : 0;
    }
    return euler;
}

std::map<RegionId, double> enclosed_volumes(const TriangleList& list) {
    std::map<RegionId, double> volumes;
    std::map<std::tuple<RegionId, std::uint32_t, std::uint32_t>, int> boundary;
    for (std::size_t i = 0; i < list.size(); ++i) {
        const TrianglePoints p = list.points_of(i);
        for (const auto& [region, sign] :
             {std::pair{list.walls[i].back, 1}, {list.walls[i].front, -1}}) {
            volumes[region] += sign * determinant(list.points[0], p[0], p[1], p[2]) / 6;
            for (std::size_t k = 0; k < 3; ++k) {
                const std::uint32_t a = list.triangles[i][k];
                const std::uint32_t b = list.triangles[i][(k + 1) % 3];
                boundary[{region, std::min(a, b), std::max(a, b)}] += a < b ? sign : -sign;
            }
        }
    }
    EXPECT_EQ(std::ranges::count_if(boundary, [](const auto& edge) { return edge.second != 0; }), 0)
        << "open edges";
    volumes.erase(outside);
    return volumes;
}

double area_of(const TriangleList& list, MarkerId marker) {
    double sum = 0;
    for (std::size_t i = 0; i < list.size(); ++i)
        sum += list.walls[i].marker == marker ? area(list.points_of(i)) : 0;
    return sum;
}

double furthest_point(const TriangleList& from, const TriangleList& to) {
    double furthest = 0;
    for (const Vec3& p : from.points) {
        double nearest = Box::infinity;
        for (std::size_t i = 0; i < to.size(); ++i)
            nearest = std::min(nearest, distance_to(p, to.points_of(i)));
        furthest = std::max(furthest, nearest);
    }
    return furthest;
}

MeshFacts check_mesh(const VolumeMesh& volume) {
    const TetList list = flatten(volume);
    MeshFacts facts;
    std::map<TriangleIndices, std::vector<std::pair<RegionId, bool>>> faces;
    for (std::size_t i = 0; i < list.tets.size(); ++i) {
        const auto [a, b, c, d] = list.tets[i];
        const auto& p = list.points;
        const double size = determinant(p[a], p[b], p[c], p[d]) / 6;
        EXPECT_GT(size, 0);
        facts.volumes[list.regions[i]] += size;
        facts.largest_tet = std::max(facts.largest_tet, size);
        std::vector<Vec3> normals;
        for (const TriangleIndices& f :
             {TriangleIndices{b, c, d}, {a, d, c}, {a, b, d}, {a, c, b}}) {
            faces[sorted(f)].emplace_back(list.regions[i], is_odd_order(f));
            const Vec3 n = normalized(cross(p[f[1]] - p[f[0]], p[f[2]] - p[f[0]]));
            for (const Vec3& m : normals)
                facts.min_dihedral =
                    std::min(facts.min_dihedral, degrees(std::acos(std::min(1.0, -dot(n, m)))));
            normals.push_back(n);
        }
    }
    std::set<TriangleIndices> marked;
    for (const TriangleIndices& t : list.triangles) {
        EXPECT_TRUE(faces.contains(sorted(t)));
        marked.insert(sorted(t));
    }
    for (const auto& [face, sides] : faces) {
        EXPECT_TRUE(sides.size() == 1 || (sides.size() == 2 && sides[0].second != sides[1].second));
        EXPECT_TRUE(marked.contains(face) ||
                    (sides.size() == 2 && sides[0].first == sides[1].first));
    }
    EXPECT_EQ(count_crossings({list.points, list.triangles, {}}), 0U);
    return facts;
}

std::size_t count_of(const Report& report, const std::string& kind) {
    return static_cast<std::size_t>(std::ranges::count(report.findings, kind, &Finding::kind));
}

}  // namespace tomomesh::testing
