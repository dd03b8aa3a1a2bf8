#include "tomomesh/model/primitives.hpp"

#include <map>
#include <numbers>

namespace tomomesh {
namespace {

/// Builds a unit icosahedron, finding its faces as the triples of mutually adjacent corners.
TriangleList icosahedron(const Wall& wall) {
    TriangleList list;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (const double a : {-1.0, 1.0}) {
            for (const double b : {-std::numbers::phi, std::numbers::phi}) {
                Vec3 p;
                p[axis] = a;
                p[(axis + 1) % 3] = b;
                list.add_point(normalized(p));
            }
        }
    }
    const auto adjacent = [&](std::uint32_t i, std::uint32_t j) {
        return dot(list.points[i], list.points[j]) > 0;
    };
    for (std::uint32_t i = 0; i < 12; ++i) {
        for (std::uint32_t j = i + 1; j < 12; ++j) {
            for (std::uint32_t k = i + 1; k < 12; ++k) {
                constexpr double least_volume = 0.1;  // a face's triple product is 0.76
                const bool outwards =
                    dot(cross(list.points[i], list.points[j]), list.points[k]) > least_volume;
                if (outwards && adjacent(i, j) && adjacent(j, k) && adjacent(k, i))
                    list.add({i, j, k}, wall);
            }
        }
    }
    return list;
}

}  // namespace

TriangleList subdivided(const TriangleList& list) {
    TriangleList finer{list.points, {}, {}};
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> middles;
    const auto middle = [&](std::uint32_t a, std::uint32_t b) {
        const auto [place, is_new] = middles.try_emplace(std::minmax(a, b));
        if (is_new) place->second = finer.add_point(midpoint(list.points[a], list.points[b]));
        return place->second;
    };
    for (std::size_t i = 0; i < list.size(); ++i) {
        const auto& [a, b, c] = list.triangles[i];
        const TriangleIndices m{middle(a, b), middle(b, c), middle(c, a)};
        for (const TriangleIndices& t : {m, {a, m[0], m[2]}, {b, m[1], m[0]}, {c, m[2], m[1]}})
            finer.add(t, list.walls[i]);
    }
    return finer;
}

TriangleList make_sphere(const Vec3& centre, double radius, int subdivisions, RegionId region) {
    TriangleList list = icosahedron({outside, region});
    for (int level = 0; level < subdivisions; ++level) {
        const std::size_t old = list.points.size();
        list = subdivided(list);
        for (Vec3& p : std::span(list.points).subspan(old)) p = normalized(p);
    }
    for (Vec3& p : list.points) p = centre + radius * p;
    return list;
}

TriangleList make_ball(const Vec3& centre, double radius, int subdivisions) {
    TriangleList list = make_sphere({}, 1, subdivisions);
    double volume = 0;
    for (std::size_t i = 0; i < list.size(); ++i) {
        const TrianglePoints p = list.points_of(i);
        volume += signed_volume({Vec3{}, p[0], p[1], p[2]});
    }
    const double scale = radius * std::cbrt(4 * std::numbers::pi / 3 / volume);
    for (Vec3& p : list.points) p = centre + scale * p;
    return list;
}

TriangleList make_box(const Box& box, int cells, RegionId region) {
    TriangleList list;
    std::map<std::array<int, 3>, std::uint32_t> numbers;
    const auto point = [&](std::size_t side, int i, int j) {
        const std::size_t axis = side / 2;
        const bool high = side % 2 == 1;
        std::array<int, 3> node{};
        node[axis] = high ? cells : 0;
        node[(axis + 1) % 3] = high ? i : j;
        node[(axis + 2) % 3] = high ? j : i;
        const auto [place, is_new] = numbers.try_emplace(node);
        if (is_new) {
            Vec3 p;
            for (std::size_t k = 0; k < 3; ++k)
                p[k] = std::lerp(box.low[k], box.high[k], 1.0 * node[k] / cells);
            place->second = list.add_point(p);
        }
        return place->second;
    };
    for (std::size_t side = 0; side < 6; ++side) {
        for (int i = 0; i < cells; ++i) {
            for (int j = 0; j < cells; ++j) {
                list.add({point(side, i, j), point(side, i + 1, j), point(side, i + 1, j + 1)},
                         {outside, region});
                list.add({point(side, i, j), point(side, i + 1, j + 1), point(side, i, j + 1)},
                         {outside, region});
            }
        }
    }
    return list;
}

}  // namespace tomomesh
