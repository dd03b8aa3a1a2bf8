#include <fmt/core.h>

#include <algorithm>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/legend_edits.hpp"

namespace tomomesh {
namespace {

/// Adds the wall triangles that a set stands for: its own, the faces of its tetrahedra, and those
/// whose corners are all among its vertices and edges. A volume's walls have the surface's keys.
template <class Mesh>
void add_walls(const Mesh& mesh, const SimplexSet<Mesh::top_level>& set, const Surface& surface,
               SimplexSet<3>& walls) {
    const auto add = [&](Triangle t) {
        if (const Triangle wall = surface.find(mesh.name(t))) walls.insert(wall);
    };
    for (const Triangle t : set.template level<3>()) add(t);
    if constexpr (Mesh::top_level == 4) {
        for (const Tet t : set.template level<4>()) std::ranges::for_each(mesh.faces(t), add);
    }
    SimplexSet<1> corners;
    for (const Vertex v : set.template level<1>()) corners.insert(v);
    for (const Edge e : set.template level<2>()) {
        for (const Vertex v : mesh.vertices(e)) corners.insert(v);
    }
    const auto is_corner = [&](Vertex v) { return corners.contains(v); };
    for (const Vertex v : corners.level<1>()) {
        mesh.template for_each_coface<3>(v, [&](Triangle t) {
            if (std::ranges::all_of(mesh.vertices(t), is_corner)) add(t);
        });
    }
}

MarkerId given_marker(Legend& legend, const std::string& name) {
    for (auto& [id, marker] : legend.markers) {
        if (legend.marker_name(id) != name) continue;
        marker.kind = MarkerKind::given;  // or the next repair would make it anew
        return id;
    }
    return legend.add(Marker{name});
}

Report paint(Scene& scene, const Selection& selection, const Arguments& arguments, Progress&) {
    const auto& name = arguments.get<std::string>("name");
    check_name(name);
    SimplexSet<3> walls;
    add_walls(scene.surface, selection.surface, scene.surface, walls);
    add_walls(scene.volume, selection.volume, scene.surface, walls);
    if (walls.empty()) {
        throw InputError("the selection holds no whole wall triangle. Select triangles to paint.");
    }

    const MarkerId marker = given_marker(scene.legend, name);
    for (const Triangle t : walls.level<3>()) {
        scene.surface[t].wall.marker = marker;
        if (const Triangle face = scene.volume.find(scene.surface.name(t))) {
            scene.volume[face].marker = marker;
        }
    }
    auto painted_over = scene.legend.markers;
    for (const Triangle t : scene.surface.all<3>())
        painted_over.erase(scene.surface.wall(t).marker);
    for (const auto& row : painted_over) scene.legend.markers.erase(row.first);

    return {{{"painted",
              fmt::format("gave marker {} \"{}\" to {} triangle{}", marker, name, walls.size(),
                          walls.size() == 1 ? "" : "s"),
              walls.size(), centroid(scene.surface.points(walls.level<3>().front()))}}};
}

}  // namespace

Operation paint_operation() {
    return {
        .name = "paint",
        .title = "Paint marker",
        .help = "Give the selected triangles a named marker, which survives every later step.",
        .stage = Stage::mark,
        .scope = Scope::selection,
        .parameters = {text_parameter(
            "name", "NAME", "Extend the marker of this name, or make it if there is none.", true)},
        .run = paint};
}

}  // namespace tomomesh
