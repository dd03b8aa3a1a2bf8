#include "texts.hpp"

namespace tomomesh::io::test {
namespace {

using namespace std::string_literals;

std::vector<fs::path> samples() {
    const char* source = std::getenv("TOMOMESH_SOURCE");
    if (source == nullptr) throw std::runtime_error("run this through ctest");
    return files_in(fs::path(source) / "tests/io/samples");
}

std::string widened(std::string_view text, bool big_endian) {
    std::string wide;
    for (const char c : text) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return wide;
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
            {"UTF-32LE", "\xFF\xFE\0\0"s + widened(widened(text, false), false)},
            {"UTF-32BE", "\0\0\xFE\xFF"s + widened(widened(text, true), true)},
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
            ASSERT_EQ(input_error_of([&] { read(file); }), "no error");
            const Sizes found(read(file));
            expect_near(found.volumes, expected.volumes);
            expect_near(found.areas, expected.areas);
        }
    }
}

TEST(Reading, WideTextKeepsLettersBeyondAscii) {
    const std::string name = "\xB5\0\x3D\xD8\x2C\xDD"s;  // The last two units are one character.
    const std::string bytes =
        "\xFF\xFE" + widened("o ", false) + name + widened("\n" + obj_triangle + "f 1 2 3", false);
    EXPECT_EQ(parse("a.obj", bytes).legend.region_name(1), "\xC2\xB5\xF0\x9F\x94\xAC");
}

TEST(Reading, TextThatCannotBeDecodedIsRefused) {
    const std::string text = obj_triangle + "f 1 2 3";
    for (const bool big_endian : {false, true})
        expect_input_error("a.obj", widened(text, big_endian), "without a byte-order mark");
    expect_input_error("a.obj", "\xFF\xFE" + widened(text, false) + "x", "is not the UTF-16");
    expect_input_error("a.obj", "\xFF\xFE\x01\xD8" + widened(text, false), "byte 2: the text");
}

TEST(Reading, ExtensionMayBeInCapitalsOrFollowedByGz) {
    EXPECT_EQ(parse("a.OBJ", obj_triangle + "f 1 2 3").surface.size<3>(), 1U);
    EXPECT_EQ(parse("cell.obj.GZ", gzipped(obj_triangle + "f 1 2 3")).legend.region_name(1),
              "cell");
    EXPECT_EQ(parse("no extension", "OFF 3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2").surface.size<3>(),
              1U);
}

TEST(Reading, TruncatedFilesAreRefusedWithAPlace) {
    const Folder folder;
    for (const fs::path& file : text_files(folder)) {
        // Nothing in these says how much is to come.
        if (file.extension() == ".obj" || file.extension() == ".inp") continue;
        const std::string text = bytes_of(file);
        save(file, text.substr(0, text.size() * 2 / 5));
        const std::string message = input_error_of([&] { read(file); });
        EXPECT_TRUE(message.starts_with(file.native() + ", line ")) << message;
    }
}

TEST(Reading, FaultsGiveTheirPlaceAndCause) {
    expect_input_error("a.obj", "", "empty");
    expect_input_error("a.obj", obj_triangle, "no faces, only 3 points");
    expect_input_error("a.obj", obj_triangle + "f 1 2 4\n",
                       "line 4: vertex index 4 is out of range");
    expect_input_error("a.obj", obj_triangle + "f 1 2 -4\n",
                       "line 4: vertex index -4 is out of range");
    expect_input_error("a.obj", obj_triangle + "f 1 2",
                       "line 4: expected a vertex index, but the file ends");
    expect_input_error("a.obj", "v 0 0 0\r\nv 1 nan 0\r\n",
                       "line 2: the coordinate nan is not finite");
    expect_input_error("a.obj", "v 1e999 0 0\n", "line 1: the coordinate inf is not finite");
    expect_input_error("a.obj", "v 0 0\nv 1 0 0\n",
                       "line 1: expected a coordinate, but the line ends");
    expect_input_error("a.obj", "v 0.5 0 0\nv 1,234 0 0\n", "line 2: \"1,234\" is ambiguous");
    expect_input_error("a.obj", "ply\nformat ascii 1.0\n0 0 0\n", "looks like PLY");
    expect_input_error("a.obj", "version https://git-lfs.example/spec", "Git LFS");
    expect_input_error("a.obj", gzipped(obj_triangle).substr(0, 20), "end early");
    expect_input_error("a.inp", "*NODE\n1, 0,5, 1,5, 2,5\n", "line 2: there are more than three");
    expect_input_error("a.mdl", "a POLYGON_LIST { VERTEX_LIST {\n[0,5, 1,5, 2,5]",
                       "line 2: there are more than three");
    expect_input_error("a.stl", std::string(80, ' ') + "\2\0\0\0"s + std::string(70, '\0'),
                       "byte 80: 2 facets are announced");
    expect_input_error("a.ele", "1 4 0\n1 1 2 3 4\n", "a.node is missing");
    expect_input_error("a.h5", "\x89HDF\r\n\x1a\n and no more", "damaged");
    expect_input_error("a.xyz", "1 2 3", ".obj");
    const std::string points = "MeshVersionFormatted 2 Vertices 4 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 ";
    expect_input_error("a.mesh", points + "Tetrahedra 1 1 2 3 3 1 End", "repeats a corner");
    EXPECT_TRUE(
        input_error_of([] { read("absent.off"); }).starts_with("absent.off: cannot be opened"));
}

TEST(Reading, ArchivesAreToBeUnpacked) {
    std::string tar(1024, '\0');
    tar.replace(0, 5, "a.obj")
        .replace(257, 5, "ustar")
        .replace(512, obj_triangle.size(), obj_triangle);
    expect_input_error("a.tar.gz", gzipped(tar), "tar archive. Unpack it");
    expect_input_error("a.zip", "PK\x03\x04 and so on", "zip archive. Unpack it");
}

TEST(Reading, InputPastALimitIsRefused) {
    expect_input_error("a.off", "OFF\n400000000 1 0\n0 0 0\n", "400000000 vertices are announced");
    expect_input_error("a.ply",
                       "ply\nformat binary_big_endian 1.0\nelement face 400000000\nproperty list "
                       "uchar int vertex_indices\nend_header\n",
                       "announced");
    expect_input_error(
        "a.vtu",
        R"(<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="400000000"><Points><DataArray/></Points></Piece></UnstructuredGrid></VTKFile>)",
        "announced");
    expect_input_error("a.obj", "v " + std::string(5000, '1'), "longer than the limit");
    expect_input_error("a.obj", std::string(17 << 20, '#'), "line is longer than the limit");
    expect_input_error("a.obj", gzipped(std::string(1 << 20, '\n'), 80), "past the limit");
    expect_input_error("a.xml", replaced(std::string(100, 'a'), 'a', "<a>"), "nest deeper");
    expect_input_error("a.mdl", std::string(100, '{'), "nest deeper");
    expect_input_error("a.inp", "*ELSET, ELSET=a, GENERATE\n1, 2000000000\n", "limit");
}

TEST(Reading, NamesInAnOldCodePageBecomeUtf8) {
    const Scene scene = parse("a.obj", "o 5\xB5m\n" + obj_triangle + "f 1 2 3\n");
    EXPECT_EQ(scene.legend.region_name(1), "5µm");
    EXPECT_TRUE(has(scene.notes, "encoding_assumed"));
}

}  // namespace
}  // namespace tomomesh::io::test
