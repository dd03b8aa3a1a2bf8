#pragma once

#include "tomomesh/runner/large/work_folder.hpp"
#include "tomomesh/voxels/body_net.hpp"

namespace tomomesh::runner {

/// A label image on disk, as cubic bricks of runs. Different bricks may be written at the same
/// time.
class LabelStore {
public:
    /// In voxels: a brick of dense tissue is then a few megabytes.
    static constexpr int brick_side = 128;

    LabelStore(const WorkFolder& folder, std::string name, const voxels::Index3& size)
        : folder_(folder), name_(std::move(name)), whole_{{}, size} {}

    const voxels::VoxelBox& whole() const { return whole_; }

    /// The bricks of the image that the box touches.
    std::vector<voxels::VoxelBox> bricks(const voxels::VoxelBox& box) const;

    /// Precondition: the box lies within the image, and its bricks have been written.
    voxels::LabelVolume read(const voxels::VoxelBox& box) const;
    void write(const voxels::VoxelBox& brick, const voxels::LabelVolume& volume) const;

    /// Takes the changed voxels over from a part that was read, and remembers what they were.
    void change(const voxels::VoxelBox& box, const voxels::WidenedLabels& part) const;

    /// The part, with all the changes in it.
    voxels::WidenedLabels read_with_changes(const voxels::VoxelBox& box) const;

    void discard() const;

private:
    std::string file_of(const voxels::VoxelBox& brick, const char* kind = "runs") const;
    std::vector<voxels::Relabelled> changes_in(const voxels::VoxelBox& brick) const;

    const WorkFolder& folder_;
    std::string name_;
    voxels::VoxelBox whole_;
};

}  // namespace tomomesh::runner
