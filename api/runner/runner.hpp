#pragma once

#include "tomomesh/io/solvers.hpp"
#include "tomomesh/measure/table.hpp"
#include "tomomesh/runner/project.hpp"

// Opening, working and writing, for the command line, the window and the library alike. Each adds
// the times of its stages to the project.

namespace tomomesh::runner {

/// Reads one project file, or any number of other files as one scene.
/// @throws as `read_scene`.
Project open_project(const std::vector<std::filesystem::path>& paths, Progress& progress,
                     const Crop& crop = {});

/// Says which unit the coordinates are in, now and after any extraction.
Report declare_unit(Project& project, const std::string& unit);

/// The step's arguments, with each length as a plain number in the unit that the step works in.
/// @throws as `in_unit`.
operations::Arguments plain_arguments(const Project& project, const operations::Step& step);

/// What a unit has become when the steps have scaled the scene.
std::string unit_after(const std::vector<operations::Step>& steps, const std::string& unit);

/// Runs the steps, each on its recorded selection, and enters them in the history. Each copies the
/// scene once.
/// @throws Error that names the project's subject.
Project run_steps(Project project, const std::vector<operations::Step>& steps, Progress& progress);

/// Runs a recipe as `run_steps` does, but an error also names its step, and a step that generates a
/// scene is skipped if there is an input. `after_step` sees the result of each step.
Project run_recipe(Project project, const operations::Recipe& recipe, Progress& progress,
                   const std::function<void(const Project&)>& after_step = {});

/// What the steps of the history reported, from this one on.
Report report_since(const Project& project, std::size_t first);

/// Goes by the extension, ".csv".
bool is_table_file(const std::filesystem::path& path);

/// @throws InputError if there is no surface.
measure::Table measures_of(const Project& project, Progress& progress);

/// The options that say what a file is written for: "msh-version", "for", "input-unit" and "unit".
const std::vector<operations::Parameter>& target_parameters();

/// `earlier`, with what the arguments for those overrule.
/// @throws UsageError
io::Target target_of(const operations::Arguments& arguments, const io::Target& earlier = {});

/// Finds out before long work whether its result can be written.
/// @throws as `check_output`.
void check_destination(const std::filesystem::path& path, bool needs_volume);

/// Writes a mesh or, by the extension, a project file or the table of measures. It leaves the
/// project converted as the target needs. The same project gives the same bytes, so the times of
/// its steps are left out. `written`, if given, receives every file that was written.
/// @throws as `deliver`.
io::Delivery write_project(Project& project, const io::Target& target,
                           const std::filesystem::path& path, Progress& progress,
                           std::vector<std::filesystem::path>* written = nullptr);

/// The message of an error, with the project's subject before it.
std::string about(const Project& project, std::string message);

}  // namespace tomomesh::runner
