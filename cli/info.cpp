#include <nlohmann/json.hpp>

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/cli/commands.hpp"
#include "tomomesh/cli/summary_text.hpp"
#include "tomomesh/io/units.hpp"
#include "tomomesh/model/sources/source.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh::cli {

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
    text += summary_text(summary, 100);
    text +=
        "Unit: " + (scene.unit.empty() ? "not stated; --input-unit gives it" : scene.unit) + "\n";
    text += findings_text("Notes", reading.findings, 10);
    return text + (defects.empty() && !scene.surface.empty()
                       ? "No defects.\n"
                       : findings_text("Defects", defects, 10));
}

}  // namespace tomomesh::cli
