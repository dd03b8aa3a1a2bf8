#include "tomomesh/voxels/net/fairing.hpp"

#include "tomomesh/voxels/net/bending.hpp"
#include "tomomesh/voxels/net/cell_constraints.hpp"
#include "tomomesh/voxels/net/junctions.hpp"
#include "tomomesh/voxels/net/volume_keeper.hpp"

namespace tomomesh::voxels {
namespace {

void minimize_bending(Net& net, const Junctions& junctions, VolumeKeeper& keeper, int passes,
                      Progress& progress) {
    // Junctions are opened, and volumes corrected, only once in this many passes. In between,
    // wedges close little and little volume is lost, and measuring is slow.
    constexpr int opening_period = 4;
    constexpr int correction_period = 8;
    for (NetVertex& vertex : net.vertices) vertex.unconstrained = true;
    BendingDescent bending(net);
    for (int left = passes - 1; left >= 0; --left) {
        progress.update(1 - (left + 1.0) / passes);
        bending.descend(net);
        if (left % opening_period != 0) continue;
        bending.store(net);
        if (left % correction_period == 0) {
            keeper.measure(net);
            keeper.push(net);
        }
        junctions.open(net);
        confine(net);
        if (left > 0) bending.load(net);
    }
}

/// Tolerances, as shares of a label's volume. `close_volume` is far below what a segmentation can
/// resolve. An error under `tolerable_volume` is not worth moving the walls and testing them for
/// crossings once more.
constexpr double close_volume = 1e-3;
constexpr double tolerable_volume = 4e-3;

/// Calls `step(round)` until the volumes are within the tolerance, or stop improving.
template <class Step>
void correct_volumes(Net& net, VolumeKeeper& keeper, double tolerance, Progress& progress,
                     const Step& step) {
    constexpr int most_rounds = 24;
    // Scattered specks may never reach their volume, so the loop ends when a round removes less
    // than this share of the remaining error.
    constexpr double least_gain = 0.05;
    double before = Box::infinity;
    for (int round = 0; round < most_rounds; ++round) {
        progress.check();
        const double excess = keeper.measure(net, tolerance);
        if (excess == 0 || excess > (1 - least_gain) * before) return;
        before = excess;
        step(round);
        confine(net);
    }
}

}  // namespace

void fair_roughly(Net& net, std::vector<double> volumes, int passes, Progress& progress) {
    VolumeKeeper keeper(net, std::move(volumes));
    minimize_bending(net, Junctions(net), keeper, passes, progress);
}

std::vector<double> fair(Net& net, const Grid& grid, std::vector<double> volumes,
                         const std::vector<Relabelled>& changes, int passes, Progress& progress) {
    VolumeKeeper keeper(net, std::move(volumes));
    if (passes > 0) {
        const Junctions junctions(net);
        minimize_bending(net, junctions, keeper, passes, progress);
        constrain_smooth_parts(net, changes);
        choose_splits(net, grid);
        correct_volumes(net, keeper, close_volume, progress, [&](int round) {
            // A body of a few voxels may be unable to have both its volume and open junctions. The
            // volume matters more, so junctions are opened only in the first rounds.
            constexpr int opening_rounds = 3;
            keeper.push(net);
            if (round < opening_rounds) junctions.open(net);
        });
        CrossingChecker checker;
        checker.constrain_defects(net, grid, progress);
        correct_volumes(net, keeper, tolerable_volume, progress,
                        [&](int) { keeper.push(net, tolerable_volume); });
        checker.constrain_defects(net, grid, progress);
    } else {
        choose_splits(net, grid);
    }
    keeper.measure(net);
    return keeper.volumes();
}

}  // namespace tomomesh::voxels
