#include "tomomesh/runner/summary.hpp"

#include <nlohmann/json.hpp>

#include "tomomesh/analysis/curved_walls.hpp"
#include "tomomesh/analysis/quality.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::runner {
namespace {

Json to_json(const Vec3& p) {
    return {p.x, p.y, p.z};
}

Json to_json(const Box& box) {
    return box.empty() ? Json() : Json{{"min", to_json(box.low)}, {"max", to_json(box.high)}};
}

Json to_json(const SourceFacts& facts) {
    Json json{{"name", facts.name}, {"kind", facts.kind}, {"bounds", to_json(facts.bounds)}};
    if (facts.kind == "molecule") {
        json.update({{"atoms", facts.atoms}, {"hetero_atoms", facts.hetero_atoms}});
        return json;
    }
    if (facts.kind == "neuron") {
        json["segments"] = facts.segments;
        return json;
    }
    json["voxel_size"] = to_json(facts.voxel_size);
    for (const ObjectFacts& object : facts.objects) {
        json["objects"].push_back({{"name", object.name},
                                   {"kind", object.kind},
                                   {"contours", object.contours},
                                   {"points", object.points},
                                   {"triangles", object.triangles}});
    }
    if (facts.kind == "contours") return json;
    json.update({{"size", facts.size},
                 {"origin", to_json(facts.origin)},
                 {"voxel_type", facts.voxel_type},
                 {"min", facts.values.min},
                 {"max", facts.values.max},
                 {"mean", facts.values.mean}});
    if (facts.kind == "density") json["suggested_level"] = facts.values.suggested_level;
    for (const LabelSize& label : facts.values.labels) {
        json["labels"].push_back({{"label", label.label},
                                  {"name", label.name},
                                  {"voxels", label.voxels},
                                  {"volume", label.volume}});
    }
    return json;
}

Json surface_json(const Surface& surface) {
    const analysis::Quality quality = analysis::measure_quality(surface);
    return {{"vertices", surface.size<1>()},
            {"triangles", quality.elements},
            {"median_edge", analysis::median_edge_length(surface)},
            {"min_angle", quality.smallest},
            {"max_angle", quality.largest},
            {"under_30_degrees", quality.poor},
            {"worst_position", to_json(quality.worst_position)}};
}

Json volume_json(const VolumeMesh& volume, const analysis::Quality& quality) {
    return {{"vertices", volume.size<1>()},
            {"tetrahedra", quality.elements},
            {"order", volume.edge_nodes.empty() ? 1 : 2},
            {"min_dihedral", quality.smallest},
            {"max_dihedral", quality.largest},
            {"under_18_degrees", quality.poor},
            {"worst_position", to_json(quality.worst_position)}};
}

Json regions_json(const Scene& scene, std::map<RegionId, analysis::Quality> qualities,
                  bool with_topology) {
    const auto volumes = edit::closed_volumes(scene.surface);
    auto measures = analysis::measure_regions(scene);
    auto betti = with_topology ? analysis::betti_by_region(scene.surface)
                               : decltype(analysis::betti_by_region(scene.surface)){};
    Json rows = Json::array();
    for (const auto& [id, region] : scene.legend.regions) {
        const analysis::Quality& quality = qualities[id];
        Json row{{"number", id},
                 {"name", scene.legend.region_name(id)},
                 {"hole", region.hole},
                 {"volume", volumes.contains(id) ? Json(std::abs(measures[id].volume)) : Json()},
                 {"area", measures[id].area},
                 {"triangles", measures[id].triangles},
                 {"tetrahedra", quality.elements},
                 {"min_dihedral", quality.elements > 0 ? Json(quality.smallest) : Json()},
                 {"max_dihedral", quality.elements > 0 ? Json(quality.largest) : Json()}};
        if (with_topology) row["betti"] = betti[id];
        rows.push_back(row);
    }
    return rows;
}

Json markers_json(const Scene& scene) {
    Json rows = Json::array();
    for (const auto& [id, area] : analysis::measure_markers(scene)) {
        const auto marker = scene.legend.markers.find(id);
        rows.push_back({{"number", id},
                        {"name", scene.legend.marker_name(id)},
                        {"area", area},
                        {"groups", marker == scene.legend.markers.end() ? std::vector<std::string>{}
                                                                        : marker->second.groups}});
    }
    return rows;
}

}  // namespace

Json summarize(const Scene& scene, bool with_topology) {
    Json sources = Json::array();
    if (!scene.extracted) {
        for (const auto& source : scene.sources) sources.push_back(to_json(facts_of(*source)));
    }
    const auto qualities = analysis::quality_by_region(scene.volume);
    return {
        {"unit", scene.unit},
        {"bounds", to_json(scene.surface.bounds())},
        {"sources", sources},
        {"surface", scene.surface.empty() ? Json() : surface_json(scene.surface)},
        {"volume_mesh",
         scene.volume.empty() ? Json() : volume_json(scene.volume, analysis::overall(qualities))},
        {"regions", regions_json(scene, qualities, with_topology)},
        {"markers", markers_json(scene)}};
}

Json to_json(const std::vector<Finding>& findings) {
    Json rows = Json::array();
    for (const Finding& finding : findings) {
        rows.push_back({{"kind", finding.kind},
                        {"message", finding.message},
                        {"count", finding.count},
                        {"position", finding.position ? to_json(*finding.position) : Json()},
                        {"distance", finding.distance}});
    }
    return rows;
}

Json to_json(const Report& report) {
    Json json{{"findings", to_json(report.findings)},
              {"figures", Json::object()},
              {"volume_changes", Json::array()}};
    for (const Figure& figure : report.figures) json["figures"][figure.key] = figure.value;
    for (const VolumeChange& change : report.volumes) {
        json["volume_changes"].push_back(
            {{"region", change.region}, {"before", change.before}, {"after", change.after}});
    }
    return json;
}

Json to_json(const std::vector<StageTime>& stages) {
    Json rows = Json::array();
    for (const auto& [stage, seconds] : stages)
        rows.push_back({{"stage", stage}, {"seconds", seconds}});
    return rows;
}

std::string dump(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace tomomesh::runner
