#pragma once

#include "tomomesh/operations/remesh_and_fill.hpp"
#include "tomomesh/runner/large/large_labels.hpp"
#include "tomomesh/runner/large/tiles.hpp"

namespace tomomesh::runner {

/// The stages of `mesh`, window by window. The first cycle of rounds extracts and coarsens the
/// walls, the second remeshes the walls, and the third fills and improves. The third cycle is
/// repeated while any space is open.
class WindowMesher {
public:
    static constexpr int planned_rounds = 3 * Tiling::rounds_in_cycle;

    WindowMesher(const WorkFolder& folder, const LargeLabels& labels, const Tiling& tiling,
                 const Legend& legend, operations::FillPlan plan, int smoothing);

    /// Does every `shares`-th window of a round, from number `share` on, unless it is done already.
    /// @throws InputError if the round before is not finished; as `fill_and_improve`.
    void run_share(int round, std::size_t share, std::size_t shares, Progress& progress) const;

    /// Does all that is left, adds what was found, and returns the number of rounds.
    /// @throws as `run_share`; InternalError if some space cannot be filled.
    int run_all(std::vector<Finding>& findings, Progress& progress) const;

private:
    blocks::FlatMesh extract(const voxels::VoxelBox& window, Progress& progress) const;
    void run_window(int round, std::size_t number, const voxels::VoxelBox& window,
                    Progress& progress) const;

    const WorkFolder& folder_;
    const LargeLabels& labels_;
    const Tiling& tiling_;
    const Legend& legend_;
    TileStore tiles_;
    operations::FillPlan plan_;
    edit::WholeRegions wholes_;
    int smoothing_;
};

/// The volumes of the labels, and about their areas.
edit::WholeRegions measure_labels(const LargeLabels& labels);

}  // namespace tomomesh::runner
