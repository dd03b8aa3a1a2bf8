#include "tomomesh/cli/request.hpp"

#include <CLI/CLI.hpp>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/version.hpp"

namespace tomomesh {
namespace {

std::string placeholder_of(const Parameter& parameter) {
    if (!parameter.placeholder.empty()) return parameter.placeholder;
    if (parameter.type == ParameterType::choice) return CLI::detail::join(parameter.choices, "|");
    return parameter.type == ParameterType::integer ? "N" : "X";
}

void add_parameter(CLI::App& command, const Parameter& parameter, const std::string& group,
                   Arguments& arguments) {
    const std::string flag = "--" + parameter.name;
    if (parameter.type == ParameterType::flag) {
        command
            .add_flag_function(
                flag, [&](std::int64_t count) { arguments.values[parameter.name] = count > 0; },
                parameter.help)
            ->group(group);
        return;
    }
    const bool repeats = parameter.type == ParameterType::texts;
    const auto store = [&parameter, &arguments, repeats](const CLI::results_t& texts) {
        arguments.values[parameter.name] =
            repeats ? Value(texts) : parse_value(parameter, texts.back());
        return true;
    };
    const std::string fallback =
        parameter.fallback ? " Default: " + to_string(*parameter.fallback) + "." : "";
    command.add_option(flag, CLI::callback_t(store), parameter.help + fallback)
        ->option_text(placeholder_of(parameter))
        ->multi_option_policy(repeats ? CLI::MultiOptionPolicy::TakeAll
                                      : CLI::MultiOptionPolicy::Throw)
        ->group(group);
}

/// Every command that reads files can first make a surface of an image or a model.
void add_parameters(CLI::App& command, const std::vector<Parameter>& own, bool reads,
                    Arguments& arguments) {
    const std::vector<Parameter>& extraction = find_operation("extract").parameters;
    for (const Parameter& parameter : own) {
        if (!reads || std::ranges::count(extraction, parameter.name, &Parameter::name) == 0)
            add_parameter(command, parameter, "Options", arguments);
    }
    if (!reads) return;
    for (const Parameter& parameter : extraction)
        add_parameter(command, parameter, "Images, contours and molecules", arguments);
}

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& help,
                      const std::string& group, Request& request) {
    CLI::App& command = *app.add_subcommand(name, help)->group(group);
    command.callback([&request, name] { request.command = name; });
    return command;
}

void add_inputs(CLI::App& command, Request& request) {
    command
        .add_option_function<std::vector<std::string>>(
            "INPUT", [&](const auto& paths) { request.inputs.assign(paths.begin(), paths.end()); },
            "Files that together make one scene.")
        ->required()
        ->option_text("...");
}

CLI::Option* add_path(CLI::App& command, const std::string& name, std::filesystem::path& path,
                      const std::string& help) {
    return command
        .add_option_function<std::string>(
            name, [&](const std::string& text) { path = text; }, help)
        ->option_text("FILE");
}

void add_running(CLI::App& command, Request& request) {
    const std::string group = "Running";
    command
        .add_option("--threads", request.threads,
                    "Use at most this many cores. The result is the same.")
        ->check(CLI::Range(1, 4096))
        ->option_text("N")
        ->group(group);
    command
        .add_option_function<std::string>(
            "--time-limit",
            [&](const std::string& text) {
                request.time_limit =
                    std::get<double>(parse_value(positive_parameter("time-limit", "", ""), text));
            },
            "Give up after this many seconds.")
        ->option_text("S")
        ->group(group);
    command
        .add_flag("-q,--quiet", request.quiet, "Print nothing but errors and what was asked for.")
        ->group(group);
}

void add_output(CLI::App& command, Request& request) {
    add_path(command, "-o,--output", request.output,
             "The file to write. Its extension gives the format.")
        ->required();
    add_path(command, "--report", request.report,
             "Also write the results as JSON, which `run` can replay.")
        ->group("Running");
    command
        .add_option("--msh-version", request.msh_version,
                    "The version of a Gmsh file. STEPS needs 2.2.")
        ->check(CLI::IsMember({"4.1", "2.2"}))
        ->option_text("4.1|2.2")
        ->group("Running");
    add_running(command, request);
}

void add_operation(CLI::App& app, const Operation& operation, Request& request) {
    const bool reads = operation.input != Scope::none;
    const bool main = operation.stage == Stage::everything || operation.name == "sample";
    CLI::App& command = add_command(app, operation.name, operation.help,
                                    main ? "Commands" : "Single operations", request);
    if (reads) add_inputs(command, request);
    add_parameters(command, operation.parameters, reads, request.arguments);
    add_output(command, request);
}

}  // namespace

std::optional<Request> parse_command_line(int argc, const char* const* argv) {
    Request request;
    CLI::App app(
        "Turns segmentations into labelled tetrahedral meshes. Start with: tomomesh mesh INPUT -o "
        "OUT.vtu",
        "tomomesh");
    app.set_version_flag("--version", std::string("tomomesh ") + version());
    app.require_subcommand(0, 1);
    for (const Operation& operation : operations()) {
        if (operation.input != Scope::selection) add_operation(app, operation, request);
    }

    CLI::App& info =
        add_command(app, "info", "Print sizes, regions, defects with their positions, and quality.",
                    "Commands", request);
    add_inputs(info, request);
    info.add_flag("--json", request.json, "Print JSON.");
    add_running(info, request);

    CLI::App& convert =
        add_command(app, "convert", "Write the input in another format.", "Commands", request);
    add_inputs(convert, request);
    add_parameters(convert, {}, true, request.arguments);
    add_output(convert, request);

    CLI::App& run = add_command(app, "run", "Replay a recipe, or the report of an earlier run.",
                                "Commands", request);
    add_path(run, "RECIPE", request.recipe, "The operations, as JSON.")->required();
    add_inputs(run, request);
    run.get_option("INPUT")->required(false);
    add_output(run, request);

    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& done) {
        app.exit(done);
        return {};
    } catch (const CLI::ParseError& error) {
        const auto commands = app.get_subcommands();
        throw UsageError(std::string(error.what()) + ". See `tomomesh " +
                         (commands.empty() ? "" : commands[0]->get_name() + " ") + "--help`.");
    }
    if (request.command.empty()) throw UsageError("no command was given.\n\n" + app.help());
    return request;
}

}  // namespace tomomesh
