// What the complex asks of the heap, and what happens when the heap refuses.
#include <gtest/gtest.h>

#include <cstdlib>

#include "../shapes.hpp"
#include "tomomesh/complex/collapse.hpp"
#include "tomomesh/complex/text.hpp"

namespace {

long allocations = 0;
long refused = -1;  // the number of the allocation that fails

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
    void* memory = allocations++ == refused ? nullptr : std::malloc(size == 0 ? 1 : size);
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
    std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept {
    std::free(memory);
}

namespace tomomesh::test {
namespace {

static_assert(sizeof(Simplex<3>) == 4 && std::is_trivially_copyable_v<Simplex<3>>);

TEST(Allocation, SplittingAndCollapsingNeedNoneInTheSteadyState) {
    Mesh mesh = Mesh::from_simplices(64, block(3));
    const auto split_and_collapse = [&](std::size_t index) {
        const auto corners = mesh.vertices(mesh.at_index<4>(index));
        mesh.prune(mesh.find(corners));
        const Simplex<1> centre = mesh.add_vertex();
        for (std::size_t i = 0; i < 4; ++i) {
            auto part = corners;
            part[i] = centre;
            mesh.insert(part, 1);
        }
        const auto edge = mesh.find(std::array{centre, corners[index % 4]});
        ASSERT_TRUE(link_condition(mesh, edge));
        collapse(mesh, edge, mesh.key(corners[index % 4]), [](auto, auto) { return 2; });
    };
    split_and_collapse(0);
    const long before = allocations;
    for (std::size_t index = 0; index < mesh.index_bound<4>(); ++index) {
        if (mesh.at_index<4>(index)) split_and_collapse(index);
    }
    EXPECT_EQ(allocations, before);
    EXPECT_EQ(mesh.size<4>(), 162U);
}

/// Refuses each allocation of `edit` in turn, and returns how many there were.
long refuse_each(const Mesh& original, auto edit) {
    const std::string before = to_graphviz(original);
    for (long skipped = 0;; ++skipped) {
        Mesh mesh = original;
        refused = allocations + skipped;
        try {
            edit(mesh);
            refused = -1;
            return skipped;
        } catch (const std::bad_alloc&) {
            EXPECT_EQ(to_graphviz(mesh), before) << "allocation " << skipped;
        }
    }
}

TEST(Allocation, ARefusalLeavesTheComplexUnchanged) {
    const Mesh original = mesh_of(bipyramid(300));
    EXPECT_GT(refuse_each(original, [](Mesh& mesh) { mesh.insert({0, 2, 1000, 4000000}); }), 4);
    EXPECT_GT(refuse_each(original, [](Mesh& mesh) { collapse(mesh, mesh.find({0, 2}), 4000000); }),
              2);
}

}  // namespace
}  // namespace tomomesh::test
