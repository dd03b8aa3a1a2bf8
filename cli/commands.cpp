#include "tomomesh/cli/commands.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/version.hpp"
#include "tomomesh/cli/console.hpp"
#include "tomomesh/cli/summary_text.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/model/source.hpp"

namespace tomomesh {
namespace {

std::string section(const char* title, const std::vector<Finding>& findings, std::size_t each) {
    return findings.empty() ? "" : fmt::format("{}:\n{}", title, findings_text(findings, each));
}

std::string info(const Request& request, Progress& progress) {
    const Scene scene = read_scene(request.inputs, progress);
    progress.begin("Looking for defects");
    std::vector<Finding> defects = find_defects(scene.surface, progress);
    std::ranges::copy(find_defects(scene.volume), std::back_inserter(defects));
    Json summary = summarize(scene, true);
    if (request.json) {
        summary.update({{"defects", to_json(defects)}, {"notes", to_json(scene.notes)}});
        return dump(summary);
    }
    std::string text;
    for (const auto& source : scene.sources) text += describe(*source);
    text += summary_text(summary, 100) + section("Notes", scene.notes, 10);
    return printable(text + (defects.empty() && !scene.surface.empty()
                                 ? "No defects.\n"
                                 : section("Defects", defects, 10)));
}

/// The request's operation with every parameter in force, after the extraction that it may need.
Recipe recipe_for(const Request& request, bool has_sources) {
    Recipe recipe;
    Arguments extraction = request.arguments;
    if (request.command != "convert") {
        const Operation& operation = find_operation(request.command);
        Arguments own;
        for (const Parameter& parameter : operation.parameters)
            own.values.insert(extraction.values.extract(parameter.name));
        recipe.steps.push_back({operation.name, complete(operation.parameters, own)});
    }
    if (has_sources && request.command != "mesh" && request.command != "extract") {
        recipe.steps.insert(
            recipe.steps.begin(),
            {"extract", complete(find_operation("extract").parameters, extraction)});
    }
    return recipe;
}

ReadOptions read_options(const Request& request, const Recipe& recipe) {
    const Arguments& arguments =
        recipe.steps.empty() ? request.arguments : recipe.steps[0].arguments;
    return arguments.has("crop")
               ? ReadOptions{make_crop(arguments.get<std::vector<double>>("crop"))}
               : ReadOptions{};
}

void warn_of_idle_options(const Request& request, const Scene& scene, Report& report) {
    for (const Parameter& parameter : find_operation("extract").parameters) {
        if (!scene.sources.empty() || !request.arguments.has(parameter.name)) continue;
        report.findings.push_back(
            {"option_ignored",
             fmt::format("--{} did nothing: it is for images, contours and molecules",
                         parameter.name)});
    }
}

/// Runs the steps, and puts the input's name before any error.
Report run_steps(const Request& request, const Recipe& recipe, Scene& scene, Progress& progress) {
    std::string name = request.inputs.empty() ? request.command : request.inputs[0].string();
    if (request.inputs.size() > 1) name += fmt::format(" and {} more", request.inputs.size() - 1);
    try {
        if (request.command == "run") return run_recipe(recipe, scene, progress);
        Report report;
        for (const Step& step : recipe.steps) report.append(run_step(step, scene, progress));
        return report;
    } catch (const InputError& error) {
        throw InputError(name + ": " + error.what(), error.position());
    } catch (const InternalError& error) {
        throw InternalError(name + ": " + error.what(), error.position());
    }
}

Json provenance(const Request& request, const Recipe& recipe) {
    Json json{
        {"version", version()}, {"inputs", Json::array()}, {"output", request.output.string()}};
    for (const auto& path : request.inputs) json["inputs"].push_back({{"path", path.string()}});
    json.update(Json::parse(to_json(recipe)));
    return json;
}

std::string produce(const Request& request, Progress& progress) {
    const auto start = std::chrono::steady_clock::now();
    const bool makes_tets = request.command == "mesh" || request.command == "tetrahedralize" ||
                            request.command == "improve";
    check_output(request.output, makes_tets);
    Recipe recipe;
    if (request.command == "run")
        recipe = parse_recipe(read_text(request.recipe), request.recipe.string());
    Scene scene = request.inputs.empty()
                      ? Scene{}
                      : read_scene(request.inputs, progress, read_options(request, recipe));
    if (request.command != "run") recipe = recipe_for(request, !scene.sources.empty());

    Report report{.findings = scene.notes};
    warn_of_idle_options(request, scene, report);
    report.append(run_steps(request, recipe, scene, progress));
    report.append(write_scene(scene, request.output, {request.msh_version}, progress));
    if (request.quiet && request.report.empty()) return {};

    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const Json summary = summarize(scene, false);
    if (!request.report.empty()) {
        Json json = provenance(request, recipe);
        json.update(summary);
        json.update(to_json(report));
        json["seconds"] = seconds;
        write_atomically(request.report, dump(json));
    }
    if (request.quiet) return {};
    return printable(summary_text(summary, 10) + section("Repairs and notes", report.findings, 1) +
                     fmt::format("Wrote {} in {:.1f} s.\n", request.output.string(), seconds));
}

}  // namespace

std::string carry_out(const Request& request, Progress& progress) {
    return request.command == "info" ? info(request, progress) : produce(request, progress);
}

}  // namespace tomomesh
