#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/measure/distances.hpp"
#include "tomomesh/model/legend_adder.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/rules/tokenizer.hpp"

namespace tomomesh::operations {
namespace {

/// Marks a contact site. The site gets one new marker for each old marker on its triangles, and the
/// new marker lists the old one among its groups. The first part whose old marker was absent or
/// automatic is named after the site alone; other parts are named "old+site".
void mark_site(Scene& scene, const std::vector<Triangle>& triangles, const std::string& name,
               LegendAdder<Marker>& markers) {
    std::map<MarkerId, std::vector<Triangle>> parts;
    for (const Triangle t : triangles) parts[scene.surface.wall(t).marker].push_back(t);
    bool is_named = false;
    for (const auto& [old, part] : parts) {
        Marker marker =
            old == unmarked ? Marker{.kind = MarkerKind::wall} : scene.legend.markers.at(old);
        const std::string old_name = scene.legend.marker_name(old);
        if (old != unmarked && std::ranges::count(marker.groups, old_name) == 0 &&
            fmt::format("{}", fmt::join(marker.groups, "+")) != old_name)
            marker.groups.push_back(old_name);
        if (old != unmarked) marker.groups.push_back(name);
        const bool is_plain = marker.kind == MarkerKind::wall && !std::exchange(is_named, true);
        marker.name = is_plain ? name : fmt::format("{}+{}", old_name, name);
        if (marker.kind == MarkerKind::wall) marker.kind = MarkerKind::given;
        marker.colour.reset();
        put_marker(scene, part, markers.add(std::move(marker)));
    }
}

Report run_contacts(Scene& scene, const Selection&, const Arguments& arguments,
                    Progress& progress) {
    Report report = ensure_surface(scene, progress);
    progress.begin("Finding contact sites");
    const std::string field = field_name(arguments, "distance");
    const auto& name = arguments.get<std::string>("name");
    for (const auto& row : scene.legend.markers) {
        if (row.second.name != name + "_1" &&
            std::ranges::count(row.second.groups, name + "_1") == 0)
            continue;
        throw InputError(fmt::format(
            "there is a marker \"{}_1\" already. Undo that step, or give another --name.", name));
    }
    rules::Tokenizer within(arguments.get<std::string>("within"), "within", scene.unit);
    const double reach = within.length();
    within.expect_end();
    const measure::WallSet from = walls_to_measure(arguments, "from", scene, progress);
    const measure::WallSet target = walls_to_measure(arguments, "to", scene, progress);
    const measure::WallIndex to(scene.surface, target);
    require_apart(from, target);
    put_field(scene, {field, measure::distances(scene.surface, from, to, progress), 1});

    const std::vector<measure::ContactSite> sites = measure::contact_sites(
        scene.surface, from, to, scene.surface_fields.front().values, reach, progress);
    LegendAdder markers(scene.legend.markers);
    double whole = 0;
    for (std::size_t i = 0; i < sites.size(); ++i) {
        const measure::ContactSite& site = sites[i];
        const std::string site_name = fmt::format("{}_{}", name, i + 1);
        mark_site(scene, site.triangles, site_name, markers);
        whole += site.area;
        report.findings.push_back({"contact_site",
                                   fmt::format("{} has an area of {:.4g}, and comes within {:.4g}",
                                               site_name, site.area, std::min(site.gap, reach)),
                                   site.triangles.size(), site.closest});
    }
    if (sites.empty())
        report.findings.push_back(
            {"no_contact", "no walls are as close as that; try a larger --within"});
    drop_unused_markers(scene);
    report.figures.push_back({"contact_sites", static_cast<double>(sites.size())});
    report.figures.push_back({"contact_area", whole});
    report.append(describe_field(scene, scene.surface_fields.front()));
    return report;
}

}  // namespace

Operation contacts_operation() {
    Parameter name = text_parameter(
        "name", "NAME", "Call the markers NAME_1 and so on, and the field NAME_distance.");
    name.fallback = std::string("contact");
    return {
        .name = "contacts",
        .title = "Contact sites",
        .help =
            "Find the patches where one set of walls lies close to another. Each patch gets a "
            "marker, numbered from the largest.",
        .example =
            R"(cell.vtu -o contacts.vtu --from "region vesicle" --to "region mitochondrion" --within 60)",
        .stage = Stage::analyse,
        .parameters = {rule_parameter("from", "Look for the patches on these walls.", true),
                       rule_parameter("to", "Measure to the nearest of these walls.", true),
                       text_parameter(
                           "within", "D",
                           "Count walls as in contact up to this distance, such as 30 or 30nm.",
                           true),
                       name},
        .run = run_contacts};
}

}  // namespace tomomesh::operations
