#include "tomomesh/condition/gamer/refine.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "tomomesh/analysis/quality.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/operations/guarded.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/rules/rule.hpp"
#include "tomomesh/tetra/second_order.hpp"
#include "tomomesh/tetra/subdivide.hpp"
#include "tomomesh/tetra/tet_memory.hpp"

namespace tomomesh::operations {
namespace {

/// Maps each vertex's key to its number in the mesh's flat list.
std::unordered_map<std::uint32_t, std::uint32_t> list_numbers(const VolumeMesh& mesh) {
    std::unordered_map<std::uint32_t, std::uint32_t> numbers;
    for (const Vertex v : mesh.all<1>()) numbers.emplace(mesh.key(v), numbers.size());
    return numbers;
}

/// The edges of the selected tetrahedra and triangles, and of the tetrahedra where the rule holds.
std::vector<tetra::EdgeEnds> chosen_edges(const Scene& scene, const Selection& selection,
                                          const Arguments& arguments, const Progress& progress) {
    const VolumeMesh& mesh = scene.volume;
    const auto numbers = list_numbers(mesh);
    std::vector<tetra::EdgeEnds> edges;
    const auto add = [&](const auto& keys) {
        for (std::size_t i = 0; i < keys.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j)
                edges.push_back({numbers.at(keys[i]), numbers.at(keys[j])});
        }
    };
    std::vector<char> by_rule(mesh.index_bound<4>());
    if (arguments.has("where"))
        by_rule = rules::chosen_tets(
            rules::read_rule(arguments.get<std::string>("where"), "where", scene, progress), scene,
            progress);
    for (const Tet t : mesh.all<4>()) {
        if (by_rule[t.index()] != 0 || selection.volume.contains(t)) add(mesh.name(t));
    }
    for (const Triangle t : scene.surface.all<3>()) {
        if (selection.surface.contains(t)) add(scene.surface.name(t));
    }
    if (edges.empty())
        throw InputError(
            "there is nothing to refine: no tetrahedron or wall triangle is chosen. Check the "
            "rule's lengths and their unit.");
    return edges;
}

/// For each halved edge, the position that its node has, or would have, in a second-order mesh.
std::vector<Vec3> smooth_places(VolumeMesh mesh, const std::vector<tetra::EdgeEnds>& halved,
                                Progress& progress) {
    if (mesh.edge_nodes.empty()) tetra::add_edge_nodes(mesh, progress);
    std::vector<Vertex> vertices;
    for (const Vertex v : mesh.all<1>()) vertices.push_back(v);
    std::vector<Vec3> places;
    places.reserve(halved.size());
    for (const auto& [a, b] : halved)
        places.push_back(mesh.edge_nodes[mesh.find(std::array{vertices[a], vertices[b]}).index()]);
    return places;
}

Report refine_tets(Scene& scene, const Selection& selection, const Arguments& arguments,
                   Progress& progress) {
    Report report;
    const bool is_curved = arguments.get<bool>("curved");
    std::optional<std::vector<tetra::EdgeEnds>> edges;
    if (!selection.empty() || arguments.has("where"))
        edges = chosen_edges(scene, selection, arguments, progress);
    const Tetrahedra curved = is_curved ? scene.volume : Tetrahedra{};
    if (scene.volume.is_second_order()) {
        scene.volume.edit().edge_nodes.clear();
        report.findings.push_back({"edge_nodes_dropped", "made the elements first order again"});
    }
    tetra::Subdivision fine = tetra::subdivide(*scene.volume.list(), edges, progress);
    if (const std::size_t held =
            is_curved ? tetra::move_new_points(fine, smooth_places(*curved, fine.halved, progress))
                      : 0;
        held > 0)
        report.findings.push_back(
            {"vertices_held_back",
             fmt::format("left {} new vertices on their edges, since moving them onto the smooth "
                         "surface would spoil tetrahedra",
                         held),
             held});
    for (Field& field : scene.volume_fields) {
        field.values = flatten(field, *scene.volume);
        for (const auto& [a, b] : fine.halved)
            field.values.push_back((field.values[a] + field.values[b]) / 2);
    }
    scene.surface = walls_of(fine.list);
    scene.surface_fields.clear();
    scene.volume = Tetrahedra(std::move(fine.list));
    return report;
}

Report run_refine(Scene& scene, const Selection& selection, const Arguments& arguments,
                  Progress& progress) {
    progress.begin("Refining");
    const int times = arguments.integer("times");
    if (scene.volume.empty()) {
        if (arguments.has("where") || arguments.get<bool>("curved") || times > 1)
            throw InputError(
                "--where, --curved and --times are for tetrahedra, and there are none. Mesh the "
                "surface first.");
        return edit_guarded(scene, selection, arguments, false, progress, condition::refine);
    }
    if (times > 1 && !selection.empty())
        throw UsageError(
            "a selection is refined once. Give --where in its place, or leave --times out");
    const double tets = std::ldexp(static_cast<double>(scene.volume.size()),
                                   arguments.has("where") ? 0 : 3 * times);
    require_memory(tetra::bytes_per_tet * tets, fmt::format("a mesh of {:.2g} tetrahedra", tets),
                   "Refine fewer --times, or only a part, with --where.");
    Report report;
    for (int i = 0; i < times; ++i)
        report.append(refine_tets(scene, selection, arguments, progress));
    const analysis::Quality quality = analysis::measure_quality(scene.volume);
    report.figures = {{"tetrahedra", static_cast<double>(quality.elements)},
                      {"min_dihedral", quality.smallest}};
    return report;
}

}  // namespace

Operation refine_operation() {
    return {
        .name = "refine",
        .title = "Refine",
        .help =
            "Split each tetrahedron into eight smaller ones. Without tetrahedra, split each "
            "triangle into four.",
        .example = "cell.obj -o fine.obj",
        .scope = Scope::selection_or_scene,
        .parameters =
            {rule_parameter("where", "Refine only the tetrahedra where this rule holds.", false),
             integer_parameter("times", "Refine the tetrahedra this many times.", 1, 1, 10),
             flag_parameter(
                 "curved",
                 "Put the new wall vertices on the smooth surface, as second order does.")},
        .run = run_refine};
}

}  // namespace tomomesh::operations
