#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/operations/legend_edits.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/scene_edits.hpp"
#include "tomomesh/rules/rule.hpp"

namespace tomomesh::operations {
namespace {

template <std::size_t K, class Mesh>
std::vector<Simplex<K>> flagged(const Mesh& mesh, const std::vector<char>& flags,
                                const std::string& rule) {
    std::vector<Simplex<K>> cells;
    for (const auto cell : mesh.template all<K>()) {
        if (flags[cell.index()] != 0) cells.push_back(cell);
    }
    if (!cells.empty()) return cells;
    throw InputError(fmt::format("--where \"{}\" chooses no {}. Check its lengths and their unit.",
                                 rule, K == 3 ? "triangle" : "tetrahedron"));
}

RegionId region_called(Legend& legend, const std::string& name) {
    for (const auto& [id, region] : legend.regions) {
        if (legend.region_name(id) != name) continue;
        if (!region.hole) return id;
        throw InputError("\"" + name + "\" is a hole. Give the new region another --name.");
    }
    return legend.add(Region{.name = name, .object = name, .keeps_number = true});
}

Report make_subregion(Scene& scene, const std::vector<Tet>& tets, const std::string& name) {
    VolumeMesh& volume = scene.volume.edit();
    const RegionId id = region_called(scene.legend, name);
    // Where the region grows across its own wall, that wall's automatic marker is removed.
    for (const Tet t : tets) {
        if (volume[t].region == id) continue;
        for (const Triangle face : volume.faces(t)) {
            const auto marker = scene.legend.markers.find(volume[face].marker);
            if (marker != scene.legend.markers.end() && marker->second.kind == MarkerKind::wall &&
                std::ranges::any_of(volume.cofaces(face),
                                    [&](Tet other) { return volume[other].region == id; }))
                volume[face].marker = unmarked;
        }
    }
    for (const Tet t : tets) volume[t].region = id;
    mark_walls(volume, scene.legend);
    const std::vector<Field> fields = scene.volume_fields;
    volume_changed(scene);
    scene.volume_fields = fields;
    std::set<RegionId> filled;
    for (const TetData& tet : volume.all_data<4>()) filled.insert(tet.region);
    std::erase_if(scene.legend.regions,
                  [&](const auto& row) { return !row.second.hole && !filled.contains(row.first); });
    drop_unused_markers(scene);
    return {
        {{"subregion", fmt::format("put {} tetrahedra in region {} \"{}\"", tets.size(), id, name),
          tets.size(), centroid(volume.points(tets.front()))}}};
}

Report run_mark(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    const auto& name = arguments.get<std::string>("name");
    const auto& text = arguments.get<std::string>("where");
    check_name(name);
    const bool solid = arguments.get<bool>("subregion");
    if (solid && scene.volume.empty())
        throw InputError("a subregion is made of tetrahedra, and there are none yet. Mesh first.");
    Report report = ensure_surface(scene, progress);
    progress.begin("Marking");
    const rules::Rule rule = rules::read_rule(text, "where", scene, progress);
    if (solid) {
        const auto tets =
            flagged<4>(*scene.volume, rules::chosen_tets(rule, scene, progress), text);
        return make_subregion(scene, tets, name);
    }
    const auto walls = flagged<3>(scene.surface, rules::chosen_walls(rule, scene, progress), text);
    report.append(paint_marker(scene, walls, name));
    return report;
}

}  // namespace

Operation mark_operation() {
    return {
        .name = "mark",
        .title = "Mark by rule",
        .help =
            "Give a named marker to the triangles that a rule chooses. Unlike painting, a rule can "
            "be applied again to another cell.",
        .example =
            R"(cell.vtu -o marked.vtu --name near_nucleus --where "region cell and within 60 of region nucleus")",
        .stage = Stage::mark,
        .parameters = {text_parameter("name", "NAME",
                                      "Extend the marker or subregion of this name, or make "
                                      "it if there is none.",
                                      true),
                       rule_parameter("where",
                                      "Choose by region, marker, box, ball, within or field, "
                                      "joined by and, or and not.",
                                      true),
                       flag_parameter("subregion",
                                      "Choose tetrahedra, and make a region of them.")},
        .run = run_mark};
}

}  // namespace tomomesh::operations
