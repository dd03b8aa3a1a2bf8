#pragma once

#include <functional>
#include <set>
#include <stdexcept>

#include "../io/scenes.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/format.hpp"
#include "tomomesh/io/points/point_table.hpp"
#include "tomomesh/io/project_body.hpp"
#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/operations/recipe.hpp"

// One target for each reader, shared by libFuzzer and the seeded test.

namespace tomomesh::io::test {

/// Lets one case hold several files: it precedes each further one, followed by a line with the
/// ending of that file's name.
inline constexpr std::string_view next_file = "\n@@@";

inline void require(bool condition, const char* broken) {
    if (!condition) throw std::logic_error(broken);
}

inline void check_scene(const Scene& scene) {
    require(!scene.surface.empty() || !scene.sources.empty(), "the scene is empty");
    for (const Vertex v : scene.surface.all<1>())
        require(is_finite(scene.surface.position(v)), "a point is not finite");
    for (const Triangle t : scene.surface.all<3>()) {
        const auto [front, back, marker] = scene.surface.wall(t);
        for (const RegionId id : {front, back})
            require(id == outside || scene.legend.regions.contains(id),
                    "a region is not in the legend");
        require(marker == unmarked || scene.legend.markers.contains(marker),
                "a marker is not in the legend");
    }
    for (const Field& field : scene.surface_fields)
        require(field.values.size() == scene.surface.index_bound<1>(), "a field does not fit");
    for (const Field& field : scene.volume_fields)
        require(field.values.size() == scene.volume->index_bound<1>(), "a field does not fit");
}

/// Returns whether the bytes were read.
/// @throws anything but InputError, which is then a fault of the reader.
inline bool try_reader(const io::Format& format, std::string_view bytes) {
    const auto take = [&](std::string_view end) {
        const std::string_view taken = bytes.substr(0, bytes.find(end));
        bytes.remove_prefix(std::min(bytes.size(), taken.size() + end.size()));
        return std::string(taken);
    };
    // A format may read its extensions differently. A number in front of the case picks one.
    const std::size_t choice = bytes.empty() ? 0 : static_cast<unsigned char>(bytes[0]);
    bytes.remove_prefix(bytes.empty() ? 0 : 1);
    // The assemblies of a molecule are built only for a path that names one.
    const bool is_molecule = format.name.ends_with("molecule");
    const std::string file = take(next_file);
    const bool has_assembly = is_molecule && (file.find("oper_expression") != std::string::npos ||
                                              file.find("BIOMT") != std::string::npos);
    io::Input input("case" + format.extensions[choice % format.extensions.size()], file,
                    has_assembly ? "assembly1" : "");
    while (!bytes.empty()) {
        const std::string ending = take("\n");
        input.add_beside("case" + ending, take(next_file));
    }
    try {
        Progress progress;
        // Chunks that were never written take no room, so a small array may rightly be vast.
        const bool is_array =
            std::set<std::string>{".zarr", ".n5", ".precomputed", ".hdf"}.contains(
                format.extensions[0]);
        check_scene(io::read_input(input, progress, {is_array ? Crop{{}, {63, 63, 63}} : Crop{}}));
        return true;
    } catch (const InputError& error) {
        require(io::to_utf8(error.what()) == error.what(), "the message is not UTF-8");
        return false;
    }
}

/// A file's bytes, or a folder as a stand-in that is followed by all its files. Pieces of a mesh
/// lie in the folder "case_pieces".
inline std::string case_of(const fs::path& path) {
    const bool is_folder = fs::is_directory(path);
    if (!is_folder && path.extension() != ".pvtu") return bytes_of(path);
    std::string bytes = is_folder ? "folder" : bytes_of(path);
    const fs::path folder = is_folder ? path : path.parent_path() / "case_pieces";
    for (const fs::path& file : std::set<fs::path>(fs::recursive_directory_iterator(folder), {})) {
        if (fs::is_directory(file)) continue;
        const fs::path ending =
            (is_folder ? path.extension() : "_pieces") / file.lexically_relative(folder);
        bytes.append(next_file).append(ending).append("\n").append(bytes_of(file));
    }
    return bytes;
}

/// Cases for a format: what we write in it, and the files of it in these folders.
inline std::vector<std::string> seeds_of(const io::Format& format,
                                         const std::vector<fs::path>& folders) {
    std::vector<std::string> seeds;
    for (const bool rich : {false, true}) {
        if (format.write == nullptr || format.kind == io::FormatKind::source) break;
        Scene scene = rich ? with_nodes_and_field(two_cubes()) : two_cubes();
        if (rich) scene.legend.regions[3].name = "a \"name\"\n";
        const Folder folder;
        const fs::path first = folder / ("case" + format.extensions[0]);
        write(scene, first, {.msh_version = rich ? "4.1" : "2.2"});
        std::string& seed = seeds.emplace_back('\0' + bytes_of(first));
        for (const fs::path& file : files_in(folder.path())) {
            if (file != first)
                seed.append(next_file)
                    .append(file.filename().native().substr(4))
                    .append("\n")
                    .append(bytes_of(file));
        }
    }
    for (const fs::path& folder : folders) {
        for (const fs::path& file : files_in(folder)) {
            const auto found = std::ranges::find(format.extensions, io::extension_of(file));
            if (found != format.extensions.end())
                seeds.push_back(static_cast<char>(found - format.extensions.begin()) +
                                case_of(file));
        }
    }
    return seeds;
}

/// The body of a project, which a checksum keeps a fuzzer from reaching through the whole file.
inline bool try_project(std::string_view bytes) {
    try {
        const io::ProjectBody body = io::decode_project_body(bytes);
        const std::string saved = io::encode_project_body(body.scene, body.history);
        const io::ProjectBody again = io::decode_project_body(saved);
        require(io::encode_project_body(again.scene, again.history) == saved, "saving changed it");
        return true;
    } catch (const InputError&) {
        return false;
    }
}

inline std::vector<std::string> project_seeds(const std::vector<fs::path>& folders) {
    const io::ProjectHistory history{{"input"}, {{{{{"kind", "message"}}, {{"key", 1}}}, 2}}, "{}"};
    std::vector<std::string> seeds{
        io::encode_project_body(with_nodes_and_field(two_cubes()), history)};
    for (const fs::path& folder : folders) {
        for (const fs::path& file : files_in(folder)) {
            for (const io::Format& format : io::formats()) {
                if (format.kind != io::FormatKind::source ||
                    format.extensions[0] != io::extension_of(file) || fs::is_directory(file) ||
                    bytes_of(file).find(next_file) != std::string::npos)
                    continue;
                Progress progress;
                io::Input input(file.filename(), bytes_of(file));
                seeds.push_back(io::encode_project_body(io::read_input(input, progress), history));
            }
        }
    }
    return seeds;
}

inline bool try_recipe(std::string_view bytes) {
    try {
        const std::string saved = operations::to_json(operations::parse_recipe(bytes, "case.json"));
        require(operations::to_json(operations::parse_recipe(saved, "case.json")) == saved,
                "saving changed it");
        return true;
    } catch (const InputError&) {
        return false;
    }
}

/// A step of each operation that needs no argument, with all its defaults and a selection.
inline std::vector<std::string> recipe_seeds(const std::vector<fs::path>&) {
    const operations::RecordedSimplices edge{{{0, {0, 0, 0}}, {7, {1, 0.5, 0}}}, {{0, 7}}};
    std::vector<std::string> seeds;
    for (const operations::Operation& operation : operations::all()) {
        if (std::ranges::any_of(operation.parameters, &operations::Parameter::required)) continue;
        seeds.push_back(operations::to_json(
            operations::Recipe{{{operation.name, operations::complete(operation.parameters, {}),
                                 std::make_shared<operations::RecordedSelection>(
                                     operations::RecordedSelection{edge, edge})}}}));
    }
    return seeds;
}

inline bool try_points(std::string_view bytes) {
    try {
        const io::PointTable table = io::read_points(io::Input("case", bytes));
        require(!table.rows.empty(), "it has no points");
        for (const io::PointRow& row : table.rows)
            require(is_finite(row.position), "a point is not finite");
        return true;
    } catch (const InputError&) {
        return false;
    }
}

inline std::vector<std::string> point_seeds(const std::vector<fs::path>&) {
    return {"id,X (nm),Y (nm),Z (nm)\n\"a,b\",1.5,2,3\n2,4,5,6\n", "1,5;2;3\r\n4;5;6\r\n",
            "data_optics\nloop_\n_rlnOpticsGroup #1\n_rlnImagePixelSize #2\n1 2.5\n"
            "data_particles\nloop_\n_rlnCoordinateX #1\n_rlnCoordinateY #2\n_rlnCoordinateZ #3\n"
            "_rlnAngleRot #4\n_rlnOpticsGroup #5\n1 2 3 40 1\n4 5 6 70 1\n"};
}

struct FuzzTarget {
    std::string name;  // its first extension, without the dot
    std::function<std::vector<std::string>(const std::vector<fs::path>&)> seeds;
    std::function<bool(std::string_view)> read;
};

inline std::vector<FuzzTarget> targets() {
    std::vector<FuzzTarget> all{{"tomomesh", project_seeds, try_project},
                                {"recipe", recipe_seeds, try_recipe},
                                {"points", point_seeds, try_points}};
    for (const io::Format& format : io::formats()) {
        if (format.read == nullptr) continue;
        all.push_back({format.extensions[0].substr(1), std::bind_front(seeds_of, format),
                       std::bind_front(try_reader, format)});
    }
    return all;
}

inline std::vector<fs::path> sample_folders(const fs::path& source) {
    return {source / "tests/io/samples", source / "tests/io/imaging/seeds",
            source / "tests/fuzz/seeds"};
}

}  // namespace tomomesh::io::test
