#include "tomomesh/base/errors.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/modelling/layout.hpp"
#include "tomomesh/operations/carry_fields.hpp"
#include "tomomesh/operations/guarded.hpp"

namespace tomomesh::operations {
namespace {

/// Throws if the moved selection would cross another wall. The test moves all vertices at once:
/// moved one by one, they would first fold their own triangles, and the error would name the wrong
/// cause.
void refuse_collision(const Scene& scene, const edit::Guard& guard, const std::vector<char>& active,
                      const std::vector<Vec3>& goals) {
    const Surface& surface = guard.surface();
    const auto moves = [&](Vertex v) { return active[v.index()] != 0; };
    for (const Triangle t : surface.all<3>()) {
        const Corners c = surface.corners(t);
        if (!std::ranges::all_of(c, moves)) continue;
        const TrianglePoints own{goals[c[0].index()], goals[c[1].index()], goals[c[2].index()]};
        guard.index().any(bounds(own), [&](std::uint32_t i) {
            const Triangle other = surface.at_index<3>(i);
            if (std::ranges::any_of(surface.vertices(other), moves) ||
                !triangles_cross({0, 1, 2}, own, {3, 4, 5}, surface.points(other)))
                return false;
            const Vec3 place = crossing_point(own, surface.points(other));
            const RegionId region =
                modelling::Layout(surface, scene.legend).inner_of(surface.wall(other));
            throw InputError("cannot move the selection: it would run into the wall of " +
                                 scene.legend.region_name(region) + " at " + to_string(place) +
                                 ". Transform moves a whole object, and can resolve the overlap.",
                             place);
        });
    }
}

Report run_move(Scene& scene, const Selection& selection, const Arguments& arguments,
                Progress& progress) {
    const auto& by = arguments.get<std::vector<double>>("by");
    // Field values move with their vertices, instead of being interpolated at the new positions.
    Scene walls;
    if (!scene.surface_fields.empty() || !scene.volume_fields.empty())
        walls.surface = scene.surface;
    carry_fields(scene, walls, progress);
    Report report = edit_guarded(
        scene, selection, arguments, false, progress, [&](edit::Guard& guard, auto& active) {
            std::vector<edit::Move> moves;
            std::vector<Vec3> goals(active.size());
            for (const Vertex v : guard.surface().all<1>()) {
                goals[v.index()] = guard.surface().position(v) + Vec3{by[0], by[1], by[2]};
                if (active[v.index()] != 0) moves.push_back({v, goals[v.index()]});
            }
            refuse_collision(scene, guard, active, goals);
            // A vertex that could not move with the rest is tried alone, which also gives the
            // reason for a refusal.
            const std::vector<char> made = guard.move_all(moves);
            for (std::size_t i = 0; i < moves.size(); ++i) {
                if (const edit::Verdict verdict =
                        made[i] != 0 ? edit::Verdict{} : guard.move(moves[i].vertex, moves[i].to);
                    !verdict)
                    throw_refusal("move the selection", verdict);
            }
        });
    scene.surface_fields = std::move(walls.surface_fields);
    return report;
}

}  // namespace

Operation move_operation() {
    return {.name = "move",
            .title = "Move",
            .help = "Move the selected vertices.",
            .stage = Stage::edit,
            .scope = Scope::selection,
            .parameters = {{.name = "by",
                            .help = "Add this to the position of each vertex.",
                            .type = ParameterType::reals,
                            .count = 3,
                            .placeholder = "x,y,z",
                            .required = true,
                            .length_power = 1}},
            .run = run_move};
}

}  // namespace tomomesh::operations
