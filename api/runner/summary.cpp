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

Json surface_json(const MeshTotals& totals) {
    const analysis::Quality& quality = totals.triangles;
    if (quality.elements == 0) return {};
    return {{"vertices", totals.wall_vertices},
            {"triangles", quality.elements},
            {"median_edge", totals.median_edge},
            {"min_angle", quality.smallest},
            {"max_angle", quality.largest},
            {"under_30_degrees", quality.poor},
            {"worst_position", to_json(quality.worst_position)}};
}

Json volume_json(const MeshTotals& totals) {
    const analysis::Quality quality = analysis::overall(totals.tets);
    if (quality.elements == 0) return {};
    return {{"vertices", totals.vertices},
            {"tetrahedra", quality.elements},
            {"order", totals.is_second_order ? 2 : 1},
            {"min_dihedral", quality.smallest},
            {"max_dihedral", quality.largest},
            {"under_18_degrees", quality.poor},
            {"worst_position", to_json(quality.worst_position)}};
}

Json regions_json(MeshTotals& totals, const Legend& legend) {
    Json rows = Json::array();
    for (const auto& [id, region] : legend.regions) {
        const analysis::Quality& quality = totals.tets[id];
        const bool is_closed = totals.regions.contains(id) && !totals.open_regions.contains(id);
        const analysis::RegionMeasure& measure = totals.regions[id];
        rows.push_back({{"number", id},
                        {"name", legend.region_name(id)},
                        {"hole", region.hole},
                        {"volume", is_closed ? Json(std::abs(measure.volume)) : Json()},
                        {"area", measure.area},
                        {"triangles", measure.triangles},
                        {"tetrahedra", quality.elements},
                        {"min_dihedral", quality.elements > 0 ? Json(quality.smallest) : Json()},
                        {"max_dihedral", quality.elements > 0 ? Json(quality.largest) : Json()}});
    }
    return rows;
}

Json markers_json(const MeshTotals& totals, const Legend& legend) {
    Json rows = Json::array();
    for (const auto& [id, area] : totals.marker_areas) {
        const auto marker = legend.markers.find(id);
        rows.push_back({{"number", id},
                        {"name", legend.marker_name(id)},
                        {"area", area},
                        {"groups", marker == legend.markers.end() ? std::vector<std::string>{}
                                                                  : marker->second.groups}});
    }
    return rows;
}

MeshTotals totals_of(const Scene& scene) {
    MeshTotals totals{scene.surface.bounds(),
                      scene.surface.size<1>(),
                      analysis::median_edge_length(scene.surface),
                      analysis::measure_quality(scene.surface),
                      scene.volume.vertex_count(),
                      scene.volume.is_second_order(),
                      analysis::quality_by_region(*scene.volume.list()),
                      analysis::measure_regions(scene),
                      {},
                      analysis::measure_markers(scene)};
    const auto closed = edit::closed_volumes(scene.surface);
    for (const auto& row : totals.regions) {
        if (!closed.contains(row.first)) totals.open_regions.insert(row.first);
    }
    return totals;
}

}  // namespace

Json summarize(MeshTotals totals, const Legend& legend, const std::string& unit) {
    Json summary{{"unit", unit},
                 {"bounds", to_json(totals.bounds)},
                 {"sources", Json::array()},
                 {"surface", surface_json(totals)},
                 {"volume_mesh", volume_json(totals)}};
    summary["regions"] = regions_json(totals, legend);
    summary["markers"] = markers_json(totals, legend);
    return summary;
}

Json summarize(const Scene& scene, bool with_topology) {
    Json summary = summarize(totals_of(scene), scene.legend, scene.unit);
    if (!scene.extracted) {
        for (const auto& source : scene.sources)
            summary["sources"].push_back(to_json(facts_of(*source)));
    }
    if (!with_topology) return summary;
    auto betti = analysis::betti_by_region(scene.surface);
    for (Json& row : summary["regions"]) row["betti"] = betti[row["number"].get<RegionId>()];
    return summary;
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
