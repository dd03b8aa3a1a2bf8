// Betti numbers, orientation and tangents, on spaces where they are known.
#include <gtest/gtest.h>

#include <random>

#include "model/model.hpp"
#include "shapes.hpp"
#include "tomomesh/complex/betti.hpp"
#include "tomomesh/complex/orientation.hpp"
#include "tomomesh/complex/tangent.hpp"

namespace tomomesh::test {
namespace {

template <std::size_t K, class Traits>
std::string describe(const Complex<Traits>& complex) {
    std::string text;
    for (const std::size_t number : betti_numbers(complex)) text += std::to_string(number) + " ";
    const auto found = orient<K>(complex);
    return text + (found.is_orientable() ? "orientable, " : "one-sided, ") +
           (found.is_pseudo_manifold() ? "pseudo-manifold, " : "branching, ") +
           (found.has_boundary() ? "bounded, " : "closed, ") + "pieces " +
           std::to_string(found.piece_count());
}

TEST(KnownSpaces, Sphere) {
    EXPECT_EQ(describe<3>(mesh_of(bipyramid(5))),
              "1 0 1 0 orientable, pseudo-manifold, closed, pieces 1");
}

TEST(KnownSpaces, Torus) {
    EXPECT_EQ(describe<3>(mesh_of(grid(5, Seam::straight, Seam::straight))),
              "1 2 1 0 orientable, pseudo-manifold, closed, pieces 1");
}

TEST(KnownSpaces, MoebiusStrip) {
    EXPECT_EQ(describe<3>(mesh_of(grid(5, Seam::twisted, Seam::open))),
              "1 1 0 0 one-sided, pseudo-manifold, bounded, pieces 1");
}

TEST(KnownSpaces, KleinBottle) {
    EXPECT_EQ(describe<3>(mesh_of(grid(5, Seam::twisted, Seam::straight))),
              "1 2 1 0 one-sided, pseudo-manifold, closed, pieces 1");
}

TEST(KnownSpaces, ProjectivePlane) {
    Mesh mesh;  // a Moebius strip of five triangles, with a cone on its rim
    for (Key i = 0; i < 5; ++i) {
        mesh.insert({i, (i + 1) % 5, (i + 2) % 5});
        mesh.insert({5, i, (i + 2) % 5});
    }
    EXPECT_EQ(describe<3>(mesh), "1 1 1 0 one-sided, pseudo-manifold, closed, pieces 1");
}

TEST(KnownSpaces, TwoTetrahedraThatShareAVertex) {
    Mesh mesh = Mesh::from_simplices(7, Tetrahedra{{0, 1, 2, 3}, {3, 4, 5, 6}});
    EXPECT_EQ(describe<4>(mesh), "1 0 0 0 orientable, pseudo-manifold, bounded, pieces 2");
    EXPECT_EQ(orient(mesh).piece(mesh.find({3, 4, 5, 6})), 1U);
    for (const auto solid : mesh.all<4>()) mesh.remove(solid);
    EXPECT_EQ(describe<3>(mesh), "1 0 2 0 orientable, pseudo-manifold, closed, pieces 2");
}

TEST(KnownSpaces, BoundaryOfA5Simplex) {
    Complex<Uncolored<5>> complex;
    for (Key i = 0; i < 6; ++i)
        complex.insert({i, (i + 1) % 6, (i + 2) % 6, (i + 3) % 6, (i + 4) % 6});
    EXPECT_EQ(describe<5>(complex), "1 0 0 0 1 orientable, pseudo-manifold, closed, pieces 1");
}

TEST(KnownSpaces, ThreeTrianglesOnAnEdge) {
    EXPECT_EQ(describe<3>(mesh_of({{0, 1, 2}, {0, 1, 3}, {0, 1, 4}})),
              "1 0 0 0 orientable, branching, bounded, pieces 3");
}

TEST(KnownSpaces, BlockWithACavityAndATunnel) {
    Mesh mesh = Mesh::from_simplices(343, block(6));
    mesh.remove(mesh.find({4 + 7 * 4 + 49 * 4}));
    for (Key z = 0; z < 7; ++z) mesh.remove(mesh.find({2 + 7 * 2 + 49 * z}));
    EXPECT_EQ(describe<4>(mesh), "1 1 1 0 orientable, pseudo-manifold, bounded, pieces 1");
}

TEST(KnownSpaces, Nothing) {
    EXPECT_EQ(describe<4>(Mesh()), "0 0 0 0 orientable, pseudo-manifold, closed, pieces 0");
}

// Near the density at which their loops fill in, random complexes defeat the matching and leave
// work for the elimination.
TEST(BettiNumbers, AgreeWithEliminationOnRandomComplexes) {
    std::mt19937 random(1);
    for (int trial = 0; trial < 30; ++trial) {
        Mesh mesh;
        Model model;
        for (int i = 0; i < 100 + 12 * trial; ++i) {
            Mask s = 0;
            std::vector<Key> name;
            while (name.size() < (trial % 2 == 0 ? 3U : 4U)) {
                const auto key = static_cast<Key>(random() % (trial % 2 == 0 ? 20 : 14));
                if (!within(1U << key, s)) name.push_back(key);
                s |= 1U << key;
            }
            mesh.insert(name);
            model.insert(s);
        }
        const auto betti = betti_numbers(mesh);
        EXPECT_EQ(Counts(betti.begin(), betti.end()), model.betti(4)) << trial;
    }
}

template <std::size_t N>
auto positions(const Mesh& mesh, const std::vector<std::array<double, N>>& points) {
    return [&mesh, points](Simplex<1> v) { return points.at(mesh.key(v)); };
}

TEST(Tangent, NormalsOfAnOctahedronAllPointOutward) {
    const Mesh mesh = mesh_of(bipyramid(4));
    const auto position =
        positions<3>(mesh, {{0, 0, 1}, {0, 0, -1}, {1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}});
    const auto orientation = orient<3>(mesh);
    EXPECT_EQ(normal(tangent(mesh, mesh.find({0, 2, 3}), -1, position)),
              (std::array{-1.0, -1.0, -1.0}));
    for (const auto v : mesh.all<1>()) {
        EXPECT_EQ(normal(tangent(mesh, v, orientation, position)), position(v));
    }
}

TEST(Tangent, WorksInTwoAndFourDimensions) {
    Mesh mesh;
    const auto solid = mesh.insert({0, 1, 2, 3});
    const auto triangle = mesh.find({0, 1, 2});
    const auto flat = positions<2>(mesh, {{1, 1}, {3, 1}, {1, 4}});
    EXPECT_EQ(tangent(mesh, triangle, 1, flat).components[0], 6);
    EXPECT_EQ(normal(tangent(mesh, mesh.find({0, 1}), 1, flat)), (std::array{0.0, 2.0}));

    const auto deep = positions<4>(mesh, {{0, 0, 0, 0}, {1, 2, 3, 4}, {0, 1, 5, 7}, {0, 0, 2, 1}});
    EXPECT_EQ(tangent(mesh, triangle, 1, deep).components,
              (std::array<double, 6>{1, 5, 7, 7, 10, 1}));
    // At right angles to all three edges, and completing them to a positive frame.
    EXPECT_EQ(normal(tangent(mesh, solid, 1, deep)), (std::array<double, 4>{13, -9, -1, 2}));
}

TEST(Tangent, IsZeroAtALoneVertex) {
    Mesh mesh;
    const auto v = mesh.add_vertex();
    EXPECT_EQ(tangent(mesh, v, orient<3>(mesh), positions<3>(mesh, {})).components,
              (std::array<double, 3>{}));
}

}  // namespace
}  // namespace tomomesh::test
