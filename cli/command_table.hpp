#pragma once

#include "tomomesh/operations/parameter.hpp"

// The subcommands as data. The parser, the reference, the manual page and the completion read it.

namespace tomomesh::cli {

/// Options that are listed under one heading.
struct OptionGroup {
    std::string title{};
    std::vector<operations::Parameter> parameters{};
    bool for_operation = false;  // their values go to an operation, and so into a recipe
};

/// The title of the group in which `batch` takes the options of `mesh`.
inline constexpr const char* meshing_title = "Meshing";

enum class Inputs { none, scene, recipe_and_scene, each_alone };

struct Command {
    std::string name{};
    std::string help{};
    std::string example{};  // what follows its name
    bool is_main = true;    // otherwise it is listed as a single operation
    Inputs inputs = Inputs::scene;
    std::vector<OptionGroup> groups{};
};

extern const char* const program_summary;

/// The main commands, then the single operations in the order of work.
const std::vector<Command>& commands();

/// A whole command line. It may use the sample as cell.obj, and its mesh as cell.vtu.
std::string example_of(const Command& command);

/// "--edge-length", or "-o,--output" where there is a short form.
std::string flags_of(const operations::Parameter& parameter);

/// What stands for its value, such as "L"; empty for a flag.
std::string placeholder_of(const operations::Parameter& parameter);

/// Its help, followed by any default.
std::string help_of(const operations::Parameter& parameter);

}  // namespace tomomesh::cli
