#include "tomomesh/repair/repair.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/extract/label_choice.hpp"
#include "tomomesh/operations/shared.hpp"

namespace tomomesh {

Operation extract_operation();

namespace {

Box parse_box(const std::string& text) {
    if (text == "auto") return {};
    const Parameter six{.name = "box", .type = ParameterType::reals, .count = 6};
    const auto n = std::get<std::vector<double>>(parse_value(six, text));
    if (n[0] >= n[3] || n[1] >= n[4] || n[2] >= n[5]) {
        throw UsageError(
            "--box needs the low corner and then the high one, as x0,y0,z0,x1,y1,z1, not \"" +
            text + "\"");
    }
    return {{n[0], n[1], n[2]}, {n[3], n[4], n[5]}};
}

/// Extraction merges what it makes, so this is for the objects of a surface.
std::map<RegionId, RegionId> objects_to_merge(const Scene& scene, const Arguments& arguments) {
    const auto lists = arguments.get_or<std::vector<std::string>>("merge", {});
    if (lists.empty() || !scene.sources.empty()) return {};
    std::map<RegionId, std::string> names;
    for (const auto& row : scene.legend.regions)
        names[row.first] = scene.legend.region_name(row.first);
    auto merged = choose_labels(names, lists, lists);
    std::erase_if(merged, [](const auto& row) { return row.second == outside; });
    return merged;
}

Report run_repair(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    RepairOptions options;
    const auto& open = arguments.get<std::string>("open");
    if (open != "auto") options.open = open == "cap" ? OpenPieces::cap : OpenPieces::sheet;
    options.thickness = arguments.get_or("thickness", 0.0);
    options.min_gap = arguments.get_or("min-gap", 0.0);
    options.rebuild = arguments.get<bool>("rebuild");
    if (const auto box = arguments.get_or<std::string>("box", ""); !box.empty())
        options.box = parse_box(box);
    options.merged = objects_to_merge(scene, arguments);
    Report report = ensure_extracted(scene, arguments, progress);
    report.append(repair(scene, options, progress));
    return report;
}

}  // namespace

Operation repair_operation() {
    const Parameter rebuild =
        advanced(flag_parameter("rebuild",
                                "Rebuild every object from its winding number. This is the last "
                                "resort, and loses fine detail."));
    const std::vector<Parameter> extraction = extract_operation().parameters;
    return {
        .name = "repair",
        .title = "Repair",
        .help = "Weld, orient and close the surface, resolve its crossings, and find the regions.",
        .stage = Stage::repair,
        .parameters =
            {{.name = "box",
              .help = "Clip everything to a box, and mesh the space between the objects too.",
              .type = ParameterType::text,
              .placeholder = "auto|x0,y0,z0,x1,y1,z1"},
             choice_parameter("open",
                              "Cap open pieces, or embed them as sheets. With auto, a piece is "
                              "capped if it holds a volume.",
                              {"auto", "cap", "sheet"}),
             positive_parameter("thickness", "T", "Turn open membranes into slabs this thick."),
             positive_parameter("min-gap", "G",
                                "Keep bodies this far apart, instead of letting them share walls."),
             *std::ranges::find(extraction, "merge", &Parameter::name),
             rebuild},
        .run = run_repair};
}

}  // namespace tomomesh
