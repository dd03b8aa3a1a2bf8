#include <gtest/gtest.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/model/source.hpp"

#define EXPECT_SAYS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

namespace tomomesh {
namespace {

namespace fs = std::filesystem;

fs::path seed(const std::string& name) {
    return fs::path(IMAGING_FOLDER) / "seeds" / name;
}

std::string bytes_of(const std::string& name) {
    std::ostringstream bytes;
    bytes << std::ifstream(seed(name), std::ios::binary).rdbuf();
    return bytes.str();
}

Scene read(const fs::path& path, const Crop& crop = {}) {
    Progress progress;
    return read_scene({path}, progress, {crop});
}

/// The message with which these bytes are refused.
std::string refusal(const std::string& name, const std::string& bytes) {
    try {
        Progress progress;
        read_input(Input(name, bytes), progress);
    } catch (const InputError& error) {
        return error.what();
    }
    return "no error";
}

std::string edited(const std::string& name, const std::string& from, const std::string& to) {
    std::string bytes = bytes_of(name);
    return bytes.replace(bytes.find(from), from.size(), to);
}

/// The label that write_samples.py puts at these indices.
int shape_at(const Vec3& p) {
    if (Box{{1, 0, 1}, {4, 1, 2}}.padded(0.01).contains(p)) return 1;
    return Box{{5, 1, 3}, {5, 3, 3}}.padded(0.01).contains(p) ? 2 : 0;
}

void expect_shape(const fs::path& path, const Crop& crop, std::size_t voxels) {
    SCOPED_TRACE(path.filename().string());
    const Scene scene = read(path, crop);
    const Image& image = *scene.sources.at(0)->image();
    const Vec3 origin = path.filename().string().starts_with("zero") ? Vec3{} : Vec3{10, -6, 15};
    const auto [nx, ny, nz] = image.grid.size;
    ASSERT_EQ(nx * ny * nz, voxels);
    for (std::size_t n = 0; n < voxels; ++n) {
        const std::size_t i = n % nx, j = n / nx % ny, k = n / nx / ny;
        const Vec3 p = image.grid.position({static_cast<double>(i), static_cast<double>(j),
                                            static_cast<double>(k)}) -
                       origin;
        ASSERT_EQ(image.value(i, j, k), shape_at({p.x / 2, p.y / 3, p.z / 5})) << to_string(p);
    }
    if (voxels == 210) EXPECT_EQ(survey(image).labels.size(), 2U);
}

int run_python(std::vector<std::string> words) {
    std::string program = "/usr/bin/python3";
    std::vector<char*> arguments{program.data()};
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    pid_t child = 0;
    int status = posix_spawn(&child, program.c_str(), nullptr, nullptr, arguments.data(), environ);
    if (status == 0) waitpid(child, &status, 0);
    return status;
}

TEST(Images, OneShapeLandsInOnePlaceWhoeverWroteIt) {
    if (run_python({"-c", "import h5py, mrcfile, nibabel, tifffile, zarr"}) != 0) {
        GTEST_SKIP() << "needs the Python packages in scripts/packages/test.txt";
    }
    std::string folder = testing::TempDir() + "imagingXXXXXX";
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
    ASSERT_EQ(run_python({IMAGING_FOLDER "/write_samples.py", folder}), 0);
    int files = 0;
    for (const auto& entry : fs::directory_iterator(folder)) {
        if (entry.path().extension() == ".data") continue;
        expect_shape(entry, {}, 210);
        expect_shape(entry, {{1, 1, 2}, {4, 3, 3}}, 24);
        ++files;
    }
    EXPECT_EQ(files, 75);
    fs::remove_all(folder);
}

TEST(Images, KeepUnitsNamesAndColours) {
    EXPECT_EQ(read(seed("xyz.mrc")).unit, "angstrom");
    EXPECT_EQ(read(seed("zero_imagej.tif")).unit, "um");
    EXPECT_EQ(read(seed("zero_tiles.ome.tif")).unit, "um");
    const Scene slicer = read(seed("raw.nrrd"));
    EXPECT_EQ(slicer.unit, "nm");
    EXPECT_EQ(slicer.sources[0]->image()->label_name(2), "ER: rough");
    const Scene amira = read(seed("runs.am"));
    EXPECT_EQ(amira.unit, "nm");
    EXPECT_EQ(amira.sources[0]->image()->materials.at(2), (Material{"ER", Rgb{0, 1, 0.5}}));
}

TEST(Images, ACropOfSignedBytesHasTheLabelsOfTheWhole) {
    std::string bytes = bytes_of("xyz.mrc");
    for (std::size_t i = 1024; i < bytes.size(); ++i) bytes[i] = static_cast<char>(bytes[i] - 128);
    const fs::path path = testing::TempDir() + "signed" + std::to_string(getpid()) + ".mrc";
    std::ofstream(path, std::ios::binary) << bytes;
    expect_shape(path, {}, 210);
    expect_shape(path, {{1, 0, 1}, {4, 1, 2}}, 16);  // all within label 1
    fs::remove(path);
}

TEST(Images, AHeaderThatPromisesTooMuchIsRefused) {
    const std::string huge("\0\xf0\0\0\0\xf0\0\0\0\xf0\0\0", 12);
    EXPECT_SAYS(refusal("a.mrc", bytes_of("xyz.mrc").replace(0, 12, huge)),
                "but there are only 210");
    EXPECT_SAYS(refusal("a.nii", bytes_of("plain.nii").replace(42, 6, "zzzzzz")),
                "but there are only 210");
    for (const char* name : {"raw.nrrd", "packed.nrrd"}) {
        EXPECT_SAYS(refusal(name, edited(name, "6 5 7", "60000 50000 70000")), "header promises");
    }
    for (const char* name : {"runs.am", "zip.am"}) {
        EXPECT_SAYS(refusal(name, edited(name, "7 5 6", "70000 50000 60000")), "header promises");
    }
    EXPECT_SAYS(refusal("a.tif", edited("zero_block.tif", "images=6", "images=9")),
                "header promises");
}

TEST(Images, ANrrdHeaderMayHaveAnyLineEnds) {
    for (const char* end : {"\n", "\r\n", "\r"}) {
        std::string bytes;
        for (const char* line :
             {"NRRD0004", "type: uchar", "dimension: 3", "sizes: 2 1 1", "encoding: raw", ""})
            bytes.append(line).append(end);
        Progress progress;
        const Scene scene = read_input(Input("a.nrrd", bytes + "\n\r"), progress);
        const auto labels = facts_of(*scene.sources.at(0)).values.labels;
        ASSERT_EQ(labels.size(), 2U);
        EXPECT_EQ(labels[0].label, 10);
        EXPECT_EQ(labels[1].label, 13);
    }
}

TEST(Images, AHeaderThatPromisesTooLittleIsRefused) {
    for (const char* name : {"xyz.mrc", "plain.nii", "raw.nrrd"}) {
        EXPECT_EQ(refusal(name, bytes_of(name) + std::string(100, '\0')), "no error");
        EXPECT_SAYS(refusal(name, bytes_of(name) + std::string(5000, '\0')),
                    "a section or more beyond");
    }
}

TEST(Images, TooLargeAnImageGetsItsSizeAndTheCropOption) {
    const fs::path path = testing::TempDir() + "sparse" + std::to_string(getpid()) + ".mrc";
    std::ofstream(path, std::ios::binary)
        << bytes_of("xyz.mrc").replace(0, 12, std::string("\0\x10\0\0\0\x10\0\0\0\x04\0\0", 12));
    fs::resize_file(path, 1024 + (std::size_t{16} << 30));
    rlimit before{};
    getrlimit(RLIMIT_AS, &before);
    const rlimit tight{std::size_t{19} << 30, before.rlim_max};
    setrlimit(RLIMIT_AS, &tight);
    std::string message;
    try {
        EXPECT_EQ(
            read(path, {{4000, 4000, 1000}, {4009, 4009, 1009}}).sources[0]->image()->grid.count(),
            1000U);
        read(path);
    } catch (const InputError& error) {
        message = error.what();
    }
    setrlimit(RLIMIT_AS, &before);
    fs::remove(path);
    EXPECT_SAYS(message, "need about 21.5 GB");
    EXPECT_SAYS(message, "--crop");
}

TEST(Images, WhatCannotBeReadIsNamed) {
    EXPECT_SAYS(refusal("a.mrc", bytes_of("xyz.mrc").replace(12, 1, "\4")), "complex numbers");
    EXPECT_SAYS(refusal("a.nrrd", edited("raw.nrrd", "encoding: raw", "encoding: bzip2")),
                "\"bzip2\"");
    EXPECT_SAYS(refusal("a.nrrd", edited("raw.nrrd", "(0,3,0)", "(0,0,3)")), "place no image");
    EXPECT_SAYS(refusal("a.am", edited("runs.am", "define Lattice", "define Nodes")), "no lattice");
}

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
    EXPECT_SAYS(refusal("a.amod", edited("model.amod", "-25\n0", "-25\n8")), "out of range");
    EXPECT_SAYS(refusal("a.amod", edited("model.amod", "object 0 2", "object 0 3")),
                "announce 4 contours");
    EXPECT_SAYS(refusal("a.mod", bytes_of("model.mod").substr(0, 500)), "cut short");
}

TEST(Imod, AFlippedModelGetsItsImagesAxesBack) {
    for (const auto& [name, bytes] :
         {std::pair{"a.mod", bytes_of("model.mod").replace(153, 1, "\1")},
          {"a.amod", edited("model.amod", "pixsize", "flipped 1\npixsize")}}) {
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

TEST(Neurons, SurviveAProject) {
    const Source source = *read(seed("fork.swc")).sources.at(0);
    EXPECT_EQ(std::get<Neuron>(source.content).segments.back(),
              (std::array{Ball{{10, 0, 0}, 1}, Ball{{10, 8, 0.5}, 0.75}}));
    EXPECT_EQ(deserialise_source(serialise(source)), source);
}

TEST(HyperSurface, PatchesKnowTheirInnerAndOuterRegions) {
    for (const char* name : {"text.surf", "binary.surf"}) {
        SCOPED_TRACE(name);
        const Scene scene = read(seed(name));
        const auto measures = measure_regions(scene.surface);
        EXPECT_EQ(scene.surface.size<3>(), 7U);
        EXPECT_NEAR(measures.at(scene.legend.find_region("upper")).volume, 1, 1e-12);
        EXPECT_NEAR(measures.at(scene.legend.find_region("lower")).volume, 2, 1e-12);
        EXPECT_EQ(scene.legend.regions.at(1).colour, (Rgb{1, 0, 0}));
        EXPECT_EQ(scene.legend.marker_name(4), "boundary_4");
    }
    EXPECT_SAYS(refusal("a.surf", edited("text.surf", "3 1 5", "3 1 6")), "out of range");
}

TEST(Molecules, ReadColumnsAndWords) {
    const Scene pdb = read(seed("atoms.pdb"));
    EXPECT_EQ(std::get<Molecule>(pdb.sources[0]->content).atoms,
              (std::vector<Atom>{{{-101, -202, -303}, 1.625},
                                 {{1, 2, 3}, 1.775},
                                 {{2, 2, 3}, 1},
                                 {{5, 2, 3}, 1, true}}));
    EXPECT_EQ(pdb.notes.at(0).kind, "radius_assumed");
    EXPECT_EQ(
        std::get<Molecule>(read(seed("atoms.pqr")).sources[0]->content).atoms,
        (std::vector<Atom>{{{-101, -202, -303}, 1.8}, {{1, 2, 3}, 1.9}, {{5, 2, 3}, 1.6, true}}));
    EXPECT_SAYS(refusal("a.pdb", edited("atoms.pdb", "  1.000", "  1.0x0")), "line 3");
}

TEST(RealData, EveryVolumeOpens) {
    const char* shared = std::getenv("TOMOMESH_SHARED");
    const fs::path folder = fs::path(shared == nullptr ? "" : shared) / "data/volumes";
    if (!fs::exists(folder)) GTEST_SKIP() << "TOMOMESH_SHARED names no folder of real data";
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        if (entry.is_directory() || entry.path().string().ends_with(".tar.gz")) continue;
        const Scene scene = read(entry);
        EXPECT_FALSE(scene.sources.empty() ? scene.surface.empty()
                                           : facts_of(*scene.sources[0]).bounds.empty())
            << entry;
    }
}

}  // namespace
}  // namespace tomomesh
