#pragma once

#include <vector>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/field.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::analysis {

enum class CurvatureMethod {
    /// Cotangents and angle deficits over mixed areas (Meyer, Desbrun, Schroeder and Barr 2003).
    mdsb,
    /// A polynomial fitted to the nearest rings (Cazals and Pouget 2005).
    jets,
};

/// Each field's name and power of length. The last two are of Koenderink and van Doorn 1992.
inline constexpr std::array<std::pair<const char*, int>, 6> curvature_measures{
    {{"mean_curvature", -1},
     {"gaussian_curvature", -2},
     {"max_curvature", -1},
     {"min_curvature", -1},
     {"shape_index", 0},
     {"curvedness", -1}}};

/// The fields of `curvature_measures`. A ball whose normals point out has positive
/// ones. On a rim or a junction, where there is no curvature, a vertex gets the mean
/// of its other neighbours.
std::vector<Field> curvature_fields(const Surface& surface, CurvatureMethod method);

/// The same at a scale: from the curvature tensor (Cohen-Steiner and Morvan 2003), averaged over
/// the wall within `radius` of each vertex but not across junctions, nor across the vertices
/// flagged in `borders`. Finer wrinkles, such as voxel steps, cancel.
/// @throws Cancelled.
std::vector<Field> curvature_fields(const Surface& surface, double radius,
                                    const std::vector<char>& borders, const Progress& progress);

}  // namespace tomomesh::analysis
