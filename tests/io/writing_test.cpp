#include <ranges>

#include "checks.hpp"

namespace tomomesh::io::test {
namespace {

constexpr double face_area = side * side;
constexpr double cube_volume = side * face_area;

Scene round_trip(const Scene& scene, const std::string& extension,
                 const WriteOptions& options = {}) {
    const Folder folder;
    write(scene, folder / ("mesh & <more>" + extension), options);
    return read(folder / ("mesh & <more>" + extension));
}

TEST(Writing, VolumeFormatsKeepNumbersNamesAndEveryDigit) {
    const Scene scene = two_cubes();
    for (const Format& format : mesh_formats()) {
        for (const char* version : {"4.1", "2.2"}) {
            if (format.kind == FormatKind::surface) continue;
            SCOPED_TRACE(format.name);
            const Scene back = round_trip(scene, format.extensions[0], {version});
            EXPECT_TRUE(back.repaired);
            EXPECT_EQ(flatten(back.volume).points, flatten(scene.volume).points);
            expect_near(Sizes(back).volumes, {{"left", cube_volume}, {"right", cube_volume}});
            expect_near(Sizes(back).areas, {{"floor", 2 * face_area},
                                            {"left_outside", 4 * face_area},
                                            {"right_outside", 4 * face_area},
                                            {"left_right", face_area}});
            if (format.name == "COMSOL") continue;  // which allows no gaps
            EXPECT_EQ(back.legend.region_name(7), "right");
            EXPECT_EQ(back.legend.marker_name(5), "floor");
        }
    }
}

TEST(Writing, SurfaceFormatsKeepBodiesAndMarkers) {
    Scene scene = two_cubes();
    scene.volume = {};
    for (const Format& format : mesh_formats()) {
        if (format.kind == FormatKind::volume) continue;
        SCOPED_TRACE(format.name);
        const Scene back = round_trip(scene, format.extensions[0]);
        EXPECT_FALSE(back.repaired);
        EXPECT_EQ(back.surface.bounds().high, (Vec3{2 * side, side, side}));
        // MCell takes the wall between the cubes only once.
        if (format.name == "MCell MDL") {
            EXPECT_NEAR(Sizes(back).area, 11 * face_area, 1e-12);
        } else if (format.name != "OFF") {
            expect_near(Sizes(back).volumes, {{"left", cube_volume}, {"right", cube_volume}});
        }
        if (format.keeps.markers) {
            EXPECT_NEAR(Sizes(back).areas.at("floor"), 2 * face_area, 1e-13);
        }
    }
}

TEST(Writing, NestedRegionsAreOneShellEach) {
    const Scene scene =
        cubes({3, 3, 3}, {{{1, {"cell"}}, {2, {"nucleus"}}}, {}},
              [](const auto& at) { return at == std::array<std::uint32_t, 3>{1, 1, 1} ? 2 : 1; });
    for (const char* extension : {".obj", ".stl", ".mdl"}) {
        const Sizes sizes(round_trip(scene, extension));
        expect_near(sizes.volumes, {{"cell", 27 * cube_volume}, {"nucleus", cube_volume}});
        EXPECT_NEAR(sizes.area, 60 * face_area, 1e-12);
    }
}

TEST(Writing, AnyNameSurvivesAndStaysDistinct) {
    const std::vector<std::string> names{"a b",
                                         "a_b",
                                         "A_B",
                                         "a\nb",
                                         "a\"b'",
                                         "<a>&]]>",
                                         "ядро",
                                         "核",
                                         " ",
                                         "#1",
                                         "default",
                                         "TO",
                                         "*NODE, x=\\",
                                         "$EndPhysicalNames",
                                         std::string(300, 'x'),
                                         std::string(301, 'x')};
    Legend legend;
    std::map<std::string, double> expected;
    for (const std::string& name : names) {
        legend.add(Region{name});
        expected[name] = cube_volume;
    }
    legend.markers[5].name = names[0];
    const Scene scene =
        cubes({16, 1, 1}, legend, [](const auto& at) { return static_cast<RegionId>(at[0] + 1); });
    for (const Format& format : mesh_formats()) {
        if (format.name == "OFF") continue;
        SCOPED_TRACE(format.name);
        const Sizes sizes(round_trip(scene, format.extensions[0]));
        if (format.name == "MCell MDL") {  // in which objects that touch are left open
            EXPECT_TRUE(
                std::ranges::equal(std::views::keys(sizes.volumes), std::views::keys(expected)));
        } else {
            expect_near(sizes.volumes, expected);
        }
        if (!format.keeps.markers) continue;
        EXPECT_EQ(sizes.areas.size(), scene.legend.markers.size());
        EXPECT_NEAR(sizes.areas.at(names[0]), 16 * face_area, 1e-13);
    }
}

TEST(Writing, SecondOrderNodesAndFieldsAreKeptOrReported) {
    const Scene scene = with_nodes_and_field(two_cubes());
    for (const Format& format : mesh_formats()) {
        SCOPED_TRACE(format.name);
        const Folder folder;
        const fs::path path = folder / ("a" + format.extensions[0]);
        const Report report = write(scene, path);
        EXPECT_NE(format.keeps.fields, has(report.findings, "fields_not_written"));
        const Scene back = read(path);
        for (const Field& field : back.surface_fields) {
            for (const Vertex v : back.surface.all<1>())
                EXPECT_EQ(field.values[v.index()], back.surface.position(v).x);
        }
        if (format.kind == FormatKind::surface) {
            EXPECT_EQ(back.surface_fields.size(), format.keeps.fields ? 1U : 0U);
            continue;
        }
        EXPECT_NE(format.keeps.second_order, has(report.findings, "second_order_not_written"));
        ASSERT_EQ(!back.volume.is_second_order(), !format.keeps.second_order);
        if (!format.keeps.second_order) continue;
        for (const Edge e : back.volume->all<2>()) {
            const auto [a, b] = back.volume->vertices(e);
            EXPECT_NEAR(distance(back.volume->edge_nodes[e.index()],
                                 midpoint(back.volume->position(a), back.volume->position(b))),
                        0.01, 1e-15);
        }
    }
}

TEST(Writing, TheSameSceneGivesTheSameBytes) {
    const Folder folder;
    write(two_cubes(), folder / "a.xdmf");
    const std::string first = bytes_of(folder / "a.h5");
    write(two_cubes(), folder / "a.h5");
    EXPECT_EQ(bytes_of(folder / "a.h5"), first);
}

TEST(Writing, UnfitOutputsAreFoundBeforeTheWork) {
    const Folder folder;
    EXPECT_THROW(check_output(folder / "a.doc", false), UsageError);
    EXPECT_THROW(check_output(folder / "a.obj", true), UsageError);
    EXPECT_THROW(check_output(folder / "absent/a.vtu", true), InputError);
    check_output(folder / "a.VTU", true);
    EXPECT_TRUE(files_in(folder.path()).empty());
    Scene surface = two_cubes();
    surface.volume = {};
    EXPECT_THROW(write(surface, folder / "a.msh"), InputError);
}

}  // namespace
}  // namespace tomomesh::io::test
