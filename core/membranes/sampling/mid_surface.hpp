#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/geometry/search/point_index.hpp"
#include "tomomesh/membranes/memo.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::membranes {

/// Directions within 35 degrees of each other are parallel, as the two faces of a membrane are.
inline constexpr double parallel_cosine = 0.82;

/// Segmented membranes are up to six voxels thick; this leaves room for blurred ones.
inline constexpr double thickest_sheet = 8;

/// Sites this many voxels apart follow any bend that the voxels show.
inline constexpr double site_spacing = 2;

/// A wall made of voxels lies within this many voxels of the samples that it follows. Discs of this
/// radius round the samples also cover their membrane.
inline constexpr double sample_reach = 1.5;

/// Smoothing a wall of voxels draws on what lies within this many voxels: the discs on either side.
inline constexpr double smoothing_reach = 2 * sample_reach;

/// In square voxels, about six sites. A smaller piece of membrane tells no direction in which it
/// goes on, and a smaller hole is a pinhole, which counts as seen.
inline constexpr double speck_area = 24;

/// A point of a membrane's mid-surface.
struct MidSample {
    Vec3 position{};
    Vec3 normal{};            // towards the front
    Vec3 outward{};           // on a free rim, away from the membrane; otherwise zero
    std::uint32_t front = 0;  // the membrane's two sides here
    std::uint32_t back = 0;
    RegionId label = outside;
    bool is_drawn = false;    // by the user's pen
    bool is_pressed = false;  // part of the wall between two bodies that are pressed together
    double area = 0;          // of membrane that the point stands for; 0 on a rim

    bool is_rim() const { return outward != Vec3{}; }
};

/// Membranes as points on their mid-surface. A side is the part of one face of a membrane that can
/// be reached without passing round a free rim, so the whole side looks into one space.
struct MidSurface {
    std::vector<MidSample> samples{};  // about a voxel apart, from each face
    PointIndex index{};                // of the samples
    std::vector<MidSample> sites{};    // the samples, thinned to `site_spacing` and averaged
    std::vector<Key> sides{};          // each side's hash
    double thickness = 0;
    std::size_t pieces = 0;                          // the number of connected pieces
    std::vector<std::pair<Vec3, RegionId>> lumps{};  // one voxel of each piece that is no sheet
};

template <class Point>
std::vector<Vec3> positions_of(const std::vector<Point>& points) {
    std::vector<Vec3> positions;
    positions.reserve(points.size());
    for (const Point& point : points) positions.push_back(point.position);
    return positions;
}

/// Samples each connected piece of the membranes by `sample_piece`, and gathers the results.
MidSurface find_mid_surface(const voxels::LabelVolume& membranes, double thickness, Memo& memo,
                            const Progress& progress);

}  // namespace tomomesh::membranes
