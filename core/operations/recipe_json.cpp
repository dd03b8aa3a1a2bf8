#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/recipe.hpp"

namespace tomomesh::operations {
namespace {

using Json = nlohmann::json;

constexpr int format_version = 1;

void require(bool holds, const std::string& otherwise) {
    if (!holds) throw InputError(otherwise);
}

/// JSON has one kind of number, and many programs write 1 as 1.0.
bool is_count(const Json& json) {
    return json.is_number() && json.get<double>() >= 0 &&
           json.get<double>() == std::floor(json.get<double>());
}

bool is_key(const Json& json) {
    return is_count(json) && json.get<double>() <= std::numeric_limits<std::uint32_t>::max();
}

Value read_value(const std::string& name, const Json& json) {
    if (json.is_boolean()) return json.get<bool>();
    if (json.is_number()) return json.get<double>();
    if (json.is_string()) return json.get<std::string>();
    if (json.is_array() && std::ranges::all_of(json, &Json::is_number)) {
        return json.get<std::vector<double>>();
    }
    require(json.is_array() && std::ranges::all_of(json, &Json::is_string),
            "the parameter \"" + name + "\" must be a number, a text, true, false or a plain list");
    return json.get<std::vector<std::string>>();
}

RecordedSimplices read_simplices(const Json& selection, const char* mesh, std::size_t top_level) {
    RecordedSimplices recorded;
    if (!selection.contains(mesh)) return recorded;
    for (const Json& row : selection[mesh].at("vertices")) {
        require(row.is_array() && row.size() == 4 && is_key(row[0]),
                "a selected vertex must be [key, x, y, z]");
        recorded.vertices[row[0]] = {row[1], row[2], row[3]};
    }
    for (const Json& row : selection[mesh].at("simplices")) {
        const auto listed = [&](const Json& key) {
            return is_key(key) && recorded.vertices.contains(key.get<std::uint32_t>());
        };
        require(row.is_array() && !row.empty() && row.size() <= top_level &&
                    std::ranges::all_of(row, listed),
                fmt::format("a selected simplex must be 1 to {} keys of \"vertices\"", top_level));
        recorded.names.push_back(row.get<std::vector<std::uint32_t>>());
    }
    return recorded;
}

/// Saved recipes and projects may call the passes of these three operations "numiter".
void migrate_numiter(Step& step) {
    if (step.operation != "coarsen-dense" && step.operation != "coarsen-flat" &&
        step.operation != "normal-smooth")
        return;
    auto passes = step.arguments.values.extract("numiter");
    if (!passes) return;
    require(step.arguments.values.emplace("max-iter", passes.mapped()).second,
            R"("numiter" and "max-iter" are the same parameter. Give only "max-iter".)");
}

Step read_step(const Json& json) {
    require(json.contains("operation") && json["operation"].is_string(),
            "it needs an \"operation\" with a name");
    Step step{json["operation"].get<std::string>()};
    for (const auto& [key, value] : json.items()) {
        if (key == "operation" || value.is_null()) continue;
        require(key == "parameters" || key == "selection",
                "\"" + key + R"(" is not "operation", "parameters" or "selection")");
        require(value.is_object(), "\"" + key + "\" must be an object");
        if (key == "parameters") {
            for (const auto& [name, given] : value.items()) {
                if (!given.is_null()) step.arguments.values[name] = read_value(name, given);
            }
        } else {
            require(value.contains("surface") || value.contains("volume"),
                    R"("selection" needs a "surface" or a "volume")");
            step.selection = std::make_shared<RecordedSelection>(RecordedSelection{
                read_simplices(value, "surface", 3), read_simplices(value, "volume", 4)});
        }
    }
    migrate_numiter(step);
    // The step takes the checked form of each value, but leaves the defaults to the run.
    const Arguments all = complete(find_operation(step.operation).parameters, step.arguments);
    for (auto& [name, value] : step.arguments.values) value = all.values.at(name);
    return step;
}

void write_simplices(Json& selection, const char* mesh, const RecordedSimplices& recorded) {
    if (recorded.names.empty()) return;
    Json& vertices = selection[mesh]["vertices"];
    for (const auto& [key, p] : recorded.vertices) vertices.push_back({key, p.x, p.y, p.z});
    selection[mesh]["simplices"] = recorded.names;
}

std::string one_line(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// The library's message without its code.
std::string cause_of(const Json::exception& error) {
    const std::string text = error.what();
    return text.substr(text.find("] ") + 2);
}

}  // namespace

Recipe parse_recipe(std::string_view json, const std::string& file_name) {
    std::string place = file_name;
    try {
        const Json root = Json::parse(json);
        require(root.contains("format_version") && is_count(root["format_version"]) &&
                    root.contains("steps") && root["steps"].is_array(),
                R"(this is not a recipe, which has a "format_version" and a list of "steps")");
        require(root["format_version"] <= format_version,
                "this recipe is from a newer version of tomomesh. Update to run it.");
        Recipe recipe;
        for (const Json& step : root["steps"]) {
            place = fmt::format("{}: step {}", file_name, recipe.steps.size() + 1);
            recipe.steps.push_back(read_step(step));
        }
        return recipe;
    } catch (const Json::exception& error) {
        throw InputError(place + ": " + cause_of(error));
    } catch (const Error& error) {
        throw InputError(place + ": " + error.what());
    }
}

// One step a line: easy to edit, however large a selection is.
std::string to_json(const Recipe& recipe) {
    std::string text = fmt::format("{{\n  \"format_version\": {},\n  \"steps\": [", format_version);
    for (const Step& step : recipe.steps) {
        Json json{{"operation", step.operation}, {"parameters", Json::object()}};
        for (const auto& [name, given] : step.arguments.values) {
            Json& stored = json["parameters"][name];
            std::visit([&](const auto& value) { stored = value; }, given);
        }
        if (step.selection) {
            write_simplices(json["selection"], "surface", step.selection->surface);
            write_simplices(json["selection"], "volume", step.selection->volume);
        }
        text += (&step == recipe.steps.data() ? "\n    " : ",\n    ") + one_line(json);
    }
    return text + "\n  ]\n}\n";
}

}  // namespace tomomesh::operations
