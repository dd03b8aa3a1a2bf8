#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/legend_edits.hpp"

namespace tomomesh::operations {
namespace {

template <class Entry>
void rename_in(std::map<std::int32_t, Entry>& table, std::int32_t id, const std::string& name) {
    for (const auto& [other, entry] : table) {
        if (other != id && entry.name == name) {
            throw InputError("the name \"" + name + "\" is taken. Choose another.");
        }
    }
    table.at(id).name = name;
}

void rename_object(Legend& legend, const std::string& from, const std::string& to) {
    bool found = false;
    for (auto& [id, region] : legend.regions) {
        if (region.object != from) continue;
        region.object = to;
        found = true;
    }
    if (!found) throw InputError("no region came from an object \"" + from + "\"");
}

Report run_rename(Scene& scene, const Selection&, const Arguments& arguments, Progress&) {
    if (arguments.values.size() != 2) {
        throw UsageError("give exactly one of --region, --marker and --object");
    }
    const auto& to = arguments.get<std::string>("to");
    check_name(to);
    Legend& legend = scene.legend;
    if (arguments.has("region")) {
        rename_in(legend.regions, legend.find_region(arguments.get<std::string>("region")), to);
    } else if (arguments.has("marker")) {
        rename_in(legend.markers, legend.find_marker(arguments.get<std::string>("marker")), to);
    } else {
        rename_object(legend, arguments.get<std::string>("object"), to);
    }
    return {};
}

}  // namespace

Operation rename_operation() {
    return {.name = "rename",
            .title = "Rename",
            .help = "Give one region, marker or object a new name.",
            .example = "cell.vtu -o renamed.vtu --region cell --to cytosol",
            .stage = Stage::mark,
            .parameters = {text_parameter("region", "REGION",
                                          "Rename this region, given by name or number.", false),
                           text_parameter("marker", "MARKER",
                                          "Rename this marker, given by name or number.", false),
                           advanced(text_parameter("object", "OBJECT",
                                                   "Rename this object of the input.", false)),
                           text_parameter("to", "NAME", "Use this as the new name.", true)},
            .run = run_rename};
}

}  // namespace tomomesh::operations
