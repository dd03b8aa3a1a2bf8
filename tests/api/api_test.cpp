#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <tomomesh/tomomesh.hpp>

namespace tomomesh {
namespace {

namespace fs = std::filesystem;

std::map<int, double> volumes_of(const MeshArrays& mesh) {
    std::map<int, double> volumes;
    for (std::size_t i = 0; i < mesh.tetrahedra.size(); ++i) {
        const auto arm = [&](std::size_t corner, std::size_t axis) {
            const auto& tet = mesh.tetrahedra[i];
            return mesh.points[tet[corner]][axis % 3] - mesh.points[tet[0]][axis % 3];
        };
        for (std::size_t k = 0; k < 3; ++k)
            volumes[mesh.regions[i]] +=
                arm(1, k) * (arm(2, k + 1) * arm(3, k + 2) - arm(2, k + 2) * arm(3, k + 1)) / 6;
    }
    return volumes;
}

template <class Action>
std::optional<Failure::Kind> failure_of(const Action& action) {
    try {
        action();
    } catch (const Failure& failure) {
        return failure.kind();
    }
    return {};
}

class Library : public testing::Test {
protected:
    Library() { fs::create_directory(folder); }
    void TearDown() override { fs::remove_all(folder); }

    const fs::path folder =
        fs::temp_directory_path() / ("tomomesh-api-" + std::to_string(getpid()));
    const Model cube = Model::generate("cube", {{"side", "2"}});
};

TEST_F(Library, ReadsMeshesAndWrites) {
    cube.write(folder / "inner.stl");
    Model::generate("cube", {{"side", "4"}}).write(folder / "outer.stl");
    const Model input = Model::read({folder / "outer.stl", folder / "inner.stl"});
    input.mesh({{"ignore-gaps"}}).write(folder / "mesh.msh", {{"msh-version", "2.2"}});

    const MeshArrays mesh = Model::read({folder / "mesh.msh"}).arrays();
    EXPECT_NEAR(volumes_of(mesh)[1], 56, 1e-9);
    EXPECT_NEAR(volumes_of(mesh)[2], 8, 1e-9);
    EXPECT_EQ(mesh.region_names.size(), 2);
    EXPECT_EQ(mesh.marker_names.size(), 2);
    EXPECT_EQ(mesh.markers.size(), mesh.triangles.size());
    EXPECT_TRUE(input.arrays().tetrahedra.empty());
    EXPECT_FALSE(input.arrays().triangles.empty());
}

TEST_F(Library, TakesRepeatedOptionsAndGivesEdgeNodes) {
    const MeshArrays mesh =
        cube.mesh({{"max-volume", "5"}, {"max-volume", "1=0.01"}, {"order", "2"}}).arrays();
    EXPECT_GE(mesh.tetrahedra.size(), 800);
    EXPECT_EQ(mesh.tetrahedron_edge_nodes.size(), mesh.tetrahedra.size());
    EXPECT_EQ(mesh.triangle_edge_nodes.size(), mesh.triangles.size());
}

TEST_F(Library, TellsWhatItRepaired) {
    std::ofstream(folder / "open.obj")
        << "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 2 3 4\nf 1 4 3\nf 1 2 4\n";
    const Model closed = Model::read({folder / "open.obj"}).apply("repair");
    ASSERT_EQ(closed.notes().size(), 1);
    EXPECT_EQ(closed.notes()[0].kind, "hole_capped");
    EXPECT_EQ(closed.notes()[0].position.value()[2], 0);
}

TEST_F(Library, SortsItsFailures) {
    using enum Failure::Kind;
    EXPECT_EQ(failure_of([&] { Model::read({folder / "absent.obj"}); }), input);
    EXPECT_EQ(failure_of([&] { Model::generate("smooth"); }), input);
    EXPECT_EQ(failure_of([&] { return cube.apply("frobnicate"); }), usage);
    EXPECT_EQ(failure_of([&] { return cube.mesh({{"edge-lenght", "1"}}); }), usage);
    EXPECT_EQ(failure_of([&] { return cube.mesh({{"edge-length", "-1"}}); }), usage);
    EXPECT_EQ(failure_of([&] { return cube.mesh({{"order", "1"}, {"order", "2"}}); }), usage);
    EXPECT_EQ(failure_of([&] { cube.write(folder / "a.doc"); }), usage);
    EXPECT_EQ(failure_of([&] { return cube.mesh({}, [](const auto&, double) { return false; }); }),
              cancelled);
}

TEST(Solvers, WritesForASolverAndTellsHowToLoadIt) {
    const auto path = std::filesystem::path(::testing::TempDir()) / "tomomesh-for-mcell.mdl";
    const Model cube = Model::generate("cube");
    EXPECT_THROW(cube.write(path, {{"for", "mcell"}}), Failure);
    const Note last = cube.write(path, {{"for", "mcell"}, {"input-unit", "nm"}}).back();
    EXPECT_EQ(last.kind, "loading");
    EXPECT_NE(last.message.find("cube OBJECT cube {}"), std::string::npos);
    EXPECT_DOUBLE_EQ(std::abs(Model::read({path}).arrays().points.at(0)[0]), 1e-3);
    std::filesystem::remove(path);
}

}  // namespace
}  // namespace tomomesh
