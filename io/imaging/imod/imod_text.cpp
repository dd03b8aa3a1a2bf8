#include <fmt/core.h>

#include "tomomesh/io/imaging/imod/imod_model.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

std::uint32_t read_imod_flags(Scanner& scanner) {
    return static_cast<std::uint32_t>(scanner.integer("flags", 0, UINT32_MAX));
}

Contour read_imod_text_contour(Scanner& scanner) {
    scanner.integer("the contour's number");
    scanner.integer("its surface");
    Contour contour;
    contour.points.resize(scanner.count("points", 6));
    for (std::size_t i = 0; i < contour.points.size(); ++i) {
        scanner.next_line();
        contour.points[i] = scanner.point();
        if (!scanner.more_on_line()) continue;
        contour.radii.resize(contour.points.size(), -1);
        contour.radii[i] = scanner.coordinate();
    }
    return contour;
}

ImodMesh read_imod_text_mesh(Scanner& scanner) {
    scanner.integer("the mesh's number");
    ImodMesh mesh;
    mesh.vectors.resize(scanner.count("mesh points", 6));
    mesh.list.resize(scanner.count("mesh indices"));
    for (Vec3& p : mesh.vectors) {
        scanner.next_line();
        for (std::size_t axis = 0; axis < 3; ++axis) p[axis] = scanner.any_number("a coordinate");
    }
    for (std::int32_t& entry : mesh.list) {
        scanner.more();
        entry = static_cast<std::int32_t>(scanner.integer("a mesh index", INT32_MIN, INT32_MAX));
    }
    return mesh;
}

/// Lines that only set how the object is drawn are passed over.
void read_imod_object_line(Scanner& scanner, const std::string& key, ImodObject& object) {
    if (key == "name") {
        object.name = to_utf8(scanner.rest_of_line());
    } else if (key == "color") {
        const Vec3 parts = scanner.point();
        object.colour = make_colour(parts.x, parts.y, parts.z);
    } else if (key == "open" && object.kind != ContourKind::scattered) {
        object.kind = ContourKind::open;
    } else if (key == "scattered") {
        object.kind = ContourKind::scattered;
    } else if (key == "pointsize") {
        object.radius = scanner.coordinate();
    } else if (key == "contour") {
        object.contours.push_back(read_imod_text_contour(scanner));
    } else if (key == "contflags" && !object.contours.empty()) {
        object.contours.back().open = (read_imod_flags(scanner) & ImodModel::open_contour) != 0;
    } else if (key == "mesh") {
        object.meshes.push_back(read_imod_text_mesh(scanner));
    } else if (key == "meshflags" && !object.meshes.empty()) {
        object.meshes.back().flags = read_imod_flags(scanner);
    }
}

}  // namespace

ImodModel read_imod_text(const Input& input) {
    Scanner scanner(input, {.comment = "#", .by_line = true});
    scanner.more();
    scanner.expect("imod");
    ImodModel model;
    std::size_t promised = 0;  // contours
    std::size_t found = 0;
    while (scanner.next_line()) {
        const std::string key = lower_case(scanner.word());
        if (key == "scale") {
            model.scale = scanner.point();
        } else if (key == "pixsize") {
            model.pixel_size = scanner.coordinate();
        } else if (key == "units") {
            model.unit = unit_symbol(scanner.rest_of_line());
        } else if (key == "refcurscale") {
            model.image_pixel = scanner.point();
        } else if (key == "refcurtrans") {
            model.image_offset = scanner.point();
        } else if (key == "flipped") {
            model.flipped = scanner.integer("0 or 1") != 0;
        } else if (key == "object") {
            scanner.integer("the object's number");
            promised += scanner.count("contours", 8);
            model.objects.emplace_back();
        } else if (!model.objects.empty()) {
            read_imod_object_line(scanner, key, model.objects.back());
            found += key == "contour" ? 1 : 0;
        } else if (key == "contour" || key == "mesh") {
            scanner.fail(fmt::format("this {} comes before any object", key));
        }
    }
    if (found < promised) {
        input.fail(
            fmt::format("the objects announce {} contours, but there are only {}", promised, found),
            cut_short);
    }
    return model;
}

}  // namespace tomomesh::io
