#include <OpenMesh/Core/Mesh/TriMesh_ArrayKernelT.hh>

#include "workload.hpp"

namespace tomomesh::bench {
namespace {

struct Traits : OpenMesh::DefaultTraits {
    using Point = OpenMesh::Vec3d;
    using Normal = OpenMesh::Vec3d;
};
using Mesh = OpenMesh::TriMesh_ArrayKernelT<Traits>;

OpenMesh::VertexHandle vertex(std::uint32_t index) {
    return OpenMesh::VertexHandle(static_cast<int>(index));
}

}  // namespace

Results run_openmesh(const Workload& workload) {
    Mesh mesh;
    Results results = measure_build(workload, [&] {
        const std::size_t faces = workload.triangles.size();
        mesh.reserve(workload.points.size(), faces * 3 / 2, faces);
        for (const Point& p : workload.points) mesh.add_vertex({p[0], p[1], p[2]});
        for (const Triangle& t : workload.triangles) {
            mesh.add_face(vertex(t[0]), vertex(t[1]), vertex(t[2]));
        }
        return mesh.n_faces();
    });
    results.neighbours = timed(workload.points.size(), [&] {
        std::uint64_t sum = 0;
        for (const auto v : mesh.vertices()) {
            for (auto around = mesh.cvv_iter(v); around.is_valid(); ++around) sum += around->idx();
        }
        return sum;
    });
    mesh.request_vertex_status();
    mesh.request_edge_status();
    mesh.request_face_status();
    measure_collapses(workload, mesh, results, [](Mesh& copy, const Edge& name) {
        const auto halfedge = copy.find_halfedge(vertex(name[0]), vertex(name[1]));
        if (!copy.is_collapse_ok(halfedge)) return false;
        copy.collapse(halfedge);
        return true;
    });
    return results;
}

}  // namespace tomomesh::bench
