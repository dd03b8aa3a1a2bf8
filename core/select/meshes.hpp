#pragma once

#include "tomomesh/model/scene.hpp"
#include "tomomesh/model/selection.hpp"

// Lets code be written once for both meshes of a scene, and for levels chosen at run time.
// A project's scene is compact, so the indices of a level run from 0 to its size.

namespace tomomesh::select {

enum class Part { surface, volume };

/// A simplex whose level is known only at run time.
struct Element {
    std::size_t level = 0;
    std::uint32_t index = 0;

    friend auto operator<=>(const Element&, const Element&) = default;
};

template <class Mesh>
using SetOf = SimplexSet<Mesh::top_level>;

template <class Visit>
auto with_mesh(const Scene& scene, Part part, const Visit& visit) {
    return part == Part::volume ? visit(*scene.volume) : visit(scene.surface);
}

inline const std::vector<Field>& fields_of(const Scene& scene, Part part) {
    return part == Part::volume ? scene.volume_fields : scene.surface_fields;
}

/// Calls `visit(level)` with a compile-time level, unless the mesh has no such level.
template <class Mesh, class Visit>
void with_level(const Mesh&, std::size_t level, const Visit& visit) {
    for_each_level<1, Mesh::top_level>([&](auto k) {
        if (k == level) visit(k);
    });
}

/// The part of a selection that belongs to this mesh.
auto& set_in(auto& selection, const Surface&) {
    return selection.surface;
}
auto& set_in(auto& selection, const VolumeMesh&) {
    return selection.volume;
}

/// Calls `visit` with each face of s that has level L, perhaps more than once.
template <std::size_t L, class Mesh, std::size_t K, class Visit>
void for_each_face(const Mesh& mesh, Simplex<K> s, const Visit& visit) {
    if constexpr (L == K) {
        visit(s);
    } else if constexpr (L == 1) {
        for (const Vertex v : mesh.vertices(s)) visit(v);
    } else if constexpr (L < K) {
        for (const auto face : mesh.faces(s)) for_each_face<L>(mesh, face, visit);
    }
}

template <class Mesh, std::size_t K>
Vec3 centre_of(const Mesh& mesh, Simplex<K> s) {
    Vec3 sum;
    for (const Vertex v : mesh.vertices(s)) sum += mesh.position(v);
    return sum / K;
}

}  // namespace tomomesh::select
