#include "tomomesh/repair/weld.hpp"

#include <fmt/core.h>

#include <map>
#include <numeric>
#include <tuple>

#include "tomomesh/geometry/box_tree.hpp"

namespace tomomesh {
namespace {

std::vector<std::uint32_t> identity(std::size_t count) {
    std::vector<std::uint32_t> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0U);
    return numbers;
}

void renumber(TriangleList& list, const std::vector<std::uint32_t>& numbers) {
    for (TriangleIndices& t : list.triangles) {
        for (std::uint32_t& i : t) i = numbers[i];
    }
}

/// For each point on an edge that only one triangle has, that triangle's `back`; else `outside`.
std::vector<RegionId> rim_owners(const TriangleList& list) {
    const Surface surface(Surface::from_simplices<3>(list.points.size(), list.triangles));
    std::vector<char> on_rim(list.points.size());
    for (const Edge e : surface.all<2>()) {
        if (surface.cofaces(e).count() != 1) continue;
        for (const Vertex v : surface.vertices(e)) on_rim[v.index()] = 1;
    }
    std::vector<RegionId> owners(on_rim.size(), outside);
    for (std::size_t i = 0; i < list.size(); ++i) {
        for (const std::uint32_t point : list.triangles[i]) {
            if (on_rim[point] != 0) owners[point] = list.walls[i].back;
        }
    }
    return owners;
}

}  // namespace

void separate_objects(TriangleList& list) {
    std::vector<RegionId> owners(list.points.size(), outside);
    std::map<std::pair<std::uint32_t, RegionId>, std::uint32_t> copies;
    for (std::size_t i = 0; i < list.size(); ++i) {
        const RegionId object = list.walls[i].back;
        for (std::uint32_t& point : list.triangles[i]) {
            if (owners[point] == outside) owners[point] = object;
            if (owners[point] == object) continue;
            const auto [copy, is_new] = copies.try_emplace({point, object});
            if (is_new) copy->second = list.add_point(Vec3(list.points[point]));
            point = copy->second;
        }
    }
}

std::size_t weld_equal_points(TriangleList& list) {
    std::vector<std::uint32_t> order = identity(list.points.size());
    std::ranges::sort(order, {}, [&](std::uint32_t i) {
        return std::tuple(list.points[i].x, list.points[i].y, list.points[i].z, i);
    });
    std::vector<std::uint32_t> numbers = identity(order.size());
    std::size_t welded = 0;
    for (std::size_t k = 1; k < order.size(); ++k) {
        if (list.points[order[k]] != list.points[order[k - 1]]) continue;
        numbers[order[k]] = numbers[order[k - 1]];
        ++welded;
    }
    renumber(list, numbers);
    return welded;
}

Finding weld_rims(TriangleList& list, double reach, bool across_objects) {
    const std::vector<RegionId> owners = rim_owners(list);
    std::vector<Box> boxes(owners.size());
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        if (owners[i] != outside) boxes[i].add(list.points[i]);
    }
    const BoxTree tree(boxes);
    std::vector<std::uint32_t> numbers = identity(owners.size());
    Finding finding{.kind = "points_welded", .count = 0};
    for (std::uint32_t i = 0; i < owners.size(); ++i) {
        if (owners[i] == outside || numbers[i] != i) continue;
        tree.any(boxes[i].padded(reach), [&](std::uint32_t j) {
            const double away = distance(list.points[i], list.points[j]);
            if (j <= i || numbers[j] != j || away > reach ||
                (owners[i] != owners[j]) != across_objects)
                return false;
            numbers[j] = i;
            if (finding.count++ == 0 || away > finding.distance) {
                finding.position = list.points[i];
                finding.distance = away;
            }
            return false;
        });
    }
    renumber(list, numbers);
    std::vector<char> kept(list.size());
    for (std::size_t i = 0; i < kept.size(); ++i) {
        const auto& [a, b, c] = list.triangles[i];
        kept[i] = static_cast<char>(a != b && b != c && c != a);
    }
    list.keep(kept);
    finding.message = fmt::format("welded {} points{}", finding.count,
                                  across_objects ? " that join objects at their rims" : "");
    return finding;
}

}  // namespace tomomesh
