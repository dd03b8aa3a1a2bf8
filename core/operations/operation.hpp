#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/model/selection.hpp"
#include "tomomesh/operations/parameter.hpp"

namespace tomomesh::operations {

/// Where an operation stands in the order of work.
enum class Stage {
    everything,
    open,
    repair,
    condition,
    model,
    edit,
    mark,
    tetrahedralize,
    analyse
};

enum class Scope {
    scene,               // works on the whole scene
    selection_or_scene,  // works on the selection, or on everything if that is empty
    selection,           // a hand edit, so it has no subcommand
    none,                // replaces the scene with one that it generates
};

/// The one declaration from which a subcommand, a form, a recipe step and a reference entry come.
/// Each file steps/NAME.cpp defines `Operation NAME_operation()`, which puts it in the table.
struct Operation {
    std::string name{};   // in kebab-case
    std::string title{};  // for a button
    std::string help{};
    std::string example{};  // arguments for a sample command; the tests run it
    Stage stage = Stage::condition;
    Scope scope = Scope::scene;
    std::vector<Parameter> parameters{};
    Report (*run)(Scene&, const Selection&, const Arguments&, Progress&) = nullptr;
};

/// Every operation, by stage and then by name.
const std::vector<Operation>& all();

/// @throws UsageError if there is none of this name.
const Operation& find_operation(const std::string& name);

/// The parameters of several operations, each name once.
std::vector<Parameter> parameters_of(const std::vector<Operation>& parts);

/// Checks the arguments, adds the defaults and runs the operation.
/// @throws Error, leaving the scene as it was.
Report run_operation(const Operation& operation, Scene& scene, const Selection& selection,
                     const Arguments& arguments, Progress& progress);

/// Like the above, but reads the scene `before` and writes the result to `after`.
Report run_operation(const Operation& operation, const Scene& before, Scene& after,
                     const Selection& selection, const Arguments& arguments, Progress& progress);

/// Runs the named operation as one part of another. Arguments that the named operation does not
/// take are ignored.
/// @throws Error, leaving the scene valid but perhaps changed.
Report run_part(const std::string& name, Scene& scene, const Arguments& arguments,
                Progress& progress);

}  // namespace tomomesh::operations
