#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/io/options.hpp"
#include "tomomesh/model/scene.hpp"

// Writing a scene in the format, version, numbering and unit that a solver needs.

namespace tomomesh::io {

/// What a file is written for.
struct Target {
    std::string solver{};  // one of `solver_names`; empty for a plain file
    std::string unit{};    // as `parse_unit` gives it; empty for the solver's, or else the scene's
    std::string msh_version{};  // of a Gmsh file; empty for the solver's, or else the newest
};

std::vector<std::string> solver_names();

/// The path as it is or, if a solver is named and it has no extension, with that solver's.
/// @throws UsageError if the solver cannot take that format, that unit or, if `second_order`, such
///         elements.
std::filesystem::path path_for(const Target& target, std::filesystem::path path,
                               bool second_order = false);

/// The version in which a Gmsh file will be written.
/// @throws UsageError if the solver cannot take the one that was asked for.
std::string msh_version_for(const Target& target);

/// Fails now if the scene's unit will be needed and is not known, which spares long work.
/// @throws InputError
void require_unit(const Target& target, const std::string& unit_of_scene);

struct Delivery {
    Report report;
    std::string loading;  // the lines that load the file in the solver; empty for a plain file
};

/// Converts and renumbers the scene as the target needs, and writes it to `path_for` the target.
/// @throws as `write_scene`, `path_for` and `require_unit`. The scene may then be converted.
Delivery deliver(Scene& scene, const Target& target, const std::filesystem::path& path,
                 WriteOptions options, Progress& progress);

/// The lines that load a file in the target's solver. Precondition: there is one.
std::string loading_text(const Scene& scene, const Target& target,
                         const std::filesystem::path& file);

}  // namespace tomomesh::io
