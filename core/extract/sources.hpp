#pragma once

#include "tomomesh/extract/label_image.hpp"
#include "tomomesh/geometry/size_field.hpp"

namespace tomomesh::extract {

/// The grid of the part of an image that the options keep, at their voxel size.
Grid grid_to_extract(const Image& image, const ExtractOptions& options);

/// Adds a finding if neither the file nor the options give the voxel size.
void note_voxel_size(const Image& image, const ExtractOptions& options,
                     std::vector<Finding>& findings);

/// How closely the surface that is yet to be extracted will be known at each place. The field is
/// empty unless that precision varies from place to place, as it does along a neuron.
SizeField extracted_detail(const Scene& scene, const ExtractOptions& options);

/// What is extracted in one go: the label images on one grid, or any other source.
struct SourceGroup {
    std::variant<const Source*, LabelImage> content;
    // Keeps the sources alive. Some are copies whose labels were converted to whole numbers.
    std::vector<std::shared_ptr<const Source>> held{};

    const Source& source() const;  // the first of the group
    std::string name() const;
    bool is_labels() const { return std::holds_alternative<LabelImage>(content); }

    /// Whether every item of the lists is one of its labels or objects.
    bool has(const std::vector<std::string>& lists) const;
};

/// Sorts the sources into groups. A density image given with a label image is taken to be its
/// tomogram, and is left out with a finding.
std::vector<SourceGroup> group_sources(const std::vector<std::shared_ptr<const Source>>& sources,
                                       const ExtractOptions& options,
                                       std::vector<Finding>& findings);

/// The surface of one group, with named regions. It is never empty.
/// @throws InputError, naming the group.
membranes::Closing extract_group(const SourceGroup& group, const ExtractOptions& options,
                                 Progress& progress);

}  // namespace tomomesh::extract
