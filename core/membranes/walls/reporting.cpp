#include "tomomesh/membranes/walls/reporting.hpp"

#include <fmt/core.h>

#include "tomomesh/membranes/sampling/scan.hpp"

namespace tomomesh::membranes {
namespace {

// The two errors are calibrated so that the range of a volume holds the truth nine times in ten, on
// the random tomograms of the tests.

/// A seen wall is off by this many voxels, on average.
constexpr double seen_error = 0.05;

/// An inferred wall is off by this share of its distance from the nearest membrane.
constexpr double inferred_error = 0.045;

/// Sums over a region, in voxels.
struct RegionSums {
    double volume = 0;
    Vec3 moment{};
    double area = 0;
    double seen = 0;
    double remoteness = 0;  // the distance from the nearest membrane, over the inferred area
};

void add_volumes(const FilledImage& filled, std::map<RegionId, RegionSums>& sums) {
    filled.volume.for_each_run([&](const voxels::Run& run, int j, int k) {
        const auto [first, last] = span_within(filled.box, 0, j, k);
        const double begin = std::max(first, run.begin - 0.5);
        const double end = std::min(last, run.end - 0.5);
        if (end <= begin) return;
        RegionSums& sum = sums[filled.region(run.label).number];
        sum.volume += end - begin;
        sum.moment += (end - begin) * Vec3{(begin + end) / 2, 1.0 * j, 1.0 * k};
    });
}

Trust trust_of(const RegionSums& sum, bool is_slit, const FilledImage& filled) {
    // The membranes do not show where a slit ends, so its inferred wall is taken to be off by a
    // quarter of its gap.
    const double at_slit_ends = is_slit ? (sum.area - sum.seen) * sum.volume / sum.area / 2 : 0;
    const double error = seen_error * sum.area + inferred_error * sum.remoteness + at_slit_ends;
    // The cap beyond a flat end is up to twice as high as the end's points are far from its rim.
    const double cut_off = filled.ends == Ends::flat ? 2 * sum.remoteness : 0;
    return {sum.seen / sum.area, filled.grid.voxel_volume() * sum.volume,
            std::min(1.0, error / sum.volume), (error + cut_off) / sum.volume,
            filled.grid.position(sum.moment / sum.volume)};
}

}  // namespace

void report_compartments(const MarkedWalls& walls, const FilledImage& filled, const MidSurface& mid,
                         Closing& closing) {
    std::map<RegionId, RegionSums> regions;
    std::map<MarkerId, RegionSums> sheets;  // by their marker in the result, which is their label
    add_volumes(filled, regions);
    int inferred = 0;
    for (std::size_t t = 0; t < walls.list.size(); ++t) {
        const TrianglePoints points = walls.list.points_of(t);
        const Vec3 centre = centroid(points);
        const Wall& wall = walls.list.walls[t];
        const Provenance::Kind kind = walls.provenance(wall).kind;
        if (!filled.box.contains(centre) || (!filled.box.sides.empty() && wall.marker < unmarked))
            continue;
        if (wall.front == wall.back) {
            RegionSums& sheet = sheets[walls.provenance(wall).membrane];
            sheet.area += area(points);
            sheet.moment += area(points) * centre;
            continue;
        }
        double away = 0;
        if (kind > Provenance::seen && inferred++ % triangles_per_probe == 0)
            away =
                triangles_per_probe *
                distance(centre, mid.samples[*mid.index.nearest(centre, Box::infinity)].position);
        for (const RegionId id : {wall.front, wall.back}) {
            RegionSums& sum = regions[id];
            sum.area += area(points);
            sum.seen += kind == Provenance::seen ? area(points) : 0;
            sum.remoteness += away * area(points);
        }
    }
    std::set<RegionId> slits;
    for (const NumberedRegion& region : filled.regions) {
        if (region.is_slit) slits.insert(region.number);
    }
    voxels::Extraction& result = closing.walls;
    for (const auto& [id, sum] : regions) {
        if (id == outside || sum.volume == 0 || sum.seen + sum.remoteness == 0) continue;
        closing.trust[id] = trust_of(sum, slits.contains(id), filled);
    }
    for (const auto& [id, sum] : sheets) {
        result.findings.push_back(
            {"sheet_kept",
             fmt::format("an area of {:.3g} of {} bounds nothing, and stays as a sheet",
                         sum.area * squared_norm(filled.grid.steps[0]), result.markers[id].name),
             1, filled.grid.position(sum.moment / sum.area)});
    }
}

void report_unused(const MarkedWalls& walls, const FilledImage& filled,
                   const Segmentation& segmentation, const MidSurface& mid,
                   voxels::Extraction& result) {
    std::vector<Vec3> on_walls;
    for (std::size_t t = 0; t < walls.list.size(); ++t) {
        if (walls.provenance(walls.list.walls[t]).kind == Provenance::seen)
            on_walls.push_back(walls.list.points_of(t)[0]);
    }
    const PointIndex index(std::move(on_walls));
    struct Piece {
        double unused = 0;
        std::vector<const MidSample*> sites;  // the unused ones
    };
    std::map<std::uint32_t, Piece> pieces;
    for (const MidSample& site : mid.sites) {
        if (site.area == 0 || site.is_drawn || !filled.box.contains(site.position)) continue;
        Piece& piece = pieces[std::min(site.front, site.back)];
        if (index.nearest(site.position, 2 * smoothing_reach)) continue;
        piece.unused += site.area;
        piece.sites.push_back(&site);
    }
    std::multimap<double, Finding, std::greater<>> by_area;
    const auto leave_out = [&](double area, const std::string& what, RegionId label,
                               const Vec3& at) {
        by_area.emplace(
            area, Finding{"membrane_left_out",
                          fmt::format("left out {} of {}, which bounds nothing. A point --inside "
                                      "closes a sheet, and a --box keeps it as it is",
                                      what, segmentation.labels.at(label).name),
                          1, filled.grid.position(at)});
    };
    for (const auto& [side, piece] : pieces) {
        if (piece.sites.empty()) continue;
        const MidSample& middle = *piece.sites[piece.sites.size() / 2];
        leave_out(
            piece.unused,
            fmt::format("an area of {:.3g}", piece.unused * squared_norm(filled.grid.steps[0])),
            middle.label, middle.position);
    }
    for (const auto& [position, label] : mid.lumps) leave_out(0, "a lump", label, position);
    for (const auto& [area, finding] : by_area) result.findings.push_back(finding);
}

}  // namespace tomomesh::membranes
