#include "tomomesh/cli/request.hpp"

#include <CLI/CLI.hpp>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/version.hpp"
#include "tomomesh/cli/command_table.hpp"

namespace tomomesh::cli {
namespace {

CLI::Option* add_option(CLI::App& app, const operations::Parameter& parameter,
                        operations::Arguments& arguments) {
    const std::string flags = flags_of(parameter);
    if (parameter.type == operations::ParameterType::flag) {
        return app.add_flag_function(
            flags, [&](std::int64_t count) { arguments.values[parameter.name] = count > 0; },
            help_of(parameter));
    }
    const bool repeats = parameter.type == operations::ParameterType::texts;
    const auto store = [&parameter, &arguments, repeats](const CLI::results_t& texts) {
        arguments.values[parameter.name] =
            repeats ? operations::Value(texts) : operations::parse_value(parameter, texts.back());
        return true;
    };
    return app.add_option(flags, CLI::callback_t(store), help_of(parameter))
        ->option_text(placeholder_of(parameter))
        ->required(parameter.required)
        ->multi_option_policy(repeats ? CLI::MultiOptionPolicy::TakeAll
                                      : CLI::MultiOptionPolicy::Throw);
}

void add_inputs(CLI::App& app, Inputs inputs, Request& request) {
    if (inputs == Inputs::none) return;
    const char* help = inputs == Inputs::each_alone ? "Files that each make one mesh."
                                                    : "Files that together make one scene.";
    if (inputs == Inputs::recipe_and_scene) {
        app.add_option_function<std::string>(
               "RECIPE", [&](const std::string& path) { request.recipe = path; },
               "The operations, as JSON.")
            ->option_text("FILE")
            ->required();
        help = "Files that together make one scene. By default, those that the report names.";
    }
    app.add_option_function<std::vector<std::string>>(
           "INPUT", [&](const auto& paths) { request.inputs.assign(paths.begin(), paths.end()); },
           help)
        ->required(inputs != Inputs::recipe_and_scene)
        ->option_text("...");
}

void add_command(CLI::App& program, const Command& command, Request& request) {
    CLI::App& app = *program.add_subcommand(command.name, command.help);
    app.group(command.is_main ? "Commands" : "Single operations");
    app.footer("Example:\n  " + example_of(command));
    app.callback([&] { request.command = command.name; });
    add_inputs(app, command.inputs, request);
    for (const OptionGroup& group : command.groups) {
        for (const operations::Parameter& parameter : group.parameters) {
            operations::Arguments& arguments =
                group.for_operation ? request.arguments : request.settings;
            add_option(app, parameter, arguments)->group(group.title);
        }
    }
}

}  // namespace

std::optional<Request> parse_command_line(int argc, const char* const* argv) {
    Request request;
    CLI::App program(std::string(program_summary) + " Start with: tomomesh mesh INPUT -o OUT.vtu",
                     "tomomesh");
    program.set_version_flag("--version", std::string("tomomesh ") + version());
    program.require_subcommand(0, 1);
    for (const Command& command : commands()) add_command(program, command, request);
    try {
        program.parse(argc, argv);
    } catch (const CLI::Success& done) {
        program.exit(done);
        return {};
    } catch (const CLI::ParseError& error) {
        const auto named = program.get_subcommands();
        throw UsageError(std::string(error.what()) + ". See `tomomesh " +
                         (named.empty() ? "" : named[0]->get_name() + " ") + "--help`.");
    }
    if (request.command.empty()) throw UsageError("no command was given.\n\n" + program.help());
    return request;
}

}  // namespace tomomesh::cli
