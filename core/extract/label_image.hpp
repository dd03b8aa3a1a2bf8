#pragma once

#include "tomomesh/extract/extract.hpp"
#include "tomomesh/membranes/membranes.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::extract {

/// To within rounding: headers store a grid in single precision.
bool is_same_grid(const Image& a, const Image& b);

/// The labels of one image, or of several on one grid, which then count as one image. A mask, which
/// has a single label, is named after its file. The first file's labels keep their numbers, as do a
/// later one's unless any is taken.
class LabelImage {
public:
    /// Precondition: the source is an image of these labels, on the grid of any earlier one.
    void add(const Source& source, ImageSurvey values);

    const Source& first() const { return *files_.front().source; }

    /// The number in the whole of a file's own label. Files count from 0.
    RegionId number_of(std::size_t file, RegionId label) const {
        return files_[file].numbers.at(label);
    }

    /// The names of the files, for messages.
    std::string name() const;

    std::map<RegionId, Material> labels() const;
    std::map<RegionId, std::string> names() const;

    /// The labels that some lists name. An item may also be the name of a file.
    /// @throws InputError if an item matches nothing.
    std::set<RegionId> find(const std::vector<std::string>& lists) const;

    /// The voxels that the options keep, none of them yet a membrane. Where files overlap, the
    /// smaller label has the voxel, and a finding says so.
    membranes::Segmentation read(const ExtractOptions& options, std::vector<Finding>& findings,
                                 const Progress& progress) const;

private:
    struct File {
        const Source* source;
        ImageSurvey values;
        std::map<RegionId, RegionId> numbers;  // from its own labels to those of the whole
    };

    /// Rewrites lists in the numbers of the whole. One that fits the files' own labels applies to
    /// each file by itself.
    std::vector<std::string> to_numbers(const std::vector<std::string>& lists) const;
    std::vector<File> files_;
    std::set<RegionId> taken_;
};

}  // namespace tomomesh::extract
