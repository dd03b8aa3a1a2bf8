#include "seeds.hpp"

namespace tomomesh::io {
namespace {

TEST(Imod, BinaryAndTextHoldTheSameModel) {
    for (const char* name : {"model.mod", "model.amod"}) {
        SCOPED_TRACE(name);
        const Scene scene = read(seed(name));
        const auto& model = std::get<ContourModel>(scene.sources.at(0)->content);
        EXPECT_EQ(scene.unit, "nm");
        EXPECT_EQ(model.spacing, (Vec3{2, 2, 6}));
        const ContourObject& membrane = model.objects.at(0);
        EXPECT_EQ(membrane.name, "outer membrane");
        EXPECT_EQ(membrane.colour, (Rgb{0, 1, 0.5}));
        EXPECT_EQ(membrane.contours.at(1), (Contour{{{0, 0, 1}, {1, 0, 1}}, {}, true}));
        EXPECT_EQ(membrane.mesh_points,
                  (std::vector<Vec3>{{0, 0, 0}, {0, 1, 0}, {6, 0, 0}, {0, 0, 1}}));
        EXPECT_EQ(membrane.mesh_triangles,
                  (std::vector<TriangleIndices>{{0, 1, 2}, {0, 2, 3}, {0, 3, 1}}));
        const ContourObject& points = model.objects.at(1);
        EXPECT_EQ(points.kind, ContourKind::scattered);
        EXPECT_EQ(points.radius, 4);
        EXPECT_EQ(points.contours.at(0).radii, (std::vector{2.5, -1.0}));
    }
    EXPECT_SAYS(input_error_of("a.amod", edited_seed("model.amod", "-25\n0", "-25\n8")),
                "out of range");
    EXPECT_SAYS(input_error_of("a.amod", edited_seed("model.amod", "object 0 2", "object 0 3")),
                "announce 4 contours");
    EXPECT_SAYS(input_error_of("a.mod", seed_bytes("model.mod").substr(0, 500)), "cut short");
}

TEST(Imod, AFlippedModelGetsItsImagesAxesBack) {
    for (const auto& [name, bytes] :
         {std::pair{"a.mod", seed_bytes("model.mod").replace(153, 1, "\1")},
          {"a.amod", edited_seed("model.amod", "pixsize", "flipped 1\npixsize")}}) {
        Progress progress;
        const Scene scene = read_input(Input(name, bytes), progress);
        const auto& model = std::get<ContourModel>(scene.sources.at(0)->content);
        EXPECT_EQ(model.spacing, (Vec3{2, 6, 2}));
        const ContourObject& membrane = model.objects.at(0);
        EXPECT_EQ(membrane.contours.at(1).points, (std::vector<Vec3>{{0, 1, 0}, {1, 1, 0}}));
        EXPECT_EQ(membrane.mesh_points.at(1), (Vec3{0, 0, 1}));
        EXPECT_EQ(membrane.mesh_triangles.at(0), (TriangleIndices{0, 2, 1}));
    }
}

TEST(Imod, ABinaryModelGetsItsImagesOffset) {
    // Big-endian floats: pixels of 2 x 2 x 2, and an offset of (-4, 0, 8).
    std::string chunk = std::string("MINX\0\0\0\x48", 8) + std::string(72, '\0');
    chunk[44] = chunk[48] = chunk[52] = '\x40';
    chunk.replace(56, 2, "\xC0\x80");
    chunk[64] = '\x41';
    Progress progress;
    const Scene scene =
        read_input(Input("a.mod", edited_seed("model.mod", "IEOF", chunk + "IEOF")), progress);
    const ContourObject& membrane =
        std::get<ContourModel>(scene.sources.at(0)->content).objects.at(0);
    EXPECT_EQ(membrane.mesh_points.at(0), (Vec3{1.5, -0.5, -4}));
    EXPECT_EQ(membrane.contours.at(1).points.at(0), (Vec3{1.5, -0.5, -3}));
}

}  // namespace
}  // namespace tomomesh::io
