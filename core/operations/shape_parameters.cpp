#include "tomomesh/operations/shape_parameters.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/lengths.hpp"
#include "tomomesh/model/primitives.hpp"
#include "tomomesh/model/transform.hpp"
#include "tomomesh/modelling/solids.hpp"
#include "tomomesh/operations/attachments.hpp"

namespace tomomesh::operations {
namespace {

constexpr std::array shape_sizes{"radius", "length", "size"};

modelling::Body body_in_file(const Arguments& arguments, const Scene& scene, ModelEdit& edit,
                             Progress& progress) {
    if (!arguments.attachments) throw InternalError("the file of this step was not read");
    const auto& path = arguments.get<std::string>("file");
    Scene other = arguments.attachments->scene;
    edit.note(other.notes);
    try {
        edit.note(run_part("repair", other, {}, progress).findings);
    } catch (const InputError& error) {
        throw InputError(path + ": " + error.what(), error.position());
    }
    if (other.unit != scene.unit && metres_in(other.unit) != 0 && metres_in(scene.unit) != 0) {
        transform(other, unit_ratio(other.unit, scene.unit));
        edit.note(
            {{"unit_converted", fmt::format("{}: converted it from {} to {}, to go with the scene",
                                            path, other.unit, scene.unit)}});
    }
    return {flatten(other.surface), other.legend};
}

/// The triangles of the shape that the arguments describe, centred on the origin.
TriangleList walls_of_shape(const Arguments& arguments, double usual_radius, int subdivisions) {
    constexpr double usual_length = 6;  // of a tube, in radii
    const auto& shape = arguments.get<std::string>("shape");
    const double radius = arguments.get_or("radius", usual_radius);
    if (shape == "sphere") return make_ball({}, radius, subdivisions);
    if (shape == "box")
        return modelling::make_block({},
                                     point_of(arguments, "size", 2 * Vec3{radius, radius, radius}));
    const Vec3 half{0, 0, arguments.get_or("length", usual_length * radius) / 2};
    return modelling::make_tube(-half, half, radius);
}

/// Refuses a body whose size or position is so far from the scene's that coordinates would have too
/// few digits left for the triangles of the body or of the scene.
void check_reach(const modelling::Body& body, const Box& scene) {
    constexpr double most_sizes = 1e7;
    Box box;
    for (const Vec3& p : body.walls.points) box.add(p);
    const Vec3 size = box.size();
    const double least = std::min({size.x, size.y, size.z, scene.diagonal()});
    box.add(scene);
    if (std::max(norm(box.low), norm(box.high)) < most_sizes * least) return;
    throw InputError(
        "the new body is too small, too large or too far off for this scene. Check its lengths "
        "and their unit.");
}

}  // namespace

std::vector<Parameter> shape_parameters() {
    Parameter size = point_parameter("size", "Make the sides of a box this long.");
    size.min = 0;
    size.excludes_min = true;
    Parameter file =
        text_parameter("file", "FILE", "Use the objects of this file instead of a shape.");
    file.file = FileKind::scene;
    return {
        choice_parameter("shape", "Make this shape. A tube runs along z.",
                         {"sphere", "tube", "box"}),
        positive_parameter("radius", "R",
                           "Give a sphere or a tube this radius. By default it suits the scene."),
        positive_parameter("length", "L", "Make a tube this long."), size, file};
}

std::vector<Parameter> placed_shape_parameters() {
    std::vector<Parameter> parameters = shape_parameters();
    parameters.push_back(
        point_parameter("at",
                        "Put the centre of the new body here. By default a shape goes to the "
                        "middle of the scene, and a file stays where it is."));
    parameters.push_back(rotate_parameter());
    return parameters;
}

bool has_shape(const Arguments& arguments) {
    return arguments.has("file") ||
           std::ranges::any_of(shape_sizes, [&](const char* name) { return arguments.has(name); });
}

modelling::Body shape_of(const Arguments& arguments, const Scene& scene, ModelEdit& edit,
                         Progress& progress, int subdivisions) {
    constexpr double usual_radius_share = 0.04;  // of the scene's diagonal: small, yet easy to see
    const bool is_file = arguments.has("file");
    const std::string shape = is_file ? "file" : arguments.get<std::string>("shape");
    for (const std::string size : shape_sizes) {
        const bool applies = size == "size"
                                 ? shape == "box"
                                 : shape == "tube" || (shape == "sphere" && size == "radius");
        if (arguments.has(size) && !applies)
            throw UsageError(fmt::format("a {} has no --{}. Check --shape.", shape, size));
    }
    const Box bounds = scene.surface.bounds();
    modelling::Body body;
    if (is_file) {
        body = body_in_file(arguments, scene, edit, progress);
    } else {
        body.walls =
            walls_of_shape(arguments, usual_radius_share * bounds.diagonal(), subdivisions);
        body.legend.add(Region{shape, shape});
    }
    const Vec3 centre = is_file ? body.centre() : Vec3{};
    const Vec3 place = point_of(arguments, "at", is_file ? centre : bounds.centre());
    body.move(modelling::motion_about(centre, 1, point_of(arguments, "rotate"), place - centre));
    check_reach(body, bounds);
    return body;
}

}  // namespace tomomesh::operations
