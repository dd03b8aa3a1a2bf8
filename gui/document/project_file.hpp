#pragma once

#include <string_view>

#include "tomomesh/operations/recipe.hpp"

namespace tomomesh::gui {

inline constexpr const char* project_extension = ".tomomesh";

/// A step that was done, and what came of it.
struct Entry {
    Step step;
    Report report;
    double seconds = 0;
};

/// A scene and how it came about.
struct Project {
    std::shared_ptr<const Scene> scene = std::make_shared<Scene>();  // compact
    std::vector<std::string> inputs{};                               // the files' names
    std::vector<Entry> history{};

    Recipe recipe() const;
};

/// The bytes of a project file.
std::string encode(const Project& project);

/// Gives back the same scene, with the same handles.
/// @throws InputError, naming the file, if it is damaged, newer than this program or no project.
Project decode_project(std::string_view bytes, const std::string& file_name);

}  // namespace tomomesh::gui
