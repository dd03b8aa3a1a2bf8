#include "tomomesh/complex/betti.hpp"
#include "tomomesh/complex/collapse.hpp"
#include "tomomesh/complex/topology.hpp"
#include "workload.hpp"

namespace tomomesh::bench {
namespace {

struct Traits {
    using Key = std::uint32_t;
    using NodeData = Levels<void, Point, void, void>;
};
using Mesh = Complex<Traits>;

}  // namespace

Results run_tomomesh(const Workload& workload) {
    Mesh mesh;
    Results results = measure_build(workload, [&] {
        mesh = Mesh::from_simplices(workload.points.size(), workload.triangles);
        for (const auto v : mesh.all<1>()) mesh[v] = workload.points[v.index()];
        return mesh.size<3>();
    });
    results.neighbours = timed(workload.points.size(), [&] {
        std::uint64_t sum = 0;
        for (const auto v : mesh.all<1>()) {
            for (const auto neighbour : mesh.cover_vertices(v)) sum += neighbour.index();
        }
        return sum;
    });
    results.lookup = timed(workload.lookups.size(), [&] {
        std::size_t found = 0;
        for (const Triangle& name : workload.lookups) found += static_cast<bool>(mesh.find(name));
        return found;
    });
    results.star = timed(workload.centres.size(), [&] {
        std::size_t members = 0;
        for (const std::uint32_t key : workload.centres) {
            members += star(mesh, mesh.find({key})).size();
        }
        return static_cast<double>(members) / static_cast<double>(workload.centres.size());
    });
    results.betti = timed(workload.triangles.size(), [&] {
        return betti_numbers(mesh) == std::array<std::size_t, 3>{1, 2, 1} ? mesh.size<3>() : 0;
    });
    measure_collapses(workload, mesh, results, [](Mesh& copy, const Edge& name) {
        const Simplex<2> edge = copy.find(name);
        if (!link_condition(copy, edge)) return false;
        collapse(copy, edge, name[1]);
        return true;
    });
    return results;
}

OneByOne run_one_by_one(const std::vector<Triangle>& triangles) {
    Mesh mesh;
    OneByOne result;
    malloc_trim(0);
    result.insert = timed(triangles.size(), [&] {
        for (const Triangle& name : triangles) mesh.insert(name);
        return mesh.size<3>() == triangles.size();
    });
    result.remove = timed(triangles.size(), [&] {
        for (const auto edge : mesh.all<2>()) mesh.remove(edge);
        return mesh.size<3>() == 0;
    });
    return result;
}

}  // namespace tomomesh::bench
