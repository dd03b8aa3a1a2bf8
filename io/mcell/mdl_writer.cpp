#include "tomomesh/io/mcell/mdl_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <set>

#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/mesh/names/groups.hpp"
#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/mesh/names/names.hpp"
#include "tomomesh/io/mesh/writing/bodies.hpp"
#include "tomomesh/io/units.hpp"
#include "tomomesh/model/take_points.hpp"

namespace tomomesh::io {
namespace {

/// Holds for any version of MCell: its keywords have no small letter, but for a few, and none ends
/// in an underscore.
bool may_be_mdl_keyword(std::string_view name) {
    constexpr std::array small{"fclose",     "fopen",  "fprint_time", "fprintf", "loc",
                               "print_time", "printf", "rot",         "sprintf"};
    const bool capitals = std::ranges::none_of(name, [](char c) { return c >= 'a' && c <= 'z'; });
    return (capitals && !name.ends_with('_')) || std::ranges::count(small, name) > 0;
}

/// Leaves each wall that several bodies have in the one with the fewest triangles. Returns the
/// names of the others.
std::vector<std::string> drop_repeated_walls(std::vector<Body>& bodies) {
    std::vector<Body*> order;
    order.reserve(bodies.size());
    for (Body& body : bodies) order.push_back(&body);
    std::ranges::stable_sort(order, {}, [](const Body* body) { return body->surface.size(); });
    std::set<std::array<std::array<double, 3>, 3>> walls;
    std::vector<std::string> opened;
    for (Body* body : order) {
        TriangleList& list = body->surface;
        std::vector<char> kept;
        for (std::size_t i = 0; i < list.size(); ++i) {
            std::array<std::array<double, 3>, 3> corners{};
            std::ranges::transform(list.points_of(i), corners.begin(),
                                   [](const Vec3& p) { return std::array{p.x, p.y, p.z}; });
            std::ranges::sort(corners);
            kept.push_back(static_cast<char>(walls.insert(corners).second));
        }
        if (std::ranges::count(kept, 0) == 0) continue;
        opened.push_back(body->name);
        list.keep(kept);
        take_points(list, std::vector(list.points));
    }
    std::erase_if(bodies, [](const Body& body) { return body.surface.size() == 0; });
    return opened;
}

std::string first_and_count(const std::vector<std::string>& names) {
    return names.size() == 1 ? names[0] : fmt::format("{} and {} more", names[0], names.size() - 1);
}

void write_mdl_regions(const TriangleList& list, const Legend& legend, WrittenNames& names,
                       OutputFile& file) {
    std::map<std::string, std::string> ranges;
    for (std::size_t from = 0, to = 0; from < list.size(); from = ++to) {
        const MarkerId marker = list.walls[from].marker;
        while (to + 1 < list.size() && list.walls[to + 1].marker == marker) ++to;
        if (marker == unmarked) continue;
        for (const std::string& group : groups_of(legend, marker)) {
            std::string& text = ranges[group];
            text += fmt::format("{}{}", text.empty() ? "" : ", ", from);
            if (to > from) text += fmt::format(" TO {}", to);
        }
    }
    if (ranges.empty()) return;
    file.write("  DEFINE_SURFACE_REGIONS\n  {\n");
    for (const auto& [group, text] : ranges) {
        file.print("    {}\n    {{\n      ELEMENT_LIST = [{}]\n    }}\n", names.group(group), text);
    }
    file.write("  }\n");
}

WrittenNames write_mdl_objects(const Scene& scene, const std::vector<Body>& bodies,
                               Output& output) {
    WrittenNames names(scene.legend, {.identifier = true, .is_reserved = may_be_mdl_keyword});
    OutputFile& file = output.open();
    for (const auto& [name, list] : bodies) {
        file.print("{} POLYGON_LIST\n{{\n  VERTEX_LIST\n  {{\n", names.object(name));
        for (const Vec3& p : list.points) file.print("    [ {}, {}, {} ]\n", p.x, p.y, p.z);
        file.write("  }\n  ELEMENT_CONNECTIONS\n  {\n");
        for (const auto& [a, b, c] : list.triangles) file.print("    [ {}, {}, {} ]\n", a, b, c);
        file.write("  }\n");
        write_mdl_regions(list, scene.legend, names, file);
        file.write("}\n\n");
    }
    write_name_table(scene, names, output);
    return names;
}

void convert_to_micrometres(std::vector<Body>& bodies, const std::string& unit, Output& output) {
    if (unit == mdl_unit) return;
    if (unit_length(unit) == 0) {
        return output.note("unit_not_converted",
                           "MCell will take the lengths as um; if they are not, give --input-unit");
    }
    const double scale = conversion_factor(unit, mdl_unit);
    for (Body& body : bodies) {
        for (Vec3& p : body.surface.points) p = scale * p;
    }
    output.note("unit_converted",
                fmt::format("converted the file from {} to um, as MCell needs", unit));
}

}  // namespace

std::string write_mdl(const Scene& scene, Output& output) {
    std::vector<Body> bodies = bodies_of(scene);
    convert_to_micrometres(bodies, scene.unit, output);
    if (const auto opened = drop_repeated_walls(bodies); !opened.empty()) {
        output.note(
            "shared_walls_once",
            fmt::format("wrote each shared wall once, which leaves {} open: MCell cannot "
                        "count or release in an open object, so give --min-gap if you need that",
                        first_and_count(opened)));
    }
    WrittenNames names = write_mdl_objects(scene, bodies, output);
    std::string instances;
    for (const Body& body : bodies)
        instances += fmt::format("  {0} OBJECT {0} {{}}\n", names.object(body.name));
    std::string world = "Scene";
    while (std::ranges::count(names.objects() | std::views::values, world) > 0) world += '_';
    return fmt::format("INSTANTIATE {} OBJECT {{\n{}}}\n", world, instances);
}

}  // namespace tomomesh::io
