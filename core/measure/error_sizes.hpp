#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"

// Edge lengths at the vertices of a volume mesh, by their indices.

namespace tomomesh::measure {

/// The mean of the edges at each vertex.
std::vector<double> present_sizes(const VolumeMesh& mesh);

/// About how many tetrahedra a mesh with these sizes has.
double count_for_sizes(const VolumeMesh& mesh, const std::vector<double>& sizes);

/// How strongly a field bends at each vertex: the Frobenius norm of its Hessian, which is recovered
/// by averaging gradients twice (Zienkiewicz and Zhu 1987).
std::vector<double> hessian_norms(const VolumeMesh& mesh, const std::vector<double>& values,
                                  const Progress& progress);

/// The sizes at which linear elements miss such a field by about `error` everywhere.
std::vector<double> sizes_for_error(const VolumeMesh& mesh, const std::vector<double>& norms,
                                    double error);

/// The sizes that give about `count` tetrahedra, and with those the least root mean square error
/// (Loseille and Alauzet 2011).
std::vector<double> sizes_for_count(const VolumeMesh& mesh, const std::vector<double>& norms,
                                    double count);

}  // namespace tomomesh::measure
