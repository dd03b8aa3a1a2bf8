#pragma once

#include "tomomesh/model/sources/contours.hpp"
#include "tomomesh/voxels/labels.hpp"

namespace tomomesh::contours {

struct ContourOptions {
    bool from_contours = false;  // rebuild objects that have closed contours and a stored mesh
    double resolution = 0;       // the voxel size for closed contours; 0 to choose one
    voxels::LabelOptions labels{};
};

/// Makes region N from object N, counted from 1. An object's stored mesh is used if it has one.
/// Otherwise closed contours become a solid, open contours become sheets, and scattered points that
/// have a size become spheres. The findings say what could not be used. The result is `sound` only
/// if it holds nothing but solids from closed contours.
voxels::Extraction extract_contours(const ContourModel& model, const ContourOptions& options,
                                    Progress& progress);

}  // namespace tomomesh::contours
