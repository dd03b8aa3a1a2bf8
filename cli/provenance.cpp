#include "tomomesh/cli/provenance.hpp"

#include <nlohmann/json.hpp>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/version.hpp"
#include "tomomesh/io/checksum.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/units.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh::cli {
namespace {

namespace fs = std::filesystem;

Plan plan_in(const fs::path& file) {
    const std::string text = io::read_text(file);
    Plan plan{operations::parse_recipe(text, file.string()), {}, {}};
    try {
        const auto json = nlohmann::json::parse(text);
        const auto text_of = [&](const char* key) {
            return json.contains(key) && json[key].is_string() ? json[key].get<std::string>() : "";
        };
        plan.input_unit = text_of("input_unit");
        plan.target = {text_of("solver"), text_of("output_unit"),
                       text_of("msh_version") == "2.2" ? "2.2" : ""};
        if (!json.contains("inputs")) return plan;
        for (const auto& input : json["inputs"]) {
            plan.inputs.emplace_back(input.at("path").get<std::string>());
            plan.checksums.push_back(input.at("sha256").get<std::string>());
        }
    } catch (const runner::Json::exception&) {
        throw InputError(
            file.string() +
            R"(: each of "inputs" needs a "path" and a "sha256". Remove the key, and name the inputs.)");
    }
    return plan;
}

/// Whether each listed file is in this folder, with the content that it had.
bool are_unchanged(const runner::Json& files, const fs::path& folder, const Progress& progress) {
    return std::ranges::all_of(files, [&](const runner::Json& file) {
        const fs::path name = fs::path(file.at("path").get<std::string>()).filename();
        return file.at("sha256") == io::checksum_of(folder / name, progress);
    });
}

}  // namespace

Plan plan_for(const Request& request) {
    Plan plan;
    if (request.command == "run") {
        plan = plan_in(request.recipe);
    } else if (request.command != "convert" && request.command != "measure") {
        plan.recipe.steps.push_back(
            {request.command,
             request.arguments.only(operations::find_operation(request.command).parameters)});
    }
    for (operations::Step& step : plan.recipe.steps)
        step.arguments = operations::complete(operations::find_operation(step.operation).parameters,
                                              step.arguments);
    if (!request.inputs.empty()) {
        plan.inputs = request.inputs;
        plan.checksums.clear();
    }
    plan.input_unit = io::parse_unit(request.settings.get_or("input-unit", plan.input_unit));
    plan.target = runner::target_of(request.settings, plan.target);
    return plan;
}

runner::Json to_json(const Plan& plan) {
    runner::Json json = runner::Json::parse(to_json(plan.recipe));
    for (runner::Json& step : json["steps"]) {
        for (const operations::Parameter& parameter :
             operations::find_operation(step["operation"]).parameters)
            step["parameters"].emplace(parameter.name, nullptr);
    }
    json["msh_version"] = plan.target.msh_version;
    for (const auto& [key, text] :
         {std::pair{"input_unit", plan.input_unit}, std::pair{"output_unit", plan.target.unit},
          std::pair{"solver", plan.target.solver}})
        json[key] = text.empty() ? runner::Json() : runner::Json(text);
    return json;
}

runner::Json files_json(const std::vector<fs::path>& paths, const Progress& progress) {
    runner::Json files = runner::Json::array();
    for (const fs::path& path : paths)
        files.push_back({{"path", path.string()}, {"sha256", io::checksum_of(path, progress)}});
    return files;
}

runner::Json current_report(const Request& request, const Progress& progress) {
    try {
        runner::Json report = runner::Json::parse(io::read_text(request.path("report")));
        const runner::Json plan = to_json(plan_for(request));
        const fs::path& input = request.inputs.at(0);
        const fs::path output = request.path("output");
        const auto is_output = [&](const runner::Json& file) {
            return fs::path(file.at("path").get<std::string>()).extension() == output.extension();
        };
        const auto is_as_planned = [&](const char* key) {
            return report.value(key, runner::Json()) == plan[key];
        };
        const bool current =
            report.at("version") == version() &&
            std::ranges::all_of(
                std::array{"steps", "msh_version", "input_unit", "output_unit", "solver"},
                is_as_planned) &&
            (request.path("measures").empty() || report.contains("measures")) &&
            fs::exists(output) && std::ranges::any_of(report.at("outputs"), is_output) &&
            report.at("inputs").at(0).at("sha256") == io::checksum_of(input, progress) &&
            are_unchanged(report.at("companions"), input.parent_path(), progress) &&
            are_unchanged(report.at("outputs"), output.parent_path(), progress);
        return current ? report : runner::Json();
    } catch (const InputError&) {
        return {};  // a file is missing
    } catch (const runner::Json::exception&) {
        return {};
    }
}

}  // namespace tomomesh::cli
