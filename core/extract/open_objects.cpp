#include "tomomesh/extract/open_objects.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/membranes/sampling/voxelise.hpp"

namespace tomomesh::extract {
namespace {

/// Takes the membranes' triangles out of the objects, each with its membrane as its `back`.
TriangleList take_membranes(TriangleList& objects, const std::set<RegionId>& membranes) {
    TriangleList taken{objects.points, {}, {}};
    std::vector<char> kept;
    for (std::size_t i = 0; i < objects.size(); ++i) {
        Wall& wall = objects.walls[i];
        RegionId membrane = outside;
        for (RegionId* side : {&wall.front, &wall.back}) {
            if (membranes.contains(*side)) membrane = std::exchange(*side, outside);
        }
        if (membrane != outside) taken.add(objects.triangles[i], {outside, membrane});
        kept.push_back(wall.front != outside || wall.back != outside ? 1 : 0);
    }
    objects.keep(kept);
    return taken;
}

void add_others(voxels::Extraction& objects, const std::set<RegionId>& membranes,
                voxels::Extraction& walls) {
    Legend legend{{}, std::move(walls.markers)};
    std::map<MarkerId, MarkerId> markers{{unmarked, unmarked}};
    for (Wall& wall : objects.triangles.walls) {
        if (!markers.contains(wall.marker))
            markers[wall.marker] = legend.add(objects.markers[wall.marker]);
        wall.marker = markers[wall.marker];
    }
    walls.markers = std::move(legend.markers);
    std::erase_if(objects.regions, [&](const auto& row) { return membranes.contains(row.first); });
    walls.regions.merge(objects.regions);
    walls.sound = objects.triangles.size() == 0;
    walls.triangles.append(objects.triangles);
}

}  // namespace

membranes::Closing close_membrane_objects(voxels::Extraction objects,
                                          const std::set<RegionId>& membranes,
                                          const ExtractOptions& options, Progress& progress) {
    const TriangleList sheets = take_membranes(objects.triangles, membranes);
    const double voxel = options.resolution.value_or(membranes::choose_voxel_size(sheets));
    if (sheets.size() == 0 || !(voxel > 0))
        throw InputError(
            "the objects named by --membranes have no surface; `tomomesh info` lists the others");
    membranes::Segmentation segmentation = membranes::voxelise(sheets, voxel, progress);
    for (const auto& [id, region] : objects.regions) {
        segmentation.labels[id] = {region.name.empty() ? fmt::format("object_{}", id) : region.name,
                                   region.colour};
    }
    membranes::Closing closing =
        membranes::close_membranes(segmentation, options.closing, {}, progress);
    objects.findings.push_back(
        {"membranes_sampled",
         fmt::format("the membranes were sampled at a resolution of {:.4g}; those that lie within "
                     "four times that of each other may share a wall",
                     voxel)});
    closing.walls.findings.insert(closing.walls.findings.begin(), objects.findings.begin(),
                                  objects.findings.end());
    add_others(objects, membranes, closing.walls);
    return closing;
}

}  // namespace tomomesh::extract
