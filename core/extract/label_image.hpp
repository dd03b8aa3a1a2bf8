#pragma once

#include "tomomesh/extract/extract.hpp"
#include "tomomesh/membranes/membranes.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::extract {

/// Whether two images have the same grid, to within rounding, since file headers store a grid in
/// single precision.
bool is_same_grid(const Image& a, const Image& b);

/// The labels of one image, or of several images on the same grid, which then count as one. A mask,
/// which has a single label, is named after its file. The first file's labels keep their numbers. A
/// later file's labels keep theirs too, unless one of those numbers is taken; then all of that
/// file's labels are renumbered.
class LabelImage {
public:
    /// Precondition: the source is a label image on the same grid as any earlier source, and
    /// `values` is its survey.
    void add(const Source& source, ImageSurvey values);

    const Source& first() const { return *files_.front().source; }

    /// The number that a file's label has in the combined image. Files count from 0.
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

    /// The voxels that the options keep, with no label yet marked as a membrane. Where files
    /// overlap, the label with fewer voxels gets the overlap, and a finding says so.
    membranes::Segmentation read(const ExtractOptions& options, std::vector<Finding>& findings,
                                 const Progress& progress) const;

private:
    struct File {
        const Source* source;
        ImageSurvey values;
        std::map<RegionId, RegionId> numbers;  // from the file's labels to the combined image's
    };

    /// Rewrites lists of labels in the numbers of the combined image. A list that matches a file's
    /// own labels is applied to each such file separately.
    std::vector<std::string> to_numbers(const std::vector<std::string>& lists) const;
    std::vector<File> files_;
    std::set<RegionId> taken_;
};

}  // namespace tomomesh::extract
