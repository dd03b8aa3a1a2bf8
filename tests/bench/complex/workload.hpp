// The inputs that every contender gets, and how its work is measured.
#pragma once

#include <malloc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <ctime>
#include <vector>

namespace tomomesh::bench {

using Point = std::array<double, 3>;
using Edge = std::array<std::uint32_t, 2>;
using Triangle = std::array<std::uint32_t, 3>;

struct Workload {
    std::vector<Point> points;
    std::vector<Triangle> triangles;     // consistently oriented
    std::vector<Edge> collapses;         // in random order; no two share a vertex
    std::vector<Triangle> lookups;       // in random order
    std::vector<std::uint32_t> centres;  // of stars
};

Workload torus(std::uint32_t rows, std::uint32_t columns);

/// A disc of triangles that all have vertex 0.
std::vector<Triangle> cone(std::uint32_t triangles);

/// A cost, and a sum over the results by which contenders are shown to have done the same work.
struct Sample {
    double cost = 0;
    double check = 0;
};

/// Each cost is for one item: a triangle, a vertex, a collapse, a look-up or a star.
struct Results {
    Sample bytes, build, neighbours, collapse, sweep, lookup, star, betti;
};

/// The processor time of `work`, which returns the check, for each of `count` items.
template <class Work>
Sample timed(std::size_t count, Work work) {
    const std::clock_t start = std::clock();
    const auto check = static_cast<double>(work());
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    return {seconds / static_cast<double>(count), check};
}

/// Times `build`, which returns the number of triangles, and counts the heap memory that it keeps.
template <class Build>
Results measure_build(const Workload& workload, Build build) {
    const auto heap = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
    malloc_trim(0);  // so that everyone pays for fresh pages
    const double before = heap();
    Results results;
    results.build = timed(workload.triangles.size(), build);
    results.bytes = {(heap() - before) / static_cast<double>(workload.triangles.size()),
                     results.build.check};
    return results;
}

/// Times the workload's collapses on copies of `mesh`: in their random order, and in a sweep by
/// rising index. `try_collapse(mesh, edge)` returns whether the edge was allowed to go.
template <class Mesh, class TryCollapse>
void measure_collapses(const Workload& workload, const Mesh& mesh, Results& results,
                       TryCollapse try_collapse) {
    std::vector<Edge> edges = workload.collapses;
    for (Sample* sample : {&results.collapse, &results.sweep}) {
        Mesh copy = mesh;
        *sample = timed(edges.size(), [&] {
            std::size_t done = 0;
            for (const Edge& edge : edges) done += try_collapse(copy, edge);
            return done;
        });
        std::sort(edges.begin(), edges.end());
    }
}

Results run_tomomesh(const Workload& workload);
Results run_openmesh(const Workload& workload);
Results run_gudhi(const Workload& workload);

/// For each triangle: inserting them one by one, and removing their edges from the oldest on.
struct OneByOne {
    Sample insert, remove;
};
OneByOne run_one_by_one(const std::vector<Triangle>& triangles);

}  // namespace tomomesh::bench
