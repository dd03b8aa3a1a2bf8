#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/edit/active.hpp"
#include "tomomesh/edit/kept.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/scene_edits.hpp"
#include "tomomesh/rules/rule.hpp"

namespace tomomesh::operations {
namespace {

/// Returns the marker that equals marker `id` with the group of kept walls added or, if `is_kept`
/// is false, removed. The marker is made if need be.
MarkerId with_kept_group(Legend& legend, MarkerId id, bool is_kept) {
    Marker marker = id == unmarked ? Marker{} : legend.markers[id];
    if (marker.groups.empty() && id != unmarked) marker.groups = {legend.marker_name(id)};
    if ((std::erase(marker.groups, edit::kept_group) > 0) == is_kept) return id;
    if (is_kept) marker.groups.emplace_back(edit::kept_group);
    if (marker.groups.empty()) return unmarked;
    marker.name.clear();
    for (const std::string& group : marker.groups)
        marker.name += (marker.name.empty() ? "" : "+") + group;
    for (const auto& [other, known] : legend.markers) {
        if (known.name == marker.name &&
            edit::kept_markers({{}, {{other, known}}}).empty() != is_kept)
            return other;
    }
    if (marker.kind == MarkerKind::wall)
        marker.kind = MarkerKind::given;  // so that repair keeps it
    marker.colour.reset();
    return legend.add(marker);
}

Report run_keep(Scene& scene, const Selection& selection, const Arguments& arguments,
                Progress& progress) {
    Report report = ensure_surface(scene, progress);
    const Surface& surface = scene.surface;
    const std::vector<char> active = edit::active_vertices(surface, selection);
    const measure::WallSet chosen =
        arguments.has("where")
            ? rules::chosen_walls(
                  rules::read_rule(arguments.get<std::string>("where"), "where", scene, progress),
                  scene, progress)
            : measure::all_walls(surface);
    std::map<MarkerId, std::vector<Triangle>> parts;
    std::size_t count = 0;
    for (const Triangle t : surface.all<3>()) {
        if (chosen[t.index()] == 0 || std::ranges::any_of(surface.vertices(t), [&](Vertex v) {
                return active[v.index()] == 0;
            }))
            continue;
        parts[surface.wall(t).marker].push_back(t);
        ++count;
    }
    if (count == 0)
        throw InputError(
            "the selection or the rule holds no whole triangle. Select whole triangles, or widen "
            "the rule.");
    const bool keeps = !arguments.get<bool>("release");
    for (const auto& [marker, triangles] : parts)
        put_marker(scene, triangles, with_kept_group(scene.legend, marker, keeps));
    drop_unused_markers(scene);
    report.findings.push_back(
        {keeps ? "kept" : "released",
         fmt::format("meshing will {} {} triangles{}", keeps ? "leave" : "replace", count,
                     keeps ? " as they are" : " again"),
         count, centroid(surface.points(parts.begin()->second.front()))});
    return report;
}

}  // namespace

Operation keep_operation() {
    return {.name = "keep",
            .title = "Keep as it is",
            .help =
                "Have meshing leave these triangles as they are. Their markers join the group "
                "\"kept\".",
            .example = R"(cell.vtu -o kept.vtp --where "region vesicle")",
            .stage = Stage::mark,
            .scope = Scope::selection_or_scene,
            .parameters = {rule_parameter("where", "Keep only what this rule chooses.", false),
                           flag_parameter("release", "Let meshing replace these triangles again.")},
            .run = run_keep};
}

}  // namespace tomomesh::operations
