#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"

// Edge lengths at the vertices of a volume mesh, by their indices.

namespace tomomesh::measure {

/// The mean of the edges at each vertex.
std::vector<double> present_sizes(const VolumeMesh& mesh);

/// About how many tetrahedra a mesh with these sizes has.
double count_for_sizes(const VolumeMesh& mesh, const std::vector<double>& sizes);

/// The Frobenius norm of a field's Hessian at each vertex. The Hessian is recovered by averaging
/// gradients twice (Zienkiewicz and Zhu 1987).
std::vector<double> hessian_norms(const VolumeMesh& mesh, const std::vector<double>& values,
                                  const Progress& progress);

/// The sizes at which linear elements interpolate a field with an error of about `error`
/// everywhere. `norms` are the field's `hessian_norms`.
std::vector<double> sizes_for_error(const VolumeMesh& mesh, const std::vector<double>& norms,
                                    double error);

/// The sizes that minimize the root mean square interpolation error for about `count` tetrahedra
/// (Loseille and Alauzet 2011).
std::vector<double> sizes_for_count(const VolumeMesh& mesh, const std::vector<double>& norms,
                                    double count);

}  // namespace tomomesh::measure
