#pragma once

#include "tomomesh/io/solvers.hpp"
#include "tomomesh/runner/large/windows.hpp"
#include "tomomesh/runner/project.hpp"
#include "tomomesh/runner/summary.hpp"

namespace tomomesh::runner {

/// `mesh` on one label image, from file to file.
struct LargeJob {
    std::filesystem::path input;
    std::filesystem::path output;
    operations::Step step;  // with complete arguments
    std::string input_unit;
    io::Target target;
};

/// Why the job cannot be done in blocks, as a clause; empty if it can.
std::string obstacle_to_blocks(const LargeJob& job);

/// The folder beside an output that holds the blocks until the output is written.
std::filesystem::path blocks_folder(std::filesystem::path output);

/// Meshes an image that does not fit in memory, or whose mesh does not. It goes on from what an
/// earlier run of the same job has finished, and gives the same result however the work was shared.
/// Precondition: there is no obstacle.
class LargeMesher {
public:
    /// `key` stands for all that decides the result, apart from the input's content.
    /// @throws as `open_project`; InputError if a length has a unit and the image has none.
    LargeMesher(LargeJob job, std::string key, Progress& progress);

    /// The input, and the files that are read with it.
    const std::vector<std::filesystem::path>& files() const { return sample_.files; }

    /// Whether the folder has a plan for this job, made from an input with this checksum if one is
    /// given.
    bool resume(const std::optional<std::string>& checksum);

    /// Prepares the labels and chooses the tiles, in place of any work that the folder holds.
    /// @throws as `prepare_labels`; TooLarge if memory or disk do not suffice.
    void plan(const std::string& checksum, Progress& progress);

    /// Precondition for both: it has resumed or planned. See `WindowMesher`.
    void run_share(int round, std::size_t share, std::size_t shares, Progress& progress) const;

    struct Result {
        Report report;
        std::string loading;
        std::vector<std::filesystem::path> written;
        MeshTotals totals;
        Scene scene;  // with the legend and the unit, but no mesh
    };

    /// Does the rounds that are left, writes the output and removes the folder.
    Result finish(Progress& progress) const;

private:
    Legend legend() const;
    WindowMesher mesher(const Legend& legend, const Progress& progress) const;

    LargeJob job_;
    std::string key_;
    WorkFolder folder_;
    Project sample_;  // the image's first voxel
    operations::Arguments arguments_;
    extract::ExtractOptions options_;
    std::string unit_;  // after any --scale
    LargeLabels labels_;
    Tiling tiling_;
};

}  // namespace tomomesh::runner
