#include <algorithm>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/legend_edits.hpp"
#include "tomomesh/operations/measuring.hpp"

namespace tomomesh::operations {
namespace {

/// Adds the wall triangles that a selected set stands for: its own triangles, the faces of its
/// tetrahedra, and the triangles whose corners all belong to its vertices and edges. A volume mesh
/// and its surface name their vertices by the same keys.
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

Report run_paint(Scene& scene, const Selection& selection, const Arguments& arguments, Progress&) {
    const auto& name = arguments.get<std::string>("name");
    check_name(name);
    SimplexSet<3> walls;
    add_walls(scene.surface, selection.surface, scene.surface, walls);
    add_walls(*scene.volume, selection.volume, scene.surface, walls);
    if (walls.empty()) {
        throw InputError("the selection holds no whole wall triangle. Select triangles to paint.");
    }

    const auto chosen = walls.level<3>();
    return paint_marker(scene, {chosen.begin(), chosen.end()}, name);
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
        .run = run_paint};
}

}  // namespace tomomesh::operations
