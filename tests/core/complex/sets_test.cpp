// Sets, maps and walks.
#include <gtest/gtest.h>

#include <map>
#include <random>

#include "shapes.hpp"
#include "tomomesh/complex/text.hpp"
#include "tomomesh/complex/topology.hpp"
#include "tomomesh/complex/visit.hpp"

namespace tomomesh::test {
namespace {

TEST(SimplexMap, AgreesWithAStandardMap) {
    constexpr Key count = 3000;
    const Mesh mesh = Mesh::from_simplices(count, Triangles{});
    std::mt19937 random(1);
    SimplexMap<4, int> map;
    for (const Key span :
         {Key{20}, Key{70}, count}) {  // short of hashing, at its start, and beyond
        std::map<Simplex<1>, int> model;
        map.clear();
        for (int step = 0; step < 10000; ++step) {
            const auto s = mesh.at_index<1>(random() % span);
            ASSERT_EQ(map.contains(s), model.contains(s));
            if (random() % 2 == 0) {
                ASSERT_EQ(map.insert(s, step), model.emplace(s, step).second);
            } else {
                ASSERT_EQ(map.erase(s), model.erase(s) == 1);
            }
        }
        std::map<Simplex<1>, int> listed;
        for (const auto s : map.simplices().level<1>()) listed[s] = *map.find(s);
        EXPECT_TRUE(listed == model);
        EXPECT_EQ(map.size(), model.size());
    }
}

class OnATetrahedron : public testing::Test {
protected:
    std::string text(const SimplexSet<4>& set) const { return to_string(mesh, set); }
    std::string text(const SimplexMap<4, int>& map) const {
        return to_string(mesh, map, [](int value) { return std::to_string(value); });
    }

    Mesh mesh;
    Simplex<4> solid = mesh.insert({0, 1, 2, 3});
    Simplex<1> vertex = mesh.find({0});
    Simplex<2> edge = mesh.find({0, 1});
};

TEST_F(OnATetrahedron, SetAlgebra) {
    SimplexSet<4> a(edge, vertex, mesh.root());
    const SimplexSet<4> b(solid, edge);
    EXPECT_EQ(text(a | b), "[{}, {0}, {0 1}, {0 1 2 3}]");
    EXPECT_EQ(text(a & b), "[{0 1}]");
    EXPECT_EQ(text(a - b), "[{}, {0}]");
    EXPECT_TRUE((a | b) == (b | a) && a != b && (a & b) != b);
    EXPECT_FALSE(a.insert(edge) || a.erase(solid));
    EXPECT_TRUE(a.erase(vertex));
    EXPECT_EQ(text(a &= b), "[{0 1}]");
    EXPECT_TRUE((a -= b).empty());
}

TEST_F(OnATetrahedron, MapAlgebra) {
    SimplexMap<4, int> a;
    SimplexMap<4, int> b;
    a[vertex] = 1;
    a[edge] += 2;
    b[edge] = 3;
    b[solid] = 4;
    EXPECT_EQ(text(a | b), "[{0}: 1, {0 1}: 2, {0 1 2 3}: 4]");
    EXPECT_EQ(text(a & b), "[{0 1}: 2]");
    EXPECT_EQ(text(a - b), "[{0}: 1]");
    EXPECT_TRUE((a | a) == a && (a & b) != (b & a) && a != b);
    EXPECT_EQ(a.find(solid), nullptr);
}

TEST_F(OnATetrahedron, ALevelOfATemporarySetOutlivesIt) {
    Key sum = 0;
    for (const auto v : link(mesh, edge).level<1>()) sum += mesh.key(v);
    EXPECT_EQ(sum, 5U);
}

TEST_F(OnATetrahedron, TheRootsStarIsEverything) {
    EXPECT_EQ(star(mesh, mesh.root()).size(), 16U);
}

TEST_F(OnATetrahedron, AVisitorStopsTheWalk) {
    SimplexSet<4> seen;
    visit_down(mesh, solid,
               ByLevel{[&](Simplex<3> s) { return mesh.name(s)[0] == 1; },
                       [&](Simplex<1> s) { seen.insert(s); }});
    EXPECT_EQ(text(seen), "[{1}, {2}, {3}]");
}

TEST_F(OnATetrahedron, EachRelationIsVisitedOnce) {
    Counts down(5);
    visit_relations_down(mesh, solid, [&](auto r) { ++down[r.level]; });
    EXPECT_EQ(down, (Counts{0, 4, 12, 12, 4}));
    Counts up(5);
    visit_relations_up(mesh, vertex, [&](auto r) {
        ++up[r.level];
        return r.level != 2 || mesh.name(r.coface).back() == 1;
    });
    EXPECT_EQ(up, (Counts{0, 0, 3, 2, 2}));
}

}  // namespace
}  // namespace tomomesh::test
