#pragma once

#include <functional>
#include <stdexcept>

#include "../io/scenes.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/format.hpp"
#include "tomomesh/io/project_body.hpp"
#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/io/stream/text.hpp"

// One target for each reader, shared by libFuzzer and the seeded test.

namespace tomomesh::test {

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
        require(field.values.size() == scene.volume.index_bound<1>(), "a field does not fit");
}

/// Returns whether the bytes were read.
/// @throws anything but InputError, which is then a fault of the reader.
inline bool try_reader(const Format& format, std::string_view bytes) {
    const auto take = [&](std::string_view end) {
        const std::string_view taken = bytes.substr(0, bytes.find(end));
        bytes.remove_prefix(std::min(bytes.size(), taken.size() + end.size()));
        return std::string(taken);
    };
    // A format may read its extensions differently. A number in front of the case picks one.
    const std::size_t choice = bytes.empty() ? 0 : static_cast<unsigned char>(bytes[0]);
    bytes.remove_prefix(bytes.empty() ? 0 : 1);
    Input input("case" + format.extensions[choice % format.extensions.size()], take(next_file));
    while (!bytes.empty()) {
        const std::string ending = take("\n");
        input.add_beside("case" + ending, take(next_file));
    }
    try {
        Progress progress;
        check_scene(read_input(input, progress));
        return true;
    } catch (const InputError& error) {
        require(to_utf8(error.what()) == error.what(), "the message is not UTF-8");
        return false;
    }
}

/// Cases for a format: what we write in it, and the files of it in these folders.
inline std::vector<std::string> seeds_of(const Format& format,
                                         const std::vector<fs::path>& folders) {
    std::vector<std::string> seeds;
    for (const bool rich : {false, true}) {
        if (format.write == nullptr || format.kind == FormatKind::source) break;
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
            const auto found = std::ranges::find(format.extensions, extension_of(file));
            if (found != format.extensions.end())
                seeds.push_back(static_cast<char>(found - format.extensions.begin()) +
                                bytes_of(file));
        }
    }
    return seeds;
}

/// The body of a project, which a checksum keeps a fuzzer from reaching through the whole file.
inline bool try_project(std::string_view bytes) {
    try {
        const ProjectBody body = decode_project_body(bytes);
        const std::string saved = encode_project_body(body.scene, body.history);
        const ProjectBody again = decode_project_body(saved);
        require(encode_project_body(again.scene, again.history) == saved, "saving changed it");
        return true;
    } catch (const InputError&) {
        return false;
    }
}

inline std::vector<std::string> project_seeds(const std::vector<fs::path>& folders) {
    const ProjectHistory history{{"input"}, {{{{{"kind", "message"}}, {{"key", 1}}}, 2}}, "{}"};
    std::vector<std::string> seeds{encode_project_body(with_nodes_and_field(two_cubes()), history)};
    for (const fs::path& folder : folders) {
        for (const fs::path& file : files_in(folder)) {
            for (const Format& format : formats()) {
                if (format.kind != FormatKind::source || format.extensions[0] != extension_of(file))
                    continue;
                Progress progress;
                Input input(file.filename(), bytes_of(file));
                seeds.push_back(encode_project_body(read_input(input, progress), history));
            }
        }
    }
    return seeds;
}

struct Target {
    std::string name;  // its first extension, without the dot
    std::function<std::vector<std::string>(const std::vector<fs::path>&)> seeds;
    std::function<bool(std::string_view)> read;
};

inline std::vector<Target> targets() {
    std::vector<Target> all{{"tomomesh", project_seeds, try_project}};
    for (const Format& format : formats()) {
        if (format.read == nullptr) continue;
        all.push_back({format.extensions[0].substr(1), std::bind_front(seeds_of, format),
                       std::bind_front(try_reader, format)});
    }
    return all;
}

inline std::vector<fs::path> sample_folders(const fs::path& source) {
    return {source / "tests/io/samples", source / "tests/io/imaging/seeds"};
}

}  // namespace tomomesh::test
