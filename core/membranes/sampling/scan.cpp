#include "tomomesh/membranes/sampling/scan.hpp"

namespace tomomesh::membranes {
namespace {

void add_crossings(const TrianglePoints& face, const Wall& wall, const voxels::Index3& size,
                   std::vector<RowCrossing>& found) {
    // Rows are moved off the lattice, on which vertices often lie, so that none meets an edge.
    const Vec3 perturbation{0, 1.4142e-4, 1.7321e-4};
    const Vec3 normal = area_normal(face);
    if (normal.x == 0) return;
    const Box box = bounds(face);
    const auto first = [](double x) { return std::max(0, static_cast<int>(std::floor(x))); };
    for (int k = first(box.low.z); k < size[2] && k <= box.high.z; ++k) {
        for (int j = first(box.low.y); j < size[1] && j <= box.high.y; ++j) {
            const Vec3 start = voxels::to_point({0, j, k}) + perturbation;
            const auto is_within = [&](std::size_t i) {
                return cross(face[i] - start, face[(i + 1) % 3] - start).x * normal.x > 0;
            };
            if (!is_within(0) || !is_within(1) || !is_within(2)) continue;
            const double x =
                std::clamp(dot(normal, face[0] - start) / normal.x, box.low.x, box.high.x);
            found.push_back({j, k, std::clamp(static_cast<int>(std::ceil(x)), 0, size[0]),
                             normal.x > 0 ? wall.back : wall.front,
                             normal.x > 0 ? wall.front : wall.back});
        }
    }
}

}  // namespace

Box bounds_of(const std::vector<PlacedRun>& runs) {
    Box box;
    for (const auto& [j, k, run] : runs)
        box.add({voxels::to_point({run.begin, j, k}), voxels::to_point({run.end - 1, j, k})});
    return box;
}

std::vector<PlacedRun> runs_between(std::vector<RowCrossing> crossings) {
    std::ranges::sort(crossings, {},
                      [](const RowCrossing& c) { return std::tuple{c.k, c.j, c.voxel}; });
    std::vector<PlacedRun> runs;
    // Counting entries and exits needs no order among the crossings at one voxel.
    std::map<RegionId, int> depths;
    for (std::size_t i = 0; i + 1 < crossings.size(); ++i) {
        const RowCrossing& here = crossings[i];
        const RowCrossing& next = crossings[i + 1];
        if (here.from != outside && --depths[here.from] == 0) depths.erase(here.from);
        if (here.into != outside && ++depths[here.into] == 0) depths.erase(here.into);
        if (next.j != here.j || next.k != here.k) depths.clear();
        const auto entered =
            std::ranges::find_if(depths, [](const auto& row) { return row.second > 0; });
        if (entered != depths.end() && here.voxel < next.voxel)
            runs.push_back({here.j, here.k, {here.voxel, next.voxel, entered->first}});
    }
    return runs;
}

voxels::LabelVolume fill_between(std::vector<RowCrossing> crossings, const voxels::Index3& size) {
    voxels::LabelVolume volume(size);
    for (const auto& [j, k, run] : runs_between(std::move(crossings)))
        voxels::LabelVolume::append(volume.rows()[volume.row_number(j, k)], run);
    return volume;
}

std::pair<double, double> span_within(const Polytope& box, double margin, int j, int k) {
    double begin = -Box::infinity;
    double end = Box::infinity;
    for (const HalfSpace& side : box.sides) {
        const double start = side.excess(voxels::to_point({0, j, k})) - margin;
        if (side.normal.x > 0) end = std::min(end, -start / side.normal.x);
        if (side.normal.x < 0) begin = std::max(begin, -start / side.normal.x);
        if (side.normal.x == 0 && start > 0) return {Box::infinity, -Box::infinity};
    }
    return {begin, end};
}

voxels::LabelVolume scan_convert(const TriangleList& walls, const voxels::Index3& size) {
    const auto cross_triangle = [&](std::size_t t, std::vector<RowCrossing>& found) {
        add_crossings(walls.points_of(t), walls.walls[t], size, found);
    };
    return fill_between(parallel_collect<RowCrossing>(walls.size(), cross_triangle), size);
}

}  // namespace tomomesh::membranes
