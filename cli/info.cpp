#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <set>

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/cli/commands.hpp"
#include "tomomesh/cli/summary_text.hpp"
#include "tomomesh/io/field_times.hpp"
#include "tomomesh/io/units.hpp"
#include "tomomesh/model/sources/source.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh::cli {
namespace {

/// The names of the fields, without those of a solution's earlier time steps.
std::string fields_text(const Scene& scene) {
    std::set<std::string> names;
    for (const auto* fields : {&scene.volume_fields, &scene.surface_fields}) {
        for (const Field& field : *fields) names.insert(field.name);
    }
    const std::size_t earlier = std::erase_if(names, [&](const std::string& name) {
        const std::string plain = io::without_time(name);
        return plain != name && names.contains(plain);
    });
    if (names.empty()) return "";
    return fmt::format("Fields: {}{}\n", fmt::join(names, ", "),
                       earlier > 0 ? fmt::format("; and {} more at earlier times", earlier) : "");
}

}  // namespace

std::string info(const Request& request, Progress& progress) {
    progress.limit_time(request.settings.get_or("time-limit", 0.0));
    const Watchdog watchdog(progress);
    const std::string unit = io::parse_unit(request.settings.get_or<std::string>("input-unit", ""));
    const Crop crop = request.arguments.has("crop")
                          ? make_crop(request.arguments.get<std::vector<double>>("crop"))
                          : Crop{};
    runner::Project project = runner::open_project(request.inputs, progress, crop);
    Report reading{.findings = project.scene->notes};
    if (!unit.empty()) reading.append(runner::declare_unit(project, unit));
    const Scene& scene = *project.scene;
    progress.begin("Looking for defects");
    std::vector<Finding> defects = analysis::find_defects(scene.surface, progress);
    std::ranges::copy(analysis::find_defects(scene.volume), std::back_inserter(defects));
    runner::Json summary = runner::summarize(scene, true);
    if (request.flag("json")) {
        summary.update(
            {{"defects", runner::to_json(defects)}, {"notes", runner::to_json(reading.findings)}});
        return runner::dump(summary);
    }
    std::string text;
    for (const auto& source : scene.sources) text += describe(*source);
    text += summary_text(summary, 100) + fields_text(scene);
    text +=
        "Unit: " + (scene.unit.empty() ? "not stated; --input-unit gives it" : scene.unit) + "\n";
    text += findings_text("Notes", reading.findings, 10);
    return text + (defects.empty() && !scene.surface.empty()
                       ? "No defects.\n"
                       : findings_text("Defects", defects, 10));
}

}  // namespace tomomesh::cli
