#include <zlib.h>

#include <random>

#include "checks.hpp"
#include "tomomesh/io/mesh/split.hpp"

namespace tomomesh::test {
namespace {

using namespace std::string_literals;

const std::string triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

std::vector<fs::path> samples() {
    const char* source = std::getenv("TOMOMESH_SOURCE");
    if (source == nullptr) throw std::runtime_error("run this through ctest");
    return files_in(fs::path(source) / "tests/io/samples");
}

std::string replaced(std::string_view text, char from, std::string_view to) {
    std::string result;
    for (const char c : text) result += c == from ? to : std::string_view(&c, 1);
    return result;
}

std::string widened(std::string_view text, bool big_endian) {
    std::string wide;
    for (const char c : text) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return wide;
}

std::string gzipped(std::string_view bytes, int copies = 1) {
    const Folder folder;
    gzFile file = gzopen((folder / "packed").c_str(), "wb");
    for (int i = 0; i < copies; ++i) gzfwrite(bytes.data(), 1, bytes.size(), file);
    gzclose(file);
    return bytes_of(folder / "packed");
}

/// Our samples, and what we write in each text format.
std::vector<fs::path> text_files(const Folder& folder) {
    std::vector<fs::path> files;
    for (const Format& format : mesh_formats()) {
        if (format.extensions[0] == ".h5") continue;
        files.push_back(folder / ("written" + format.extensions[0]));
        write(two_cubes(), files.back());
    }
    for (const fs::path& sample : samples()) {
        files.push_back(folder / sample.filename());
        fs::copy(sample, files.back());
    }
    return files;
}

void expect_complaint(const std::string& name, const std::string& bytes, const std::string& part) {
    const std::string message = complaint([&] { parse(name, bytes); });
    EXPECT_TRUE(message.starts_with(name) && message.find(part) != std::string::npos)
        << message << "\nlacks: " << part;
}

// Each sample is a box of 1.5 by 1 by 2 whose two ends are marked.
TEST(Reading, SamplesHaveTheSizesOfTheirBox) {
    ASSERT_GE(samples().size(), 11U);
    for (const fs::path& sample : samples()) {
        SCOPED_TRACE(sample);
        const Sizes sizes(read(sample));
        EXPECT_NEAR(sizes.area, 13, 1e-12);
        ASSERT_EQ(sizes.volumes.size(), 1U);
        EXPECT_NEAR(sizes.volumes.begin()->second, 3, 1e-12);
        double ends = 0;
        for (const auto& [name, area] : sizes.areas)
            ends += name.starts_with("ends") || name == "marker_13" ? area : 0;
        EXPECT_NEAR(ends, 3, 1e-12);
        if (sizes.areas.contains("ends+floor")) {
            EXPECT_NEAR(sizes.areas.at("ends+floor"), 1.5, 1e-12);
        }
    }
}

TEST(Reading, TextReadsTheSameHoweverItWasSaved) {
    const Folder folder;
    for (const fs::path& file : text_files(folder)) {
        const std::string text = bytes_of(file);
        const Sizes expected(read(file));
        std::map<std::string, std::string> variants{
            {"CRLF", replaced(text, '\n', "\r\n")},
            {"CR", replaced(text, '\n', "\r")},
            {"BOM", "\xEF\xBB\xBF" + text},
            {"UTF-16LE", "\xFF\xFE" + widened(text, false)},
            {"UTF-16BE", "\xFE\xFF" + widened(text, true)},
            {"UTF-16 unmarked", widened(text, false)},
            {"blanks at the ends", replaced(text, '\n', " \t\n  ")},
            {"no last newline", text.substr(0, text.size() - 1)},
            {"gzip", gzipped(text)}};
        if (file.stem() == "written") {
            variants["blank lines"] = "\n" + replaced(text, '\n', "\n\n");
            variants["tabs"] = replaced(text, ' ', "\t");
        }
        const std::string extension = file.extension();
        if (extension != ".inp" && extension != ".mdl" && extension != ".xdmf")
            variants["decimal commas"] = replaced(text, '.', ",");
        for (const auto& [how, bytes] : variants) {
            SCOPED_TRACE(file.filename().native() + " with " + how);
            save(file, bytes);
            ASSERT_EQ(complaint([&] { read(file); }), "no complaint");
            const Sizes found(read(file));
            expect_near(found.volumes, expected.volumes);
            expect_near(found.areas, expected.areas);
        }
    }
}

TEST(Reading, ExtensionMayBeInCapitalsOrFollowedByGz) {
    EXPECT_EQ(parse("a.OBJ", triangle + "f 1 2 3").surface.size<3>(), 1U);
    EXPECT_EQ(parse("cell.obj.GZ", gzipped(triangle + "f 1 2 3")).legend.region_name(1), "cell");
    EXPECT_EQ(parse("no extension", "OFF 3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2").surface.size<3>(),
              1U);
}

TEST(Reading, AllOfTetgensFilesMayBeGzipped) {
    const Folder folder;
    write(two_cubes(), folder / "a.ele");
    for (const std::string name : {"a.node", "a.ele", "a.face"}) {
        save(folder / (name + ".gz"), gzipped(bytes_of(folder / name)));
        fs::remove(folder / name);
    }
    expect_near(Sizes(read(folder / "a.ele.gz")).areas, Sizes(two_cubes()).areas);
}

TEST(Reading, TruncatedFilesAreRefusedWithAPlace) {
    const Folder folder;
    for (const fs::path& file : text_files(folder)) {
        // Nothing in these says how much is to come.
        if (file.extension() == ".obj" || file.extension() == ".inp") continue;
        const std::string text = bytes_of(file);
        save(file, text.substr(0, text.size() * 2 / 5));
        const std::string message = complaint([&] { read(file); });
        EXPECT_TRUE(message.starts_with(file.native() + ", line ")) << message;
    }
}

TEST(Reading, FaultsGiveTheirPlaceAndCause) {
    expect_complaint("a.obj", "", "empty");
    expect_complaint("a.obj", triangle, "no faces, only 3 points");
    expect_complaint("a.obj", triangle + "f 1 2 4\n", "line 4: vertex index 4 is out of range");
    expect_complaint("a.obj", triangle + "f 1 2 -4\n", "line 4: vertex index -4 is out of range");
    expect_complaint("a.obj", triangle + "f 1 2",
                     "line 4: expected a vertex index, but the file ends");
    expect_complaint("a.obj", "v 0 0 0\r\nv 1 nan 0\r\n",
                     "line 2: the coordinate nan is not finite");
    expect_complaint("a.obj", "v 1e999 0 0\n", "line 1: the coordinate inf is not finite");
    expect_complaint("a.obj", "v 0 0\nv 1 0 0\n",
                     "line 1: expected a coordinate, but the line ends");
    expect_complaint("a.obj", "v 0.5 0 0\nv 1,234 0 0\n", "line 2: \"1,234\" is ambiguous");
    expect_complaint("a.obj", "ply\nformat ascii 1.0\n0 0 0\n", "looks like PLY");
    expect_complaint("a.obj", "version https://git-lfs.example/spec", "Git LFS");
    expect_complaint("a.obj", gzipped(triangle).substr(0, 20), "end early");
    expect_complaint("a.inp", "*NODE\n1, 0,5, 1,5, 2,5\n", "line 2: there are more than three");
    expect_complaint("a.mdl", "a POLYGON_LIST { VERTEX_LIST {\n[0,5, 1,5, 2,5]",
                     "line 2: there are more than three");
    expect_complaint("a.stl", std::string(80, ' ') + "\2\0\0\0"s + std::string(70, '\0'),
                     "byte 80: 2 facets are announced");
    expect_complaint("a.ele", "1 4 0\n1 1 2 3 4\n", "a.node is missing");
    expect_complaint("a.h5", "\x89HDF\r\n\x1a\n and no more", "damaged");
    expect_complaint("a.xyz", "1 2 3", ".obj");
    const std::string points = "MeshVersionFormatted 2 Vertices 4 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 ";
    expect_complaint("a.mesh", points + "Tetrahedra 1 1 2 3 3 1 End", "repeats a corner");
    EXPECT_TRUE(complaint([] { read("absent.off"); }).starts_with("absent.off: cannot be opened"));
}

TEST(Reading, NoBreakSpacesAreNamed) {
    for (const char* space : {"\xC2\xA0", "\xA0"}) {  // in UTF-8 and in Latin-1
        expect_complaint("a.obj", replaced(triangle, ' ', space), "no-break space");
        expect_complaint("a.off", "OFF\n1 1 0\n" + replaced("0.5 0.5 0.5\n", ' ', space),
                         "no-break space");
    }
    // This letter ends in the same byte.
    expect_complaint("a.obj", "v à 0 0\n", "but found \"à\". ");
}

TEST(Reading, TextStlWithAStrayByteIsRefusedAtItsLine) {
    const std::string facet =
        "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\n"
        "endfacet\n";
    std::string damaged = facet;
    damaged[damaged.find("1 0 0")] = '\0';
    expect_complaint("a.stl", "solid a\n" + facet + facet + damaged + "endsolid a\n",
                     "line 19: expected a coordinate");
}

TEST(Reading, ArchivesAreToBeUnpacked) {
    std::string tar(1024, '\0');
    tar.replace(0, 5, "a.obj").replace(257, 5, "ustar").replace(512, triangle.size(), triangle);
    expect_complaint("a.tar.gz", gzipped(tar), "tar archive. Unpack it");
    expect_complaint("a.zip", "PK\x03\x04 and so on", "zip archive. Unpack it");
}

TEST(Reading, InputPastALimitIsRefused) {
    expect_complaint("a.off", "OFF\n400000000 1 0\n0 0 0\n", "400000000 vertices are announced");
    expect_complaint("a.ply",
                     "ply\nformat binary_big_endian 1.0\nelement face 400000000\nproperty list "
                     "uchar int vertex_indices\nend_header\n",
                     "announced");
    expect_complaint(
        "a.vtu",
        R"(<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="400000000"><Points><DataArray/></Points></Piece></UnstructuredGrid></VTKFile>)",
        "announced");
    expect_complaint("a.obj", "v " + std::string(5000, '1'), "longer than the limit");
    expect_complaint("a.obj", std::string(17 << 20, '#'), "line is longer than the limit");
    expect_complaint("a.obj", gzipped(std::string(1 << 20, '\n'), 80), "past the limit");
    expect_complaint("a.xml", replaced(std::string(100, 'a'), 'a', "<a>"), "nest deeper");
    expect_complaint("a.mdl", std::string(100, '{'), "nest deeper");
    expect_complaint("a.inp", "*ELSET, ELSET=a, GENERATE\n1, 2000000000\n", "limit");
}

TEST(Reading, ObjGroupsNameBodiesOrMarkPatches) {
    const std::string points = triangle + "v 1 1 0\nv 5 0 0\nv 6 0 0\nv 5 1 0\n";
    const Scene bodies = parse("a.obj", points + "g one\nf 1 2 3\ng two\nf 5 6 7\n");
    EXPECT_EQ(bodies.legend.region_name(2), "two");
    EXPECT_TRUE(bodies.legend.markers.empty());

    const Scene patches = parse("a.obj", points + "g one\nf 1 2 3\ng two\nf 2 4 3\n");
    EXPECT_EQ(patches.legend.regions.size(), 1U);
    expect_near(Sizes(patches).areas, {{"one", 0.5}, {"two", 0.5}});

    EXPECT_TRUE(
        parse("a.obj", points + "g it\no it\nusemtl grey\nf 1 2 3\n").legend.markers.empty());
}

TEST(Reading, ObjNamesKeepANumberAfterAHash) {
    const Scene scene =
        parse("a.obj", triangle + "v 0 0 1\no cell #1\nf 1 2 3\no cell #2 # small\nf 1 2 4\n" +
                           "o cell # the 3rd\nf 1 3 4\n");
    EXPECT_EQ(scene.legend.region_name(1), "cell #1");
    EXPECT_EQ(scene.legend.region_name(2), "cell #2");
    EXPECT_EQ(scene.legend.region_name(3), "cell");
}

TEST(Reading, NamesInAnOldCodePageBecomeUtf8) {
    const Scene scene = parse("a.obj", "o 5\xB5m\n" + triangle + "f 1 2 3\n");
    EXPECT_EQ(scene.legend.region_name(1), "5µm");
    EXPECT_TRUE(has(scene.notes, "encoding_assumed"));
}

TEST(Reading, RegionZeroMovesToAFreeNumber) {
    const Scene scene = parse("a.mesh",
                              "MeshVersionFormatted 2 Vertices 5 0 0 0 0 1 0 0 0 0 1 0 0 0 0 6 0 0 "
                              "0 -12 0 Tetrahedra 2 1 2 3 4 0 1 2 3 5 1 End");
    expect_near(Sizes(scene).volumes, {{"region_1", 2}, {"region_2", 1}});
    EXPECT_TRUE(has(scene.notes, "tags_renumbered"));
}

TEST(Reading, AnAbaqusSetOfOnePartDoesNotNameAnother) {
    const std::string element = "*Element, type=C3D4, elset=";
    const Scene scene =
        parse("a.inp", "*Part, name=A\n*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,6\n" + element +
                           "a\n1,1,2,3,4\n" +
                           "*Part, name=B\n*Node\n1,5,0,0\n2,7,0,0\n3,5,1,0\n4,5,0,6\n" + element +
                           "b\n1,1,2,3,4\n" + "*Assembly\n*Elset, elset=of_a, instance=A-1\n1,\n");
    expect_near(Sizes(scene).volumes, {{"a", 1}, {"b", 2}});
    EXPECT_TRUE(has(scene.notes, "sets_ignored"));
}

TEST(Reading, SeveralFilesMakeOneScene) {
    const Folder folder;
    const std::string body =
        "o cell\n" + triangle + "v 1 1 0\ng spot\nf 1 2 3\ng default\nf 2 4 3\n";
    save(folder / "a.obj", body);
    save(folder / "b.obj", body);
    Progress progress;
    const Scene scene = read_scene({folder / "a.obj", folder / "b.obj"}, progress);
    EXPECT_EQ(scene.legend.region_name(1), "a_cell");
    EXPECT_EQ(scene.legend.region_name(2), "b_cell");
    expect_near(Sizes(scene).areas, {{"spot", 1}});
}

TEST(Reading, AnAbaqusReferencePointMayRepeatANodeNumber) {
    const std::string mesh =
        "*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,6\n*Element, type=C3D4, elset=a\n1,1,2,3,4\n";
    const auto file = [](const std::string& in_part, const std::string& in_instance) {
        return "*Part, name=A\n" + in_part + "*End Part\n*Assembly\n*Instance, name=A-1, part=A\n" +
               in_instance + "*End Instance\n*Node\n1,9,9,9\n*End Assembly\n";
    };
    expect_near(Sizes(parse("a.inp", file(mesh, ""))).volumes, {{"a", 1}});
    expect_near(Sizes(parse("a.inp", file("", mesh))).volumes, {{"a", 1}});
    expect_complaint("a.inp", file(mesh + "*Node\n1,9,9,9\n", ""), "node 1 is defined twice");
}

TEST(Reading, SeveralFilesSayWhatTheyLose) {
    const Folder folder;
    write(with_nodes_and_field(two_cubes()), folder / "a.vtu");
    save(folder / "b.obj", triangle + "f 1 2 3\n");
    Progress progress;
    const Scene scene = read_scene({folder / "a.vtu", folder / "b.obj"}, progress);
    EXPECT_TRUE(has(scene.notes, "tetrahedra_left_out"));
    EXPECT_TRUE(has(scene.notes, "fields_left_out"));
}

TEST(Reading, ATableOfNamesIsUsedUnlessItIsNewer) {
    const Folder folder;
    write(two_cubes(), folder / "a.mesh");
    const std::string table = bytes_of(folder / "a.mesh.names.json");
    EXPECT_NE(table.find(R"("tetrahedron_count": 12)"), std::string::npos);
    const std::string version = R"("format_version": 1,)";
    ASSERT_NE(table.find(version), std::string::npos);
    const auto read_with = [&](const std::string& other) {
        save(folder / "a.mesh.names.json",
             std::string(table).replace(table.find(version), version.size(), other));
        return read(folder / "a.mesh");
    };
    EXPECT_EQ(read_with(version).legend.region_name(3), "left");
    EXPECT_EQ(read_with("").legend.region_name(3), "left");
    const Scene newer = read_with(R"("format_version": 2,)");
    EXPECT_EQ(newer.legend.region_name(3), "region_3");
    EXPECT_TRUE(has(newer.notes, "names_ignored"));
}

TEST(Reading, ATableOfNamesGivesTheTrueNames) {
    const Folder folder;
    save(folder / "a.obj", "o a_b\n" + triangle + "f 1 2 3\n");
    save(folder / "a.obj.names.json",
         R"({"true_names": {"regions": {"a_b": "a b"}, "markers": {}}})");
    EXPECT_EQ(read(folder / "a.obj").legend.region_name(1), "a b");
}

TEST(Reading, ConcavePolygonsAreCoveredExactly) {
    std::mt19937 random(2);
    std::uniform_real_distribution<double> radius(0.1, 1);
    for (std::uint32_t n = 4; n < 80; ++n) {
        std::vector<Vec3> points;
        std::vector<std::uint32_t> corners;
        for (std::uint32_t i = 0; i < n; ++i) {
            points.push_back(radius(random) * Vec3{0, std::cos(radians(360.0 * i / n)),
                                                   std::sin(radians(360.0 * i / n))});
            corners.push_back(i);
        }
        double expected = 0;
        for (std::uint32_t i = 0; i < n; ++i)
            expected += area({Vec3{}, points[i], points[(i + 1) % n]});
        std::vector<TriangleIndices> triangles;
        split_polygon(corners, points, triangles);
        double covered = 0;
        for (const auto& [a, b, c] : triangles) {
            covered += area({points[a], points[b], points[c]});
            EXPECT_GT(area_normal({points[a], points[b], points[c]}).x, 0);
        }
        EXPECT_NEAR(covered, expected, 1e-12);
    }
    // A square frame, reached by a slit.
    const Scene frame = parse("a.obj",
                              "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 0 3 0\nv 1 1 0\nv 1 2 0\nv 2 2 0\nv 2 "
                              "1 0\nf 1 2 3 4 1 5 6 7 8 5\n");
    EXPECT_NEAR(Sizes(frame).area, 8, 1e-12);
}

}  // namespace
}  // namespace tomomesh::test
