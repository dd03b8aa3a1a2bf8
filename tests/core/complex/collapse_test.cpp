#include "tomomesh/complex/collapse.hpp"

#include <gtest/gtest.h>

#include <map>

#include "shapes.hpp"
#include "tomomesh/complex/betti.hpp"
#include "tomomesh/complex/orientation.hpp"
#include "tomomesh/complex/text.hpp"
#include "tomomesh/complex/topology.hpp"

namespace tomomesh::test {
namespace {

using Table = std::map<std::string, std::string>;

/// The example of Lee et al. 2019.
Mesh example() {
    return mesh_of({{0, 1, 3}, {0, 3, 5}, {1, 3, 4}, {3, 4, 5}, {1, 2, 4}, {2, 4, 5}});
}

/// Collapses edge 34 to 6, and lists what landed on each new name; "-" marks a reversed triangle.
Table collapse_example(Mesh& mesh) {
    Table table;
    collapse(mesh, mesh.find({3, 4}), 6, [&](auto name, auto sources, const SimplexSet<4>& all) {
        std::string digits;
        for (const Key key : name) digits += std::to_string(key);
        const bool reversed = name.size() == 3 && sources[0].reversed;
        table[digits] = (reversed ? "-" : "") + to_string(mesh, all);
    });
    return table;
}

TEST(WorkedExample, SimplicesLandWhereThePaperSays) {
    Mesh mesh = example();
    const Table expected{{"6", "[{3}, {4}, {3 4}]"},
                         {"16", "[{1 3}, {1 4}, {1 3 4}]"},
                         {"56", "[{3 5}, {4 5}, {3 4 5}]"},
                         {"06", "[{0 3}]"},
                         {"26", "[{2 4}]"},
                         {"016", "[{0 1 3}]"},
                         {"056", "-[{0 3 5}]"},
                         {"126", "[{1 2 4}]"},
                         {"256", "-[{2 4 5}]"}};
    EXPECT_EQ(collapse_example(mesh), expected);
    EXPECT_EQ(to_string(mesh, skeleton(mesh, 2) - skeleton(mesh, 1)),
              "[{0 1 6}, {0 5 6}, {1 2 6}, {2 5 6}]");
    EXPECT_EQ(sizes(mesh), (Counts{5, 8, 4, 0}));
}

TEST(WorkedExample, LinksMeetInTheLinkOfTheEdge) {
    const Mesh mesh = example();
    const auto of_3 = link(mesh, mesh.find({3}));
    const auto of_4 = link(mesh, mesh.find({4}));
    EXPECT_EQ(to_string(mesh, of_3), "[{0}, {1}, {4}, {5}, {0 1}, {0 5}, {1 4}, {4 5}]");
    EXPECT_EQ(to_string(mesh, of_4), "[{1}, {2}, {3}, {5}, {1 2}, {1 3}, {2 5}, {3 5}]");
    EXPECT_EQ(to_string(mesh, link(mesh, mesh.find({3, 4}))), "[{1}, {5}]");
    EXPECT_TRUE((of_3 & of_4) == link(mesh, mesh.find({3, 4})));
    EXPECT_TRUE(link_condition(mesh, mesh.find({3, 4})));
}

TEST(WorkedExample, AMissingTriangleFailsTheConditionAndItsHoleCloses) {
    Mesh mesh = example();
    mesh.remove(mesh.find({1, 3, 4}));
    EXPECT_FALSE(link_condition(mesh, mesh.find({3, 4})));
    EXPECT_EQ(betti_numbers(mesh)[1], 1U);
    EXPECT_EQ(collapse_example(mesh).at("16"), "[{1 3}, {1 4}]");
    EXPECT_EQ(betti_numbers(mesh)[1], 0U);
}

TEST(Collapse, AFailureLeavesTheComplexUnchanged) {
    Mesh mesh = example();
    const std::string before = to_graphviz(mesh);
    const ByLevel merge{[](auto, Sources<1>) { return 7; },
                        [](auto, Sources<3>) -> int { throw std::runtime_error("refused"); }};
    EXPECT_THROW(collapse(mesh, mesh.find({3, 4}), 2, merge), std::invalid_argument);
    EXPECT_THROW(collapse(mesh, mesh.find({3, 4}), 6, merge), std::runtime_error);
    EXPECT_EQ(to_graphviz(mesh), before);
    EXPECT_EQ(mesh[mesh.find({3})], 0);
}

/// Stores an orientation in the data of level K.
template <std::size_t K>
void store_signs(Mesh& mesh) {
    const auto orientation = orient<K>(mesh);
    for (const auto s : mesh.all<K>()) mesh[s] = orientation.sign(s);
}

template <std::size_t K>
void collapse_with_signs(Mesh& mesh, Simplex<2> edge, Key key) {
    collapse(mesh, edge, key, [&](auto, Sources<K> from) {
        return from[0].reversed ? -mesh[from[0].simplex] : mesh[from[0].simplex];
    });
}

template <std::size_t K>
bool signs_agree(const Mesh& mesh) {
    for (const auto face : mesh.all<K - 1>()) {
        int sum = 0;
        for (const auto r : mesh.relations_up(face)) sum += r.sign() * mesh[r.coface];
        if (mesh.cofaces(face).count() == 2 && sum != 0) return false;
    }
    return true;
}

TEST(Collapse, MovesACrowdedVertex) {
    Mesh mesh = mesh_of(bipyramid(400));
    store_signs<3>(mesh);
    collapse_with_signs<3>(mesh, mesh.find({0, 200}), 200);
    EXPECT_EQ(sizes(mesh), (Counts{401, 1197, 798, 0}));
    EXPECT_EQ(mesh.cofaces(mesh.find({200})).count(), 400U);
    EXPECT_TRUE(signs_agree<3>(mesh));
}

/// Collapses edges for as long as the condition allows, and checks the manifold after each.
template <std::size_t K>
Counts shrink(Mesh mesh) {
    store_signs<K>(mesh);
    const auto betti = betti_numbers(mesh);
    for (std::size_t before = 0; std::exchange(before, mesh.size<1>()) != mesh.size<1>();) {
        for (const auto edge : mesh.all<2>()) {
            if (!link_condition(mesh, edge)) continue;
            collapse_with_signs<K>(mesh, edge, mesh.name(edge)[edge.index() % 2]);
            const auto orientation = orient<K>(mesh);
            EXPECT_EQ(betti_numbers(mesh), betti);
            EXPECT_TRUE(orientation.is_pseudo_manifold() && orientation.piece_count() == 1);
            EXPECT_TRUE(signs_agree<K>(mesh));
        }
    }
    return sizes(mesh);
}

TEST(LinkCondition, ShrinksManifoldsToTheirSmallestForms) {
    EXPECT_EQ(shrink<3>(mesh_of(grid(5, Seam::open, Seam::open))), (Counts{3, 3, 1, 0}));
    EXPECT_EQ(shrink<3>(mesh_of(bipyramid(20))), (Counts{4, 6, 4, 0}));
    EXPECT_EQ(shrink<4>(Mesh::from_simplices(27, block(2))), (Counts{4, 6, 4, 1}));
    // The irreducible tori have 7 to 10 vertices (Lawrencenko 1987).
    const std::size_t left = shrink<3>(mesh_of(grid(7, Seam::straight, Seam::straight)))[0];
    EXPECT_TRUE(left >= 7 && left <= 10) << left;
}

TEST(LinkCondition, RefusesToPinchARimOrAJunction) {
    const Mesh strip = mesh_of({{0, 1, 2}, {1, 2, 3}});
    EXPECT_FALSE(link_condition(strip, strip.find({1, 2})));
    EXPECT_TRUE(link_condition(strip, strip.find({0, 1})));

    // A sphere with a wall across its equator, 2345.
    Mesh cells = mesh_of(bipyramid(4));
    cells.insert({2, 3, 4});
    cells.insert({2, 4, 5});
    EXPECT_FALSE(link_condition(cells, cells.find({2, 4})));
    cells.remove(cells.find({2, 4}));
    for (Key i = 0; i < 4; ++i) cells.insert({6, 2 + i, 2 + (i + 1) % 4});
    EXPECT_TRUE(link_condition(cells, cells.find({2, 3})));
    EXPECT_TRUE(link_condition(cells, cells.find({2, 6})));
}

TEST(LinkCondition, RespectsTheCallersBorders) {
    const Mesh mesh = example();
    const Simplex<2> edge = mesh.find({3, 4});
    const auto allowed_with = [&](const SimplexSet<4>& borders) {
        return link_condition(mesh, edge, [&](auto s) { return borders.contains(s); });
    };
    EXPECT_TRUE(allowed_with(SimplexSet<4>(mesh.find({3}))));
    EXPECT_FALSE(allowed_with(SimplexSet<4>(mesh.find({3}), mesh.find({4}))));
    EXPECT_TRUE(allowed_with(SimplexSet<4>(mesh.find({0, 3}), edge, mesh.find({2, 4}))));
    EXPECT_FALSE(allowed_with(
        SimplexSet<4>(mesh.find({0, 3}), mesh.find({1, 3}), mesh.find({2, 4}), mesh.find({4, 5}))));
}

}  // namespace
}  // namespace tomomesh::test
