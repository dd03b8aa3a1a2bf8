#include "tomomesh/operations/measuring.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/measure/deviation.hpp"
#include "tomomesh/measure/statistics.hpp"
#include "tomomesh/operations/legend_edits.hpp"
#include "tomomesh/operations/scene_edits.hpp"
#include "tomomesh/rules/local_sizes.hpp"

namespace tomomesh::operations {
namespace {

void put_first(std::vector<Field>& fields, Field field) {
    std::erase_if(fields, [&](const Field& other) { return other.name == field.name; });
    fields.insert(fields.begin(), std::move(field));
}

MarkerId given_marker(Legend& legend, const std::string& name) {
    for (auto& [id, marker] : legend.markers) {
        if (legend.marker_name(id) != name) continue;
        marker.kind = MarkerKind::given;  // or the next repair would replace the marker
        return id;
    }
    return legend.add(Marker{name});
}

}  // namespace

Parameter rule_parameter(std::string name, std::string help, bool required) {
    return text_parameter(std::move(name), "RULE", std::move(help), required);
}

Report ensure_surface(Scene& scene, Progress& progress) {
    Report report = ensure_extracted(scene, {}, progress);
    if (scene.surface.empty())
        throw InputError("there is no surface to measure. Open a file that holds faces.");
    return report;
}

measure::WallSet walls_to_measure(const Arguments& arguments, const std::string& name,
                                  const Scene& scene, const Progress& progress) {
    const auto text = arguments.get_or<std::string>(name, "");
    const rules::Rule everything = [](const rules::Place&) { return true; };
    measure::WallSet chosen = rules::chosen_walls(
        arguments.has(name) ? rules::read_rule(text, name, scene, progress) : everything, scene,
        progress);
    if (std::ranges::count(chosen, 1) == 0) {
        throw InputError(fmt::format(
            "--{} \"{}\" chooses no triangle. Check its lengths and their unit.", name, text));
    }
    measure::WallSet seen = measure::seen_walls(scene.surface, scene.legend);
    std::ranges::transform(seen, chosen, seen.begin(), std::logical_and<>());
    return std::ranges::count(seen, 1) > 0 ? seen : chosen;
}

void require_apart(const measure::WallSet& from, const measure::WallSet& to) {
    if (!std::ranges::equal(from, to, std::less_equal<>())) return;
    throw InputError(
        "all walls of --from are also walls of --to, so every distance is 0. A region's walls "
        "include those of the bodies inside it, so name a marker instead.");
}

Parameter prefix_parameter(const std::string& field) {
    return text_parameter(
        "name", "NAME",
        fmt::format("Call the field NAME_{0} instead of {0}, so that one mesh can hold several.",
                    field));
}

std::string field_name(const Arguments& arguments, const std::string& field) {
    if (!arguments.has("name")) return field;
    check_name(arguments.get<std::string>("name"));
    return arguments.get<std::string>("name") + "_" + field;
}

void put_field(Scene& scene, Field field, double inside) {
    if (!scene.volume.empty()) {
        Field copy{field.name, std::vector<double>(scene.volume->index_bound<1>(), inside),
                   field.length_power};
        for (const Vertex v : scene.surface.all<1>())
            copy.values[scene.volume->find(scene.surface.name(v)).index()] =
                field.values[v.index()];
        put_first(scene.volume_fields, std::move(copy));
    }
    put_first(scene.surface_fields, std::move(field));
}

Report describe_field(const Scene& scene, const Field& field) {
    const measure::WallSet seen = measure::seen_walls(scene.surface, scene.legend);
    std::vector<Triangle> triangles;
    for (const Triangle t : scene.surface.all<3>()) triangles.push_back(t);
    if (std::ranges::count(seen, 1) > 0)
        std::erase_if(triangles, [&](Triangle t) { return seen[t.index()] == 0; });
    const auto found = measure::statistics_of(measure::samples_on(
        scene.surface, triangles, field.values, std::vector<char>(field.values.size())));
    if (!found) {
        throw InputError(
            fmt::format("{} has no value anywhere: it needs walls that were seen on both sides. "
                        "Choose other walls or another region.",
                        field.name));
    }
    return {{{"measured", fmt::format("{} runs from {:.4g} to {:.4g}, with a mean of {:.4g}{}{}",
                                      field.name, found->min, found->max, found->mean,
                                      scene.unit.empty() ? "" : " ", scene.unit)}},
            {{field.name + "_min", found->min},
             {field.name + "_mean", found->mean},
             {field.name + "_max", found->max}}};
}

void put_marker(Scene& scene, const std::vector<Triangle>& triangles, MarkerId marker) {
    for (const Triangle t : triangles) {
        scene.surface[t].wall.marker = marker;
        if (const Triangle face = scene.volume->find(scene.surface.name(t)))
            scene.volume.edit()[face].marker = marker;
    }
}

void drop_unused_markers(Scene& scene) {
    auto unused = scene.legend.markers;
    for (const Triangle t : scene.surface.all<3>()) unused.erase(scene.surface.wall(t).marker);
    for (const auto& row : unused) scene.legend.markers.erase(row.first);
}

Report paint_marker(Scene& scene, const std::vector<Triangle>& triangles, const std::string& name) {
    const std::size_t count = triangles.size();
    const auto made_up = std::ranges::count_if(triangles, [&](Triangle t) {
        return measure::is_artificial(scene.legend, scene.surface.wall(t).marker);
    });
    const MarkerId marker = given_marker(scene.legend, name);
    put_marker(scene, triangles, marker);
    drop_unused_markers(scene);
    Report report{{{"painted",
                    fmt::format("gave marker {} \"{}\" to {} triangle{}", marker, name, count,
                                count == 1 ? "" : "s"),
                    count, centroid(scene.surface.points(triangles.front()))}}};
    if (made_up == 0) return report;
    report.findings.push_back(
        {"inferred_walls_marked",
         fmt::format("{} of them were inferred or on the box, and now count as seen", made_up),
         static_cast<std::size_t>(made_up)});
    return report;
}

Parameter local_size_parameter() {
    return {.name = "local-size",
            .help =
                "Aim for edges of at most this length where a rule holds, as in \"5 nm within 50 "
                "nm of marker synapse\", or for edges that grow with distance, as in \"2 nm "
                "growing 0.3 from marker synapse\".",
            .type = ParameterType::texts,
            .placeholder = "\"L RULE\""};
}

SizeField local_size_of(const Arguments& arguments, const Scene& scene, const Progress& progress) {
    return rules::local_sizes(arguments.get_or<std::vector<std::string>>("local-size", {}),
                              "local-size", scene, progress);
}

Parameter deviation_parameter() {
    return flag_parameter("deviation",
                          "Measure how far the walls have moved, as the field `deviation`, and "
                          "how the areas and the volume have changed.");
}

Report add_deviation(const Scene& before, Scene& scene, Progress& progress) {
    progress.begin("Measuring the deviation");
    measure::Deviation deviation = measure::measure_deviation(before, scene, progress);
    put_field(scene, {"deviation", std::move(deviation.values), 1});
    return deviation.report;
}

Report edit_and_compare(Scene& scene, const Arguments& arguments, Progress& progress,
                        const std::function<void(Surface&)>& edit) {
    if (!arguments.get_or("deviation", false)) return edit_surface(scene, progress, edit);
    Report report = ensure_surface(scene, progress);
    const Scene before = scene;
    report.append(edit_surface(scene, progress, edit));
    report.append(add_deviation(before, scene, progress));
    return report;
}

}  // namespace tomomesh::operations
