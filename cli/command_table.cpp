#include "tomomesh/cli/command_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tomomesh/io/format.hpp"
#include "tomomesh/operations/operation.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh::cli {
namespace {

const operations::Parameter& target_option(const std::string& name) {
    return operations::find_parameter(runner::target_parameters(), name);
}

OptionGroup solvers_and_units() {
    return {"Solvers and units", runner::target_parameters()};
}

OptionGroup running() {
    return {
        "Running",
        {{.name = "threads",
          .help = "Use at most this many cores. The result is the same.",
          .type = operations::ParameterType::integer,
          .min = 1,
          .max = 4096},
         operations::of_length(
             operations::positive_parameter("time-limit", "S",
                                            "Give up on an input after this many seconds."),
             0),
         operations::flag_parameter("quiet", "Print nothing but errors and what was asked for.")}};
}

operations::Parameter block_option() {
    return operations::text_parameter("block", "plan|ROUND:I/N",
                                      "Do only this part of meshing in blocks, as one job of a "
                                      "workflow. A run without it writes the mesh.");
}

/// For the commands that can mesh an image in blocks.
OptionGroup running_within_memory() {
    OptionGroup group = running();
    group.parameters.push_back(operations::of_length(
        operations::positive_parameter(
            "memory", "GB",
            "Hold no more than this, by meshing a large label image in blocks. By default "
            "it is all that the machine has."),
        0));
    group.parameters.push_back(block_option());
    return group;
}

OptionGroup writing() {
    return {"Writing",
            {operations::text_parameter("output", "FILE",
                                        "Write this file. Its extension gives the format.", true),
             operations::text_parameter("report", "FILE",
                                        "Also write the results as JSON, which `run` can replay."),
             operations::text_parameter("measures", "FILE",
                                        "Also write the table of `measure` for the result."),
             operations::flag_parameter("verbose", "Also print the time that each stage took.")}};
}

/// Every command that reads files can first make a surface of an image or a model.
OptionGroup extraction() {
    OptionGroup group{"Images, membranes, contours and molecules",
                      operations::find_operation("extract").parameters, true};
    // Only the operations that clip take a box.
    std::erase_if(group.parameters,
                  [](const operations::Parameter& row) { return row.name == "box"; });
    return group;
}

OptionGroup own_options(const operations::Operation& operation, std::string title) {
    OptionGroup group{std::move(title), operation.parameters, true};
    if (operation.scope == operations::Scope::none) return group;
    std::erase_if(group.parameters, [&](const operations::Parameter& parameter) {
        return std::ranges::count(extraction().parameters, parameter.name,
                                  &operations::Parameter::name) > 0;
    });
    return group;
}

Command command_for(const operations::Operation& operation) {
    Command command{operation.name,
                    operation.help,
                    operation.example,
                    operation.stage == operations::Stage::everything || operation.name == "sample",
                    operation.scope == operations::Scope::none ? Inputs::none : Inputs::scene,
                    {own_options(operation, "Options"), writing(), solvers_and_units(),
                     operation.name == "mesh" ? running_within_memory() : running()}};
    if (command.inputs != Inputs::none)
        command.groups.insert(command.groups.begin() + 1, extraction());
    return command;
}

Command batch_command() {
    operations::Parameter format =
        operations::choice_parameter("format", "Write files with this extension.", {"vtu"});
    format.placeholder = "EXTENSION";
    for (const io::Format& row : io::formats()) {
        if (row.write == nullptr || row.kind == io::FormatKind::source ||
            row.extensions.front() == ".vtu")
            continue;
        for (const std::string& extension : row.extensions)
            format.choices.push_back(extension.substr(1));
    }
    const OptionGroup own{
        "Options",
        {operations::text_parameter(
             "output", "FOLDER",
             "Put the meshes and their reports here, making the folder if need be.", true),
         format,
         operations::text_parameter("recipe", "FILE",
                                    "Replay this recipe on each input, in place of `mesh`."),
         operations::text_parameter(
             "table", "FILE",
             "Write the CSV table here. By default it is results.csv in the folder."),
         operations::text_parameter(
             "measures", "FILE",
             "Also gather the rows of `measure` for all results in this CSV table."),
         operations::of_length(
             operations::positive_parameter(
                 "memory", "GB",
                 "Let all jobs together hold no more than this. By default it is four "
                 "fifths of what there is."),
             0),
         block_option(),
         operations::flag_parameter(
             "dry-run", "Write nothing, but print each input and the path of its mesh as JSON.")}};
    return {"batch",
            "Mesh each input by itself, in parallel and with the options of `mesh`, skipping those "
            "that are done.",
            "cell.obj -o meshes --format msh",
            true,
            Inputs::each_alone,
            {own, own_options(operations::find_operation("mesh"), meshing_title), extraction(),
             solvers_and_units(), running()}};
}

Command measure_command() {
    OptionGroup own{"Options",
                    {operations::text_parameter("output", "FILE", "Write this CSV table.", true),
                     target_option("input-unit"), target_option("unit")}};
    return {"measure",
            "Tabulate each region and marker: volume, area, topology and statistics of each field.",
            "cell.vtu -o table.csv",
            true,
            Inputs::scene,
            {own, extraction(), running()}};
}

std::vector<Command> make_table() {
    std::vector<Command> table;
    for (const operations::Operation& operation : operations::all()) {
        if (operation.scope != operations::Scope::selection)
            table.push_back(command_for(operation));
    }
    table.push_back(batch_command());
    table.push_back(
        {"info",
         "Print sizes, regions, defects with their positions, and quality.",
         "cell.vtu --json",
         true,
         Inputs::scene,
         {{"Options",
           {operations::flag_parameter("json", "Print JSON."), target_option("input-unit")}},
          {"Images",
           {operations::find_parameter(operations::find_operation("extract").parameters, "crop")},
           true},
          running()}});
    table.push_back(measure_command());
    table.push_back({"convert",
                     "Write the input in another format.",
                     "cell.vtu -o cell.msh --for steps --input-unit nm",
                     true,
                     Inputs::scene,
                     {extraction(), writing(), solvers_and_units(), running()}});
    table.push_back({"run",
                     "Replay a recipe, or the report of an earlier run.",
                     "cell.json -o again.vtu",
                     true,
                     Inputs::recipe_and_scene,
                     {writing(), solvers_and_units(), running_within_memory()}});
    std::ranges::stable_partition(table, &Command::is_main);
    return table;
}

}  // namespace

const char* const program_summary = "Turns segmentations into labelled tetrahedral meshes.";

const std::vector<Command>& commands() {
    static const std::vector<Command> table = make_table();
    return table;
}

std::string example_of(const Command& command) {
    return "tomomesh " + command.name + " " + command.example;
}

std::string flags_of(const operations::Parameter& parameter) {
    const bool has_letter = parameter.name == "output" || parameter.name == "quiet";
    return (has_letter ? fmt::format("-{},--", parameter.name[0]) : "--") + parameter.name;
}

std::string placeholder_of(const operations::Parameter& parameter) {
    if (!parameter.placeholder.empty() || parameter.type == operations::ParameterType::flag)
        return parameter.placeholder;
    if (parameter.type == operations::ParameterType::choice)
        return fmt::format("{}", fmt::join(parameter.choices, "|"));
    return parameter.type == operations::ParameterType::integer ? "N" : "X";
}

std::string help_of(const operations::Parameter& parameter) {
    std::string help = parameter.help;
    if (parameter.required) help += " Required.";
    if (parameter.type == operations::ParameterType::texts) help += " May be repeated.";
    if (parameter.fallback && parameter.type != operations::ParameterType::flag)
        help += " Default: " + operations::to_string(*parameter.fallback) + ".";
    return help;
}

}  // namespace tomomesh::cli
