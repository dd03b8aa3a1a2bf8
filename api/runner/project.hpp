#pragma once

#include <filesystem>
#include <string_view>

#include "tomomesh/base/stage_clock.hpp"
#include "tomomesh/operations/recipe.hpp"

namespace tomomesh::runner {

inline constexpr const char* project_extension = ".tomomesh";

/// A step that was done, and what came of it.
struct Entry {
    operations::Step step;
    Report report;
    double seconds = 0;
};

/// A scene and how it came about. A copy shares the scene, which never changes.
struct Project {
    std::shared_ptr<const Scene> scene = std::make_shared<Scene>();  // compact
    std::vector<std::string> inputs{};                               // the files' names
    std::vector<Entry> history{};
    std::string view{};  // the window's camera and look, as a JSON object; may be empty

    // A project file holds none of the rest.

    /// The files that were read: the named files, then their companions. Such a file is replaced
    /// only by an output that the user gave the same name.
    std::vector<std::filesystem::path> files{};
    std::string subject{};            // goes before the message of an error, unless empty
    std::string declared_unit{};      // overrules that of the sources, unless empty
    std::vector<StageTime> stages{};  // of all work since the project was opened

    operations::Recipe recipe() const;
};

/// For a file that is to be the same at every run.
Project without_times(Project project);

/// The step that made the surface from the sources; null if there is none yet.
const operations::Step* last_extraction(const Project& project);

/// The arguments that decide what is extracted, except for any that have their default value.
operations::Arguments extraction_part(const operations::Arguments& arguments);

/// Goes by the extension.
bool is_project_file(const std::filesystem::path& path);

/// The bytes of a project file.
std::string encode(const Project& project);

/// Gives back the same scene, with the same handles.
/// @throws InputError, naming the file, if it is damaged, newer than this program or no project.
Project decode_project(std::string_view bytes, const std::string& file_name);

}  // namespace tomomesh::runner
