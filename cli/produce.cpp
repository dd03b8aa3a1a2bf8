#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/version.hpp"
#include "tomomesh/cli/commands.hpp"
#include "tomomesh/cli/provenance.hpp"
#include "tomomesh/cli/summary_text.hpp"
#include "tomomesh/io/companions.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/units.hpp"
#include "tomomesh/model/source.hpp"
#include "tomomesh/model/transform.hpp"

namespace tomomesh {
namespace {

namespace fs = std::filesystem;

/// Finds out before the work whether its results can be written.
void check_outputs(const Request& request, const Plan& plan, const Progress& progress) {
    // A solver that wants only the walls gets those of the mesh.
    check_output(request.path("output"),
                 plan.target.solver.empty() &&
                     (request.command == "mesh" || request.command == "tetrahedralize" ||
                      request.command == "improve"));
    const fs::path report = request.path("report");
    if (report.empty()) return;
    for (const fs::path& input : plan.inputs) refuse_to_overwrite(input, report);
    refuse_to_overwrite(request.path("output"), report);
    const OutputFile trial(report, progress);
}

ReadOptions read_options(const Request& request, const Recipe& recipe) {
    const Arguments& arguments = request.command == "run" && !recipe.steps.empty()
                                     ? recipe.steps[0].arguments
                                     : request.arguments;
    return arguments.has("crop")
               ? ReadOptions{make_crop(arguments.get<std::vector<double>>("crop"))}
               : ReadOptions{};
}

/// Puts an extraction before an operation that does not do its own, or says that none was needed.
void add_extraction(const Request& request, const Scene& scene, Recipe& recipe, Report& report) {
    const std::vector<Parameter>& parameters = find_operation("extract").parameters;
    Arguments given;
    for (const Parameter& parameter : parameters) {
        if (request.arguments.has(parameter.name))
            given.values[parameter.name] = request.arguments.values.at(parameter.name);
    }
    if (request.command == "sample") return;
    if (!given.has("membranes")) given.values.erase("box");
    if (scene.sources.empty() && !given.has("membranes")) {
        for (const auto& [name, value] : given.values) {
            if (name == "merge" && (request.command == "repair" || request.command == "mesh"))
                continue;
            report.findings.push_back(
                {"option_ignored",
                 fmt::format("--{} did nothing: it is for images, contours and molecules", name)});
        }
    } else if (request.command != "mesh" && request.command != "extract" &&
               request.command != "run") {
        recipe.steps.insert(recipe.steps.begin(), {"extract", complete(parameters, given)});
    }
}

void note_changed_inputs(const Plan& plan, const Json& inputs, Report& report) {
    for (std::size_t i = 0; i < plan.checksums.size(); ++i) {
        if (inputs[i]["sha256"] != plan.checksums[i]) {
            report.findings.push_back(
                {"input_changed",
                 plan.inputs[i].string() + " has changed since the report was written"});
        }
    }
}

bool ends_in_second_order(const Recipe& recipe) {
    if (recipe.steps.empty()) return false;
    const Step& last = recipe.steps.back();
    return last.operation == "second-order" || last.arguments.get_or<std::int64_t>("order", 1) == 2;
}

/// What a unit has become when the steps have scaled the scene.
std::string unit_after(const Recipe& recipe, const std::string& unit) {
    double scale = 1;
    for (const Step& step : recipe.steps) scale *= step.arguments.get_or("scale", 1.0);
    return scaled_unit(unit, scale);
}

/// The message with the input's name before it. One about a source has that name within it.
std::string named_once(std::string name, const Plan& plan, const Scene& scene,
                       std::string message) {
    for (const auto& source : scene.sources) {
        const std::size_t at = (": " + message).find(": " + source->name + ": ");
        if (at == std::string::npos) continue;
        message.erase(at, source->name.size() + 2);
        if (plan.inputs.size() > 1) name = source->name;
        break;
    }
    return name + ": " + message;
}

/// Runs the steps, and puts the input's name before any error.
Report run_steps(const Request& request, const Plan& plan, Scene& scene, Progress& progress) {
    std::string name = plan.inputs.empty() ? request.command : plan.inputs[0].string();
    if (plan.inputs.size() > 1) name += fmt::format(" and {} more", plan.inputs.size() - 1);
    try {
        // A step that generates a scene may yet bring a unit.
        if (!plan.inputs.empty()) require_unit(plan.target, unit_after(plan.recipe, scene.unit));
        if (request.command == "run") return run_recipe(plan.recipe, scene, progress);
        Report report;
        for (const Step& step : plan.recipe.steps) report.append(run_step(step, scene, progress));
        return report;
    } catch (const InputError& error) {
        throw InputError(named_once(name, plan, scene, error.what()), error.position());
    } catch (const InternalError& error) {
        throw InternalError(name + ": " + error.what(), error.position());
    }
}

}  // namespace

std::string produce(const Request& asked, Progress& progress) {
    const auto start = std::chrono::steady_clock::now();
    progress.limit_time(asked.settings.get_or("time-limit", 0.0));
    const bool reports = !asked.path("report").empty();
    Plan plan = plan_for(asked);
    Request request = asked;
    request.settings.values["output"] =
        path_for(plan.target, asked.path("output"), ends_in_second_order(plan.recipe)).native();
    check_outputs(request, plan, progress);

    // The checksums come first, so that they never vouch for a later change.
    Json record{{"version", version()}};
    if (reports || !plan.checksums.empty()) record["inputs"] = files_json(plan.inputs, progress);
    std::vector<fs::path> companions;
    ReadOptions reading = read_options(request, plan.recipe);
    reading.companions = &companions;
    Scene scene = plan.inputs.empty() ? Scene{} : read_scene(plan.inputs, progress, reading);
    if (reports) record["companions"] = files_json(companions, progress);
    std::vector<fs::path> kept = plan.inputs;
    kept.insert(kept.end(), companions.begin(), companions.end());
    for (const fs::path& file : companions) refuse_to_overwrite(file, request.path("report"));
    check_companions(request.path("output"), kept);

    Report report{.findings = scene.notes};
    note_changed_inputs(plan, record["inputs"], report);
    add_extraction(request, scene, plan.recipe, report);
    if (!plan.input_unit.empty()) report.append(declare_unit(scene, plan.input_unit));
    report.append(run_steps(request, plan, scene, progress));
    // Extraction takes the unit from its source, which the user has overruled.
    if (!plan.input_unit.empty()) scene.unit = unit_after(plan.recipe, plan.input_unit);
    std::vector<fs::path> written;
    const Delivery delivery = deliver(scene, plan.target, request.path("output"),
                                      {plan.msh_version, &written, kept}, progress);
    report.append(delivery.report);
    if (request.flag("quiet") && !reports) return {};

    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const Json summary = summarize(scene, false);
    if (reports) {
        record["outputs"] = files_json(written, Progress());  // too late to cancel
        for (const Json& part : {to_json(plan), summary, to_json(report)}) record.update(part);
        if (!delivery.loading.empty()) record["loading"] = delivery.loading;
        record["seconds"] = seconds;
        write_atomically(request.path("report"), dump(record));
    }
    if (request.flag("quiet")) return {};
    return summary_text(summary, 10) + findings_text("Repairs and notes", report.findings, 1) +
           fmt::format("Wrote {} in {:.1f} s.\n", request.path("output").string(), seconds) +
           (delivery.loading.empty() ? "" : "Load it with:\n" + delivery.loading);
}

}  // namespace tomomesh
