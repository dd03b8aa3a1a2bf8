#include <gudhi/Simplex_tree.h>

#include "workload.hpp"

namespace tomomesh::bench {
namespace {

/// The leanest tree, with the constant-time look-up of vertices.
struct Options : Gudhi::Simplex_tree_options_fast_persistence {
    static constexpr bool store_key = false;
    static constexpr bool store_filtration = false;
};

std::array<int, 3> as_ints(const Triangle& t) {
    return {static_cast<int>(t[0]), static_cast<int>(t[1]), static_cast<int>(t[2])};
}

}  // namespace

Results run_gudhi(const Workload& workload) {
    Gudhi::Simplex_tree<Options> tree;
    Results results = measure_build(workload, [&] {
        for (int v = 0; v < static_cast<int>(workload.points.size()); ++v) tree.insert_simplex({v});
        for (const Triangle& t : workload.triangles) tree.insert_simplex_and_subfaces(as_ints(t));
        return workload.triangles.size();
    });
    results.lookup = timed(workload.lookups.size(), [&] {
        std::size_t found = 0;
        for (const Triangle& t : workload.lookups)
            found += tree.find(as_ints(t)) != tree.null_simplex();
        return found;
    });
    constexpr std::size_t stars = 5;  // each one walks the tree
    results.star = timed(stars, [&] {
        std::size_t members = 0;
        for (std::size_t i = 0; i < stars; ++i) {
            members +=
                tree.star_simplex_range(tree.find({static_cast<int>(workload.centres[i])})).size();
        }
        return static_cast<double>(members) / stars;
    });
    return results;
}

}  // namespace tomomesh::bench
