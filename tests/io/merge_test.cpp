#include "texts.hpp"

namespace tomomesh::io::test {
namespace {

TEST(Merge, SeveralFilesMakeOneScene) {
    const Folder folder;
    const std::string body =
        "o cell\n" + obj_triangle + "v 1 1 0\ng spot\nf 1 2 3\ng default\nf 2 4 3\n";
    save(folder / "a.obj", body);
    save(folder / "b.obj", body);
    Progress progress;
    const Scene scene = read_scene({folder / "a.obj", folder / "b.obj"}, progress);
    EXPECT_EQ(scene.legend.region_name(1), "a_cell");
    EXPECT_EQ(scene.legend.region_name(2), "b_cell");
    expect_near(Sizes(scene).areas, {{"spot", 1}});
}

TEST(Merge, SeveralFilesSayWhatTheyLose) {
    const Folder folder;
    write(with_nodes_and_field(two_cubes()), folder / "a.vtu");
    save(folder / "b.obj", obj_triangle + "f 1 2 3\n");
    Progress progress;
    const Scene scene = read_scene({folder / "a.vtu", folder / "b.obj"}, progress);
    EXPECT_TRUE(has(scene.notes, "tetrahedra_left_out"));
    EXPECT_TRUE(has(scene.notes, "fields_left_out"));
}

TEST(Merge, LaterFilesGetTheUnitOfTheFirst) {
    const Folder folder;
    save(folder / "a.obj", obj_triangle + "f 1 2 3\n# tomomesh_unit nm\n");
    save(folder / "b.obj", obj_triangle + "f 1 2 3\n# tomomesh_unit um\n");
    Progress progress;
    const Scene scene = read_scene({folder / "a.obj", folder / "b.obj"}, progress);
    EXPECT_EQ(scene.unit, "nm");
    EXPECT_EQ(Sizes(scene).area, 0.5 + 500'000);
}

}  // namespace
}  // namespace tomomesh::io::test
