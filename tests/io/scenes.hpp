#pragma once

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "tomomesh/io/files.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/walls.hpp"

namespace tomomesh::io::test {

namespace fs = std::filesystem;

/// A folder that is removed with all that it holds.
class Folder {
public:
    Folder() {
        std::string pattern = fs::temp_directory_path() / "tomomesh ящик XXXXXX";
        path_ = mkdtemp(pattern.data());
    }
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder() { fs::remove_all(path_); }

    const fs::path& path() const { return path_; }
    fs::path operator/(const fs::path& name) const { return path_ / name; }

private:
    fs::path path_;
};

inline std::string bytes_of(const fs::path& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

inline void save(const fs::path& path, std::string_view bytes) {
    std::ofstream(path, std::ios::binary) << bytes;
}

inline std::vector<fs::path> files_in(const fs::path& folder) {
    std::vector<fs::path> files(fs::directory_iterator(folder), {});
    std::ranges::sort(files);
    return files;
}

inline Scene read(const fs::path& path) {
    Progress progress;
    return read_scene({path}, progress);
}

inline Report write(const Scene& scene, const fs::path& path, const WriteOptions& options = {}) {
    Progress progress;
    return write_scene(scene, path, options, progress);
}

/// No short decimal gives this, so a writer that rounds is found out.
inline constexpr double side = 1.0 / 3;

/// A block of cubes, each of six tetrahedra, in the regions that `region_of` gives for their
/// places. The floor is marker 5, and the other walls are marked by their regions.
template <class RegionOf>
Scene cubes(const std::array<std::uint32_t, 3>& count, Legend legend, const RegionOf& region_of) {
    const std::array<std::uint32_t, 3> step{1, count[0] + 1, (count[0] + 1) * (count[1] + 1)};
    TetList list;
    for (std::uint32_t i = 0; i < step[2] * (count[2] + 1); ++i) {
        const std::array<std::uint32_t, 3> at{i % step[1], i % step[2] / step[1], i / step[2]};
        list.points.push_back({side * at[0], side * at[1], side * at[2]});
        if (at[0] == count[0] || at[1] == count[1] || at[2] == count[2]) continue;
        std::array<std::uint32_t, 3> path = step;
        do {
            list.tets.push_back(
                {i, i + path[0], i + path[0] + path[1], i + step[0] + step[1] + step[2]});
            list.regions.push_back(region_of(at));
            if (at[2] > 0 || path[2] != step[2]) continue;
            list.triangles.push_back({i, i + path[0], i + path[0] + path[1]});
            list.markers.push_back(5);
        } while (std::ranges::next_permutation(path).found);
    }
    Scene scene;
    scene.legend = std::move(legend);
    scene.volume = build_volume(list);
    mark_walls(scene.volume.edit(), scene.legend);
    scene.surface = walls_of(scene.volume);
    scene.repaired = true;
    return scene;
}

/// Two cubes that touch, as regions 3 and 7.
inline Scene two_cubes() {
    return cubes({2, 1, 1}, {{{3, {"left"}}, {7, {"right"}}}, {{5, {"floor"}}}},
                 [](const auto& at) { return at[0] == 0 ? 3 : 7; });
}

/// Adds second-order nodes, off the middle of their edges, and the field x.
inline Scene with_nodes_and_field(Scene scene) {
    for (const Edge e : scene.volume->all<2>()) {
        const auto [a, b] = scene.volume->vertices(e);
        scene.volume.edit().edge_nodes.push_back(
            midpoint(scene.volume->position(a), scene.volume->position(b)) + Vec3{0.01, 0, 0});
    }
    const auto x_of = [](const auto& mesh) {
        Field field{"x <of> it", std::vector<double>(mesh.template index_bound<1>())};
        for (const Vertex v : mesh.template all<1>()) field.values[v.index()] = mesh.position(v).x;
        return field;
    };
    scene.volume_fields = {x_of(*scene.volume)};
    scene.surface_fields = {x_of(scene.surface)};
    return scene;
}

}  // namespace tomomesh::io::test
