#pragma once

#include <nlohmann/json_fwd.hpp>
#include <set>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/analysis/quality.hpp"
#include "tomomesh/base/stage_clock.hpp"
#include "tomomesh/model/scene.hpp"

// What `info` and the reports say. It is gathered once, as JSON; the text is made from that.

namespace tomomesh::runner {

using Json = nlohmann::ordered_json;

/// The keys "unit", "bounds", "sources", "surface", "volume_mesh", "regions" and "markers".
Json summarize(const Scene& scene, bool with_topology);

/// The figures of a mesh, which may be summed over its parts.
struct MeshTotals {
    Box bounds;
    std::size_t wall_vertices = 0;
    double median_edge = 0;
    analysis::Quality triangles;
    std::size_t vertices = 0;
    bool is_second_order = false;
    std::map<RegionId, analysis::Quality> tets;
    std::map<RegionId, analysis::RegionMeasure> regions;
    std::set<RegionId> open_regions;
    std::map<MarkerId, double> marker_areas;
};

/// The same keys, with no sources.
Json summarize(MeshTotals totals, const Legend& legend, const std::string& unit);

Json to_json(const std::vector<Finding>& findings);

/// The keys "findings", "figures" and "volume_changes".
Json to_json(const Report& report);

/// A list of objects with the keys "stage" and "seconds".
Json to_json(const std::vector<StageTime>& stages);

/// With a last line break. Bytes that are not UTF-8 are replaced.
std::string dump(const Json& json);

}  // namespace tomomesh::runner
