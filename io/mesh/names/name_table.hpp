#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "tomomesh/model/scene.hpp"

// The table of names: what a scene's region and marker numbers mean, as JSON. It lies inside the
// files that have room for it, and beside others as FILE.names.json.

namespace tomomesh::io {

class Draft;
class Output;
class WrittenNames;

/// The name under which files hold the table inside.
inline constexpr std::string_view embedded_table = "tomomesh_names";

/// The table as one word of ASCII.
std::string name_table(const Scene& scene);

/// Takes the draft's legend and units from such a word. A damaged table only gives a note.
void read_name_table(std::string_view table, Draft& draft);

/// For a format that holds no names: writes the table beside `path`, and says so.
void write_name_table(const Scene& scene, std::size_t tets, const std::filesystem::path& path,
                      Output& output);
inline void write_name_table(const Scene& scene, const std::filesystem::path& path,
                             Output& output) {
    write_name_table(scene, scene.volume.size(), path, output);
}

/// For a format that holds names: does so only if some were changed, or an older table is there.
void write_name_table(const Scene& scene, const WrittenNames& names, Output& output);

/// Gives the draft the names in the table beside its file, unless that belongs to another mesh.
void apply_name_table(Draft& draft, std::size_t tetrahedra);

}  // namespace tomomesh::io
