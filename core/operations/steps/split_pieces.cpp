#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/model/legend_adder.hpp"
#include "tomomesh/operations/scene_edits.hpp"

namespace tomomesh::operations {
namespace {

Report run_split_pieces(Scene& scene, const Selection&, const Arguments&, Progress& progress) {
    Report report = ensure_extracted(scene, {}, progress);
    if (scene.repaired) return report;  // repair has made each piece a region already
    report.append(edit_surface(scene, progress, [&](Surface& surface) {
        std::uint32_t count = 0;
        const auto pieces = number_pieces(surface, count, [](Edge) { return true; });
        LegendAdder adder(scene.legend.regions);
        std::map<RegionId, std::map<std::uint32_t, RegionId>> objects;
        for (const Triangle t : surface.all<3>()) {
            Wall& wall = surface[t].wall;
            if (wall.front != outside) continue;
            auto& parts = objects[wall.back];
            const auto [part, is_new] = parts.try_emplace(pieces[t.index()], wall.back);
            if (is_new && parts.size() > 1) {
                Region region = scene.legend.regions[wall.back];
                region.name =
                    scene.legend.region_name(wall.back) + "_" + std::to_string(parts.size());
                region.keeps_number = false;
                part->second = adder.add(region);
            }
            wall.back = part->second;
        }
    }));
    return report;
}

}  // namespace

Operation split_pieces_operation() {
    return {.name = "split-pieces",
            .title = "Split into pieces",
            .help =
                "Make each connected piece of an object a region of its own. A repaired surface is "
                "left as it is.",
            .example = "cell.obj -o pieces.obj",
            .stage = Stage::repair,
            .run = run_split_pieces};
}

}  // namespace tomomesh::operations
