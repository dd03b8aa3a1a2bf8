#include "peers.hpp"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/remesh.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/Surface_mesh_simplification/Policies/Edge_collapse/Count_ratio_stop_predicate.h>
#include <CGAL/Surface_mesh_simplification/edge_collapse.h>

namespace tomomesh::bench {
namespace {

using Mesh = CGAL::Surface_mesh<CGAL::Exact_predicates_inexact_constructions_kernel::Point_3>;

Mesh to_cgal(const TriangleList& list) {
    Mesh mesh;
    for (const Vec3& p : list.points) mesh.add_vertex({p.x, p.y, p.z});
    for (const auto& [a, b, c] : list.triangles)
        mesh.add_face(Mesh::Vertex_index(a), Mesh::Vertex_index(b), Mesh::Vertex_index(c));
    return mesh;
}

}  // namespace

double cgal_remesh(const TriangleList& list, double edge_length) {
    Mesh mesh = to_cgal(list);
    return seconds_of([&] {
        CGAL::Polygon_mesh_processing::isotropic_remeshing(
            faces(mesh), edge_length, mesh, CGAL::parameters::number_of_iterations(5));
    });
}

double cgal_decimate(const TriangleList& list, double ratio) {
    Mesh mesh = to_cgal(list);
    const CGAL::Surface_mesh_simplification::Count_ratio_stop_predicate<Mesh> stop(ratio);
    return seconds_of([&] { CGAL::Surface_mesh_simplification::edge_collapse(mesh, stop); });
}

}  // namespace tomomesh::bench
