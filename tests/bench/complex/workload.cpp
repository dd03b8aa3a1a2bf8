#include "workload.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace tomomesh::bench {
namespace {

void add_queries(Workload& workload) {
    const std::size_t collapses = workload.triangles.size() / 10;
    constexpr std::size_t lookups = 1'000'000;
    constexpr std::size_t stars = 100'000;
    std::mt19937 random(1);
    const auto any = [&] { return workload.triangles[random() % workload.triangles.size()]; };
    std::vector<bool> used(workload.points.size());
    while (workload.collapses.size() < collapses) {
        Triangle t = any();
        std::shuffle(t.begin(), t.end(), random);
        if (used[t[0]] || used[t[1]]) continue;
        used[t[0]] = used[t[1]] = true;
        workload.collapses.push_back({t[0], t[1]});
    }
    while (workload.lookups.size() < lookups) workload.lookups.push_back(any());
    while (workload.centres.size() < stars) workload.centres.push_back(any()[0]);
}

}  // namespace

Workload torus(std::uint32_t rows, std::uint32_t columns) {
    Workload workload;
    const auto at = [&](std::uint32_t i, std::uint32_t j) {
        return i % rows * columns + j % columns;
    };
    for (std::uint32_t i = 0; i < rows; ++i) {
        for (std::uint32_t j = 0; j < columns; ++j) {
            const double u = 2 * std::numbers::pi * i / rows;
            const double v = 2 * std::numbers::pi * j / columns;
            const double radius = 2 + std::cos(v);
            workload.points.push_back({radius * std::cos(u), radius * std::sin(u), std::sin(v)});
            workload.triangles.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
            workload.triangles.push_back({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
        }
    }
    add_queries(workload);
    return workload;
}

std::vector<Triangle> cone(std::uint32_t triangles) {
    std::vector<Triangle> result(triangles);
    for (std::uint32_t i = 0; i < triangles; ++i) result[i] = {0, 1 + i, 1 + (i + 1) % triangles};
    return result;
}

}  // namespace tomomesh::bench
