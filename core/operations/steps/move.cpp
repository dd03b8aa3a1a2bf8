#include "tomomesh/operations/carry_fields.hpp"
#include "tomomesh/operations/guarded.hpp"

namespace tomomesh::operations {
namespace {

Report run_move(Scene& scene, const Selection& selection, const Arguments& arguments,
                Progress& progress) {
    const auto& by = arguments.get<std::vector<double>>("by");
    // The values go along with their vertices, instead of staying where those were.
    Scene walls;
    if (!scene.surface_fields.empty() || !scene.volume_fields.empty())
        walls.surface = scene.surface;
    carry_fields(scene, walls, progress);
    Report report = edit_guarded(
        scene, selection, arguments, false, progress, [&](edit::Guard& guard, auto& active) {
            std::vector<edit::Move> moves;
            for (const Vertex v : guard.surface().all<1>()) {
                if (active[v.index()] != 0)
                    moves.push_back({v, guard.surface().position(v) + Vec3{by[0], by[1], by[2]}});
            }
            // What cannot move along with the rest gets a try of its own, which also tells why.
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
