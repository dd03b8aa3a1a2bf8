#include "tomomesh/tetra/adapt.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/measure/error_sizes.hpp"
#include "tomomesh/measure/sampler.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/remesh_and_fill.hpp"

namespace tomomesh::operations {

Operation improve_operation();

namespace {

/// The memory for one tetrahedron of the result, which is held both in flat arrays and in the
/// complex into which the fields are carried.
constexpr double bytes_per_adapted_tet = 300;

/// @throws InputError if the field is missing, or has a value that is not finite or, for a size,
/// not positive. The error gives that value's position.
const Field& checked_field(const Scene& scene, const std::string& name, bool is_size) {
    const auto field = std::ranges::find(scene.volume_fields, name, &Field::name);
    if (field == scene.volume_fields.end()) {
        std::vector<std::string> names;
        std::ranges::transform(scene.volume_fields, std::back_inserter(names), &Field::name);
        throw InputError(fmt::format("the tetrahedra have no field \"{}\". {}", name,
                                     names.empty()
                                         ? "Write values at the mesh's points into its file."
                                         : fmt::format("They have: {}.", fmt::join(names, ", "))));
    }
    for (const Vertex v : scene.volume->all<1>()) {
        const double value = field->values[v.index()];
        if (std::isfinite(value) && (value > 0 || !is_size)) continue;
        const Vec3& place = scene.volume->position(v);
        throw InputError(fmt::format("{} is {} at {}. Give it a {} at every point.", name, value,
                                     to_string(place), is_size ? "length above 0" : "finite value"),
                         place);
    }
    return *field;
}

std::vector<double> wanted_sizes(const Scene& scene, const Arguments& arguments,
                                 const Progress& progress) {
    const VolumeMesh& mesh = scene.volume;
    if (arguments.has("size-field"))
        return checked_field(scene, arguments.get<std::string>("size-field"), true).values;
    if (!arguments.has("error-field")) return measure::present_sizes(mesh);
    const auto norms = measure::hessian_norms(
        mesh, checked_field(scene, arguments.get<std::string>("error-field"), false).values,
        progress);
    if (arguments.has("error"))
        return measure::sizes_for_error(mesh, norms, arguments.get<double>("error"));
    return measure::sizes_for_count(mesh, norms,
                                    static_cast<double>(arguments.get_or(
                                        "count", static_cast<std::int64_t>(scene.volume.size()))));
}

Report run_adapt(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    const bool has_error_field = arguments.has("error-field");
    if (arguments.has("size-field") ? has_error_field
                                    : !has_error_field && !arguments.has("local-size"))
        throw UsageError(
            "adapt needs --size-field, --error-field or --local-size, and not both of the fields");
    if (arguments.has("error") ? arguments.has("count") || !has_error_field
                               : arguments.has("count") && !has_error_field)
        throw UsageError("--error and --count go with --error-field, and not with each other");
    return edit_tetrahedra(
        scene, arguments, progress, [&](blocks::FlatMesh& mesh, const edit::WholeRegions& wholes) {
            const Field sizes{"", wanted_sizes(scene, arguments, progress)};
            const SizeField local = local_size_of(arguments, scene, progress);
            std::vector<double> least = sizes.values;
            for (const Vertex v : scene.volume->all<1>()) {
                if (local)
                    least[v.index()] = std::min(least[v.index()], local(scene.volume->position(v)));
            }
            const double tets = measure::count_for_sizes(scene.volume, least);
            require_memory(
                bytes_per_adapted_tet * tets,
                fmt::format("a mesh of about {:.2g} tetrahedra", tets),
                "Ask for larger sizes, in the mesh's own unit, or for a larger --error.");
            const measure::Sampler sampler(*scene.volume);
            const auto size = [&](const Vec3& p) {
                return std::min(sampler.at(p).of(sizes), local ? local(p) : Box::infinity);
            };
            tetra::adapt(mesh, scene.legend, wholes, size,
                         {arguments.get<double>("target-dihedral")}, progress);
        });
}

}  // namespace

Operation adapt_operation() {
    std::vector<Parameter> parameters{
        text_parameter("size-field", "NAME", "Take the edge length at each point from this field."),
        text_parameter("error-field", "NAME",
                       "Make the edges short where this field, such as a solution, bends most."),
        of_length(
            positive_parameter(
                "error", "E", "Aim for an interpolation error of at most this in the error field."),
            0),
        without_default(integer_parameter("count",
                                          "Aim for this many tetrahedra instead of a given error. "
                                          "By default their number stays about the same.",
                                          1, 1, 2'000'000'000)),
        local_size_parameter()};
    std::ranges::copy(improve_operation().parameters, std::back_inserter(parameters));
    return {.name = "adapt",
            .title = "Adapt",
            .help =
                "Refine and coarsen the tetrahedra to a size at each point, or to a solution, "
                "keeping regions, markers and fields.",
            .example = "cell.vtu -o adapted.vtu --local-size \"8 growing 0.4 from region nucleus\"",
            .stage = Stage::tetrahedralize,
            .parameters = parameters,
            .run = run_adapt};
}

}  // namespace tomomesh::operations
