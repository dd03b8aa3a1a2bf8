#include <nlohmann/json.hpp>

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/cli/commands.hpp"
#include "tomomesh/cli/summary_text.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/units.hpp"
#include "tomomesh/model/source.hpp"

namespace tomomesh {

std::string info(const Request& request, Progress& progress) {
    progress.limit_time(request.settings.get_or("time-limit", 0.0));
    const std::string unit = parse_unit(request.settings.get_or<std::string>("input-unit", ""));
    Scene scene = read_scene(request.inputs, progress);
    if (!unit.empty())
        std::ranges::copy(declare_unit(scene, unit).findings, std::back_inserter(scene.notes));
    progress.begin("Looking for defects");
    std::vector<Finding> defects = find_defects(scene.surface, progress);
    std::ranges::copy(find_defects(scene.volume), std::back_inserter(defects));
    Json summary = summarize(scene, true);
    if (request.flag("json")) {
        summary.update({{"defects", to_json(defects)}, {"notes", to_json(scene.notes)}});
        return dump(summary);
    }
    std::string text;
    for (const auto& source : scene.sources) text += describe(*source);
    text += summary_text(summary, 100);
    text +=
        "Unit: " + (scene.unit.empty() ? "not stated; --input-unit gives it" : scene.unit) + "\n";
    text += findings_text("Notes", scene.notes, 10);
    return text + (defects.empty() && !scene.surface.empty()
                       ? "No defects.\n"
                       : findings_text("Defects", defects, 10));
}

}  // namespace tomomesh
