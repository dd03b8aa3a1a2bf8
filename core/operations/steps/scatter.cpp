#include "tomomesh/modelling/scatter.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/operations/attachments.hpp"
#include "tomomesh/operations/legend_edits.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/shape_parameters.hpp"
#include "tomomesh/rules/rule.hpp"

namespace tomomesh::operations {
namespace {

using Placements = std::vector<modelling::Placement>;

void require_memory_for_copies(const modelling::Body& body, std::size_t count) {
    constexpr double bytes_per_triangle = 200;  // in the complex, and in its copy for the next step
    require_memory(bytes_per_triangle * static_cast<double>(count * body.walls.size()),
                   fmt::format("{} copies of {} triangles", count, body.walls.size()),
                   "Place fewer, or decimate the body first.");
}

Placements at_listed_points(const Scene& scene, const modelling::Body& body,
                            const Arguments& arguments, const modelling::ScatterOptions& options,
                            ModelEdit& edit, Progress& progress) {
    if (!arguments.attachments) throw InternalError("the file of this step was not read");
    const std::vector<modelling::Motion>& places = arguments.attachments->places;
    require_memory_for_copies(body, places.size());
    edit.note(arguments.attachments->notes);
    const auto found = modelling::place_at(scene.surface, body, places, options, progress);
    Placements placed;
    std::vector<Finding> skipped;
    for (std::size_t i = 0; i < places.size(); ++i) {
        if (found[i]) {
            placed.push_back(*found[i]);
        } else {
            skipped.push_back({"point_left_out",
                               fmt::format("left out point {}, where a copy has no room", i + 1), 1,
                               places[i].shift});
        }
    }
    if (placed.empty() || (!skipped.empty() && arguments.get<std::string>("overlap") == "refuse")) {
        const Vec3& first = *skipped[0].position;
        throw InputError(
            fmt::format(
                "{}: at {} of its {} points a copy would touch a wall or another copy, or lie "
                "outside the region or the rule; the first is at {}. Check their unit{}.",
                arguments.get<std::string>("points"), skipped.size(), places.size(),
                to_string(first),
                placed.empty() ? "" : ", or give --overlap skip to leave those out"),
            first);
    }
    edit.note(skipped);
    return placed;
}

Placements at_random_points(const Scene& scene, const modelling::Body& body,
                            const Arguments& arguments, const modelling::ScatterOptions& options,
                            ModelEdit& edit, Progress& progress) {
    const auto count = static_cast<std::size_t>(arguments.integer("count"));
    require_memory_for_copies(body, count);
    Placements placed = modelling::place_at_random(
        scene.surface, edit.layout(), body, count,
        static_cast<std::uint64_t>(arguments.integer("seed")), options, progress);
    if (placed.size() == count) return placed;
    const std::string shortfall =
        fmt::format("there is room for only {} of the {} copies", placed.size(), count);
    if (placed.empty() || arguments.get<std::string>("overlap") == "refuse") {
        throw InputError(shortfall + ". Make them fewer or smaller, or narrow the --gap" +
                         (placed.empty() ? "." : ", or give --overlap skip to keep those."));
    }
    edit.note({{"copies_left_out", shortfall, count - placed.size()}});
    return placed;
}

Report run_scatter(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    // There are many copies, so each sphere gets a quarter of the usual number of triangles.
    constexpr int subdivisions = 3;
    if (arguments.has("count") == arguments.has("points"))
        throw UsageError("give either a --count or a file of --points");
    if (arguments.has("count") && !arguments.has("region"))
        throw UsageError("--count needs the --region to place the copies in");
    if (arguments.has("body") == has_shape(arguments))
        throw UsageError(
            "give either the --body to copy, or the size of a shape, such as --radius");
    const auto name = arguments.get_or<std::string>("name", "");
    if (arguments.has("name")) check_name(name);

    ModelEdit edit(scene, progress);
    modelling::ScatterOptions options{edit.named(arguments, "region"),
                                      arguments.get_or("gap", 0.0)};
    modelling::Body body;
    if (arguments.has("body")) {
        body = edit.copy(edit.named(arguments, "body"), {&options.hosts});
    } else {
        edit.repair({&options.hosts});
        body = shape_of(arguments, scene, edit, progress, subdivisions);
    }
    body.move({.shift = -body.centre()});
    if (arguments.has("where")) {
        options.allows = [rule = rules::read_rule(arguments.get<std::string>("where"), "where",
                                                  scene, progress)](const Vec3& point,
                                                                    RegionId region) {
            return rule({.point = point, .region = region});
        };
    }
    const Placements placed = (arguments.has("points") ? at_listed_points : at_random_points)(
        scene, body, arguments, options, edit, progress);
    modelling::add_copies(scene.surface, scene.legend, body, placed, name);
    edit.note({{"scattered", fmt::format("placed {} copies", placed.size()), placed.size()}});
    return edit.finish();
}

}  // namespace

Operation scatter_operation() {
    constexpr int most_copies = 100'000;  // as many regions as the formats hold
    Parameter points = text_parameter(
        "points", "FILE",
        "Place one copy at each point of this CSV or STAR file, in place of a count.");
    points.file = FileKind::points;
    std::vector<Parameter> parameters{
        region_parameter("region", "Place the copies in this region."),
        without_default(
            integer_parameter("count", "Place this many, at random.", 1, 1, most_copies)),
        region_parameter("body", "Copy this object, in place of a shape.")};
    for (const Parameter& parameter : shape_parameters()) parameters.push_back(parameter);
    parameters.insert(
        parameters.end(),
        {text_parameter("name", "NAME", "Give the copies this name, followed by a number."), points,
         rule_parameter("where", "Put their centres only where this rule holds.", false),
         advanced(integer_parameter(
             "seed",
             "Seed the random positions with this number. The same seed gives the same positions.",
             1, 0, 2'000'000'000)),
         advanced(positive_parameter(
             "gap", "G",
             "Keep this distance clear round each copy. By default it is a tenth of its radius.")),
         advanced(choice_parameter("overlap", "If a copy has no room: fail, or leave it out.",
                                   {"refuse", "skip"})),
         advanced(positive_parameter(
             "pixel-size", "L",
             "Multiply the points by this. By default it is what a STAR file says, or else 1.")),
         advanced(point_parameter("origin",
                                  "Add this to the points. Centred coordinates need the middle of "
                                  "the tomogram here.")),
         advanced(text_parameter("tomogram", "NAME",
                                 "Take only the points of this tomogram of a STAR file."))});
    return {
        .name = "scatter",
        .title = "Scatter",
        .help =
            "Place copies of a body or a shape so that they touch nothing. Each copy becomes a "
            "region.",
        .example =
            R"(cell.obj -o crowded.vtp --region cell --count 10 --radius 15 --where "within 80 of region nucleus")",
        .stage = Stage::model,
        .parameters = parameters,
        .run = run_scatter};
}

}  // namespace tomomesh::operations
