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

/// Each field's name and power of length. Shape index and curvedness follow Koenderink and van
/// Doorn 1992.
inline constexpr std::array<std::pair<const char*, int>, 6> curvature_measures{
    {{"mean_curvature", -1},
     {"gaussian_curvature", -2},
     {"max_curvature", -1},
     {"min_curvature", -1},
     {"shape_index", 0},
     {"curvedness", -1}}};

/// Computes the fields listed in `curvature_measures`. A ball whose normals point out has positive
/// curvatures. Curvature is undefined on a rim or a junction, so a vertex there gets the mean of
/// those neighbours at which it is defined.
std::vector<Field> curvature_fields(const Surface& surface, CurvatureMethod method);

/// Computes the same fields at a given scale, from the curvature tensor (Cohen-Steiner and Morvan
/// 2003). The tensor is averaged over the wall within `radius` of each vertex, but not across
/// junctions or the vertices flagged in `borders`. Finer wrinkles, such as voxel steps, cancel.
/// @throws Cancelled.
std::vector<Field> curvature_fields(const Surface& surface, double radius,
                                    const std::vector<char>& borders, const Progress& progress);

}  // namespace tomomesh::analysis
