#include "tomomesh/runner/runner.hpp"

#include <fmt/core.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/units.hpp"
#include "tomomesh/measure/csv.hpp"
#include "tomomesh/model/sources/source.hpp"
#include "tomomesh/model/transform.hpp"
#include "tomomesh/runner/attachments.hpp"
#include "tomomesh/runner/trust.hpp"

namespace tomomesh::runner {
namespace {

namespace fs = std::filesystem;

/// Returns the scene for changing, after copying the scene if another project shares it.
Scene& own_scene(Project& project) {
    if (project.scene.use_count() > 1) project.scene = std::make_shared<Scene>(*project.scene);
    return const_cast<Scene&>(*project.scene);
}

Project read_project(const fs::path& path, Progress& progress) {
    progress.begin("Reading the project");
    return decode_project(io::Input(path).bytes(), path.string());
}

Project read_inputs(const std::vector<fs::path>& paths, Progress& progress, const Crop& crop) {
    Project project;
    for (const fs::path& path : paths) {
        if (is_project_file(path))
            throw InputError(path.string() + ": a project opens alone, not with other files.");
        project.inputs.push_back(path.filename());
    }
    operations::compact(own_scene(project) =
                            io::read_scene(paths, progress, {crop, &project.files}));
    return project;
}

/// `mesh` keeps a surface that was extracted earlier.
Report note_unused_extraction(const Project& project, const operations::Step& step) {
    const operations::Step* earlier = last_extraction(project);
    if (step.operation != "mesh" || earlier == nullptr) return {};
    const operations::Arguments used = extraction_part(earlier->arguments);
    Report report;
    for (const auto& [name, value] : extraction_part(step.arguments).values) {
        const bool serves_repair = name == "box" || name == "merge";
        if (serves_repair || (used.has(name) && used.values.at(name) == value)) continue;
        report.findings.push_back(
            {"option_ignored",
             fmt::format("--{} did nothing: the surface is extracted already. Give it to `extract`",
                         name)});
    }
    return report;
}

/// The unit of a step's voxel size, or of the shape that the step generates.
std::string unit_brought_by(const operations::Step& step) {
    const bool generates =
        operations::find_operation(step.operation).scope == operations::Scope::none;
    for (const auto& [name, value] : step.arguments.values) {
        std::string unit = generates || name == "voxel-size" ? operations::unit_in(value) : "";
        if (!unit.empty()) return unit;
    }
    return {};
}

void run_step(Project& project, const operations::Step& step, Progress& progress) {
    const auto start = std::chrono::steady_clock::now();
    const StageClock clock(progress, project.stages);
    const operations::Arguments arguments =
        with_attachments(step.operation, plain_arguments(project, step), project.files, progress);
    if (project.declared_unit.empty() && !unit_brought_by(step).empty())
        project.declared_unit = arguments.unit;
    const Scene& before = *project.scene;
    const Selection selection =
        step.selection ? operations::locate(*step.selection, before) : Selection{};
    const auto after = std::make_shared<Scene>();
    Report report = operations::run_operation(operations::find_operation(step.operation), before,
                                              *after, selection, arguments, progress);
    report.append(note_unused_extraction(project, step));
    operations::compact(*after);
    project.scene = after;
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    project.history.push_back({step, std::move(report), taken.count()});
}

Project run_all(Project project, const std::vector<operations::Step>& steps, bool as_recipe,
                Progress& progress, const std::function<void(const Project&)>& after_step) {
    const bool has_input = !project.scene->surface.empty() || !project.scene->sources.empty();
    // A recipe's unit is that of the input on which it was recorded.
    const bool has_unit = as_recipe && !project.declared_unit.empty();
    for (std::size_t i = 0; i < steps.size(); ++i) {
        const operations::Step& step = steps[i];
        if (has_unit && step.operation == "set-unit") continue;
        const std::string place =
            as_recipe ? fmt::format("step {} ({}): ", i + 1, step.operation) : "";
        try {
            if (as_recipe && has_input &&
                operations::find_operation(step.operation).scope == operations::Scope::none)
                continue;
            run_step(project, step, progress);
        } catch (const UsageError& error) {
            throw UsageError(place + error.what(), error.position());
        } catch (const TooLarge& error) {
            throw TooLarge(about(project, place + error.what()));
        } catch (const InputError& error) {
            throw InputError(about(project, place + error.what()), error.position());
        } catch (const InternalError& error) {
            throw InternalError(about(project, place + error.what()), error.position());
        }
        // Extraction takes the unit from its source, which the user has overruled.
        if (step.operation == "set-unit") {
            project.declared_unit = project.scene->unit;
        } else if (!project.declared_unit.empty()) {
            declare_unit(project, unit_after({step}, project.declared_unit));
        }
        if (after_step) after_step(project);
    }
    return project;
}

io::Delivery save(Project& project, const io::Target& target, const fs::path& path,
                  const io::WriteOptions& options, Progress& progress) {
    io::path_for(target, path);  // no solver takes a project or a table
    io::require_unit(target, project.scene->unit);
    io::Delivery delivery;
    if (!target.unit.empty()) delivery.report = io::convert_unit(own_scene(project), target.unit);
    std::string bytes;
    if (is_table_file(path)) {
        bytes = measure::to_csv(measures_of(project, progress));
    } else {
        progress.begin("Writing the project");
        bytes = encode(without_times(project));
    }
    io::Output output(path, options, progress);
    output.open().write(bytes);
    output.publish();
    return delivery;
}

}  // namespace

Project open_project(const std::vector<fs::path>& paths, Progress& progress, const Crop& crop) {
    std::vector<StageTime> stages;
    Project project;
    {
        const StageClock clock(progress, stages);
        project = paths.size() == 1 && is_project_file(paths[0])
                      ? read_project(paths[0], progress)
                      : read_inputs(paths, progress, crop);
    }
    project.stages = std::move(stages);
    project.files.insert(project.files.begin(), paths.begin(), paths.end());
    project.subject = paths[0].string();
    if (paths.size() > 1) project.subject += fmt::format(" and {} more", paths.size() - 1);
    return project;
}

Report declare_unit(Project& project, const std::string& unit) {
    project.declared_unit = unit;
    return project.scene->unit == unit ? Report{} : io::declare_unit(own_scene(project), unit);
}

operations::Arguments plain_arguments(const Project& project, const operations::Step& step) {
    const operations::Operation& operation = operations::find_operation(step.operation);
    const std::string brought = unit_brought_by(step);
    // A bare voxel size is in a unit of the user's, and not in the file's.
    const bool is_rescaled =
        step.arguments.has("voxel-size") && brought.empty() && !project.scene->sources.empty();
    std::string unit = project.declared_unit;
    if (unit.empty() && !is_rescaled) unit = project.scene->unit;
    return operations::in_unit(operation.parameters, step.arguments, unit.empty() ? brought : unit);
}

std::string unit_after(const std::vector<operations::Step>& steps, const std::string& unit) {
    std::string known = unit;
    double scale = 1;
    for (const operations::Step& step : steps) {
        if (known.empty() && scale == 1) known = unit_brought_by(step);
        scale *= operations::scale_of_scene(step);
        if (step.operation != "set-unit" || !scaled_unit(known, scale).empty()) continue;
        known = step.arguments.get<std::string>("to");
        scale = 1;
    }
    return scaled_unit(known, scale);
}

Project run_steps(Project project, const std::vector<operations::Step>& steps, Progress& progress) {
    return run_all(std::move(project), steps, false, progress, {});
}

Project run_recipe(Project project, const operations::Recipe& recipe, Progress& progress,
                   const std::function<void(const Project&)>& after_step) {
    return run_all(std::move(project), recipe.steps, true, progress, after_step);
}

Report report_since(const Project& project, std::size_t first) {
    Report report;
    for (std::size_t i = first; i < project.history.size(); ++i)
        report.append(project.history[i].report);
    return report;
}

bool is_table_file(const fs::path& path) {
    return io::lower_case(path.extension().native()) == ".csv";
}

measure::Table measures_of(const Project& project, Progress& progress) {
    if (project.scene->surface.empty())
        throw InputError(about(project, "there is no surface to measure. Extract one first."));
    progress.begin("Measuring");
    measure::Table table = measure::measure_table(*project.scene, progress);
    add_trust(project, table);
    return table;
}

const std::vector<operations::Parameter>& target_parameters() {
    static const std::vector<operations::Parameter> parameters{
        operations::without_default(operations::choice_parameter(
            "msh-version",
            "Write a Gmsh file in this version. By default it is 4.1, and for STEPS 2.2.",
            {"4.1", "2.2"})),
        operations::without_default(
            operations::choice_parameter("for",
                                         "Write the format, version, numbering and unit that this "
                                         "solver needs, and print how to load the file there.",
                                         io::solver_names())),
        operations::text_parameter(
            "input-unit", "UNIT",
            "Take the input's lengths to be in this unit, such as angstrom, nm or um."),
        operations::text_parameter(
            "unit", "UNIT",
            "Convert the result to this unit. All options stay in the input's unit.")};
    return parameters;
}

io::Target target_of(const operations::Arguments& arguments, const io::Target& earlier) {
    io::Target target{
        arguments.get_or("for", earlier.solver),
        io::parse_unit(arguments.get_or("unit", earlier.unit)),
        arguments.get_or("msh-version", arguments.has("for") ? "" : earlier.msh_version)};
    target.msh_version = io::msh_version_for(target);
    return target;
}

void check_destination(const fs::path& path, bool needs_volume) {
    if (!is_project_file(path) && !is_table_file(path)) return io::check_output(path, needs_volume);
    const Progress progress;
    const io::OutputFile trial(path, progress);
}

io::Delivery write_project(Project& project, const io::Target& target, const fs::path& path,
                           Progress& progress, std::vector<fs::path>* written) {
    const StageClock clock(progress, project.stages);
    const io::WriteOptions options{io::msh_version_for(target), written, project.files};
    if (is_project_file(path) || is_table_file(path))
        return save(project, target, path, options, progress);
    if (target.solver.empty() && target.unit.empty())
        return {io::write_scene(*project.scene, path, options, progress), {}};
    return io::deliver(own_scene(project), target, path, options, progress);
}

std::string about(const Project& project, std::string message) {
    if (project.subject.empty()) return message;
    // An error about a source already holds the source's name.
    for (const auto& source : project.scene->sources) {
        const std::size_t at = (": " + message).find(": " + source->name + ": ");
        if (at == std::string::npos) continue;
        message.erase(at, source->name.size() + 2);
        if (project.inputs.size() > 1) return source->name + ": " + message;
        break;
    }
    return project.subject + ": " + message;
}

}  // namespace tomomesh::runner
