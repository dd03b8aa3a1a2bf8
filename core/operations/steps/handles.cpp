#include "tomomesh/modelling/handles.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/model_edits.hpp"

namespace tomomesh::operations {
namespace {

using modelling::Flaw;

/// The handles and cavities that the arguments choose.
std::vector<Flaw> chosen_flaws(const Scene& scene, const modelling::Regions& regions,
                               const Arguments& arguments, const Progress& progress) {
    std::vector<Flaw> flaws = modelling::find_flaws(scene.surface, scene.legend, regions, progress);
    std::erase_if(flaws, [&](const Flaw& flaw) {
        const Vec3 size = flaw.box.size();
        const double length = flaw.is_cavity()
                                  ? std::numbers::pi * std::max({size.x, size.y, size.z})
                                  : flaw.shortest_loop().length;
        return length >= arguments.get_or("shorter-than", Box::infinity);
    });
    if (flaws.empty() || !arguments.has("near")) return flaws;
    return {std::ranges::min(flaws, {}, [near = point_of(arguments, "near")](const Flaw& flaw) {
        return distance(flaw.place(), near);
    })};
}

/// Fills or cuts one flaw. With "auto", the remedy that changes less is tried first, and the other
/// remedy if that fails.
Finding fix_flaw(Scene& scene, const Flaw& flaw, const std::string& fix, Progress& progress) {
    bool fills = fix == "auto" ? flaw.prefers_filling() : fix == "fill";
    try {
        modelling::remove_flaw(scene.surface, scene.legend, flaw, fills, progress);
    } catch (const InputError&) {
        if (fix != "auto") throw;
        fills = !fills;
        modelling::remove_flaw(scene.surface, scene.legend, flaw, fills, progress);
    }
    return {flaw.is_cavity() ? "cavity_filled"
            : fills          ? "tunnel_filled"
                             : "handle_cut",
            (fills ? "filled " : "cut ") + modelling::describe(flaw, scene.legend), 1,
            flaw.place()};
}

/// Fixing one flaw may remove another, or make room to fix it. So if some fixes fail while others
/// succeed, the flaws are searched for again.
void fix_flaws(Scene& scene, const modelling::Regions& regions, const Arguments& arguments,
               ModelEdit& edit, Progress& progress) {
    const auto& fix = arguments.get<std::string>("fix");
    for (bool is_first = true;; is_first = false) {
        std::vector<Flaw> flaws = chosen_flaws(scene, regions, arguments, progress);
        if (fix == "cut" && !arguments.has("near"))
            std::erase_if(flaws, std::mem_fn(&Flaw::is_cavity));
        if (flaws.empty() && is_first) edit.note({{"no_handles", "found nothing to cut or fill"}});
        std::optional<InputError> failure;
        bool has_fixed = false;
        for (const Flaw& flaw : flaws) {
            try {
                edit.note({fix_flaw(scene, flaw, fix, progress)});
                has_fixed = true;
            } catch (const InputError& error) {
                if (!failure) failure = error;
            }
        }
        if (!failure) return;
        if (!has_fixed) throw InputError(*failure);
    }
}

Report run_handles(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    // Listing changes nothing, so it repairs only a copy.
    const bool lists = !arguments.has("fix");
    Scene copy = lists ? scene : Scene{};
    Scene& work = lists ? copy : scene;
    ModelEdit edit(work, progress);
    modelling::Regions regions = edit.named(arguments, "region");
    edit.repair({&regions});
    for (const auto& row : edit.layout().volumes()) {
        if (!arguments.has("region")) regions.insert(row.first);
    }
    progress.begin("Looking for handles");
    if (!lists) {
        fix_flaws(scene, regions, arguments, edit, progress);
        return edit.finish();
    }
    Report report{.figures = {{"handles", 0}, {"cavities", 0}}};
    for (const Flaw& flaw : chosen_flaws(work, regions, arguments, progress)) {
        ++report.figures[flaw.is_cavity() ? 1 : 0].value;
        report.findings.push_back({flaw.is_cavity() ? "cavity" : "handle",
                                   modelling::describe(flaw, work.legend), 1, flaw.place()});
    }
    if (report.findings.empty())
        report.findings.push_back({"no_handles", "found no handle and no cavity"});
    return report;
}

}  // namespace

Operation handles_operation() {
    return {.name = "handles",
            .title = "Handles and cavities",
            .help =
                "List or remove handles (tunnels through a body, or bridges on it) and empty "
                "cavities. Each handle is listed with the shortest loop round it.",
            .example = "cell.obj -o plain.vtp --fix auto --shorter-than 100",
            .stage = Stage::model,
            .parameters =
                {without_default(
                     choice_parameter("fix",
                                      "Fill the tunnels and cavities, or cut the handles. With "
                                      "auto, each gets the smaller of the two changes.",
                                      {"auto", "fill", "cut"})),
                 region_parameter("region", "Look only in this region."),
                 point_parameter("near",
                                 "Take only the handle or cavity that is nearest to this point."),
                 positive_parameter(
                     "shorter-than", "L",
                     "Take only handles and cavities whose circumference is less than this.")},
            .run = run_handles};
}

}  // namespace tomomesh::operations
