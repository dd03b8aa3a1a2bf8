#include "tomomesh/modelling/solids.hpp"

#include "tomomesh/geometry/exact/delaunay.hpp"
#include "tomomesh/model/primitives.hpp"

namespace tomomesh::modelling {

TriangleList make_tube(const Vec3& from, const Vec3& to, double radius) {
    constexpr std::uint32_t around = 32;  // its sides then meet at 11 degrees, far from a crease
    constexpr double most_rings = 1000;   // a longer tube gets longer triangles
    constexpr std::array end_rings{0.3, 0.55, 0.8};  // their radii, as shares of the tube's
    constexpr double step = 2 * std::numbers::pi / around;
    const double outer = radius * std::sqrt(step / std::sin(step));
    const Vec3 u = perpendicular(normalized(to - from));
    const Vec3 v = cross(normalized(to - from), u);
    const auto rings = static_cast<int>(
        std::clamp(std::round(distance(from, to) / (step * radius)), 1.0, most_rings));

    std::vector<std::pair<Vec3, double>> circles;
    circles.reserve(2 * end_rings.size() + static_cast<std::size_t>(rings) + 1);
    for (const double share : end_rings) circles.emplace_back(from, share * outer);
    for (int i = 0; i < rings; ++i)
        circles.emplace_back(from + (1.0 * i / rings) * (to - from), outer);
    circles.emplace_back(to, outer);
    for (std::size_t i = end_rings.size(); i-- > 0;) circles.emplace_back(to, end_rings[i] * outer);

    const Wall wall{outside, 1};
    TriangleList list;
    for (const auto& [centre, size] : circles) {
        const auto first = static_cast<std::uint32_t>(list.points.size());
        for (std::uint32_t i = 0; i < around; ++i) {
            list.add_point(centre + size * (std::cos(step * i) * u + std::sin(step * i) * v));
            if (first == 0) continue;
            const std::uint32_t a = first + i;
            const std::uint32_t b = first + (i + 1) % around;
            list.add({a - around, b - around, b}, wall);
            list.add({a - around, b, a}, wall);
        }
    }
    const auto last = static_cast<std::uint32_t>(list.points.size()) - around;
    const std::uint32_t start = list.add_point(from);
    const std::uint32_t end = list.add_point(to);
    for (std::uint32_t i = 0; i < around; ++i) {
        list.add({start, (i + 1) % around, i}, wall);
        list.add({end, last + i, last + (i + 1) % around}, wall);
    }
    return list;
}

TriangleList make_block(const Vec3& centre, const Vec3& size) {
    constexpr int cells = 8;  // along an edge, as a generated cube has
    return make_box({centre - size / 2, centre + size / 2}, cells);
}

TriangleList make_hull(const std::vector<Vec3>& points, double radius, const Progress& progress) {
    const TriangleList ball = make_sphere({}, radius, 0);
    TriangleList list;
    for (const Vec3& centre : points) {
        for (const Vec3& p : ball.points) list.add_point(centre + p);
    }
    const Delaunay cells = delaunay(list.points, progress);
    for (std::size_t cell = 0; cell < cells.cells.size(); ++cell) {
        for (std::size_t i = 0; i < 4; ++i) {
            if (cells.neighbours[cell][i] == Delaunay::beyond_hull)
                list.add(cells.face(cell, i), {outside, 1});
        }
    }
    list.drop_unused_points();
    return list;
}

}  // namespace tomomesh::modelling
