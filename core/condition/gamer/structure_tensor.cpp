#include "tomomesh/condition/gamer/structure_tensor.hpp"

#include <Eigen/Eigenvalues>

#include "tomomesh/analysis/neighbourhood.hpp"
#include "tomomesh/base/parallel.hpp"

namespace tomomesh::condition {

std::array<double, 3> StructureTensor::eigenvalues() const {
    const auto& [xx, yy, zz, xy, yz, zx] = terms;
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
    solver.computeDirect(Eigen::Matrix3d{{xx, xy, zx}, {xy, yy, yz}, {zx, yz, zz}},
                         Eigen::EigenvaluesOnly);
    const Eigen::Vector3d rising = solver.eigenvalues().cwiseMax(0);
    return {rising[2], rising[1], rising[0]};
}

Vec3 StructureTensor::damp(const Vec3& step) const {
    // This scaling equals multiplying by the inverse of I + T, which needs no eigenvectors.
    const auto& [xx, yy, zz, xy, yz, zx] = terms;
    const Vec3 a{1 + xx, xy, zx};
    const Vec3 b{xy, 1 + yy, yz};
    const Vec3 c{zx, yz, 1 + zz};
    return Vec3{dot(step, cross(b, c)), dot(step, cross(c, a)), dot(step, cross(a, b))} /
           dot(a, cross(b, c));
}

std::vector<StructureTensor> structure_tensors(const Surface& surface,
                                               const std::vector<char>& active, int rings) {
    const std::vector<Vec3> normals = analysis::vertex_normals(surface);
    std::vector<StructureTensor> tensors(normals.size());
    parallel_for(tensors.size(), [&](std::size_t i) {
        const Vertex v = surface.at_index<1>(i);
        if (!v || active[i] == 0) return;
        auto& [xx, yy, zz, xy, yz, zx] = tensors[i].terms;
        for (const Vertex w : analysis::within_rings(surface, v, rings)) {
            const Vec3& n = normals[w.index()];
            xx += n.x * n.x;
            yy += n.y * n.y;
            zz += n.z * n.z;
            xy += n.x * n.y;
            yz += n.y * n.z;
            zx += n.z * n.x;
        }
    });
    return tensors;
}

}  // namespace tomomesh::condition
