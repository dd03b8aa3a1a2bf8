#pragma once

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::measure {

/// A point of a mesh, as a weighted mean of up to four vertices.
struct Blend {
    std::array<Vertex, 4> vertices{};
    std::array<double, 4> weights{};
    double squared_distance = Box::infinity;  // from the point that was looked for

    double of(const Field& field) const {
        double sum = 0;
        for (std::size_t k = 0; k < 4; ++k) {
            if (weights[k] != 0) sum += weights[k] * field.values[vertices[k].index()];
        }
        return sum;
    }
};

template <class Mesh>
Blend nearest_in(const Mesh& mesh, const Corners& c, const Vec3& p) {
    const TrianglePoints t{mesh.position(c[0]), mesh.position(c[1]), mesh.position(c[2])};
    const Vec3 q = closest_on_triangle(p, t);
    const Vec3 areas{area({q, t[1], t[2]}), area({t[0], q, t[2]}), area({t[0], t[1], q})};
    const double whole = areas.x + areas.y + areas.z;
    const Vec3 weights = whole > 0 ? areas / whole : Vec3{1, 0, 0};
    return {{c[0], c[1], c[2]}, {weights.x, weights.y, weights.z}, squared_norm(q - p)};
}

inline Blend nearest_in(const VolumeMesh& mesh, const TetCorners& c, const Vec3& p) {
    const TetPoints t = mesh.points(c);
    const double whole = signed_volume(t);
    Blend inside{c, {}, 0};
    Blend on_face;
    for (std::size_t k = 0; k < 4; ++k) {
        const auto& f = outward_faces[k];
        inside.weights[k] = -signed_volume({t[f[0]], t[f[1]], t[f[2]], p}) / whole;
        if (whole > 0 && inside.weights[k] >= 0) continue;
        const Blend blend = nearest_in(mesh, Corners{c[f[0]], c[f[1]], c[f[2]]}, p);
        if (blend.squared_distance < on_face.squared_distance) on_face = blend;
    }
    return on_face.vertices[0] ? on_face : inside;
}

/// Finds the nearest point of a surface or a volume mesh, which must outlive it. Thread-safe.
template <class Mesh>
class Sampler {
public:
    explicit Sampler(const Mesh& mesh) : mesh_(mesh) {
        std::vector<Box> boxes(mesh.template index_bound<top>());
        for (const auto cell : mesh.template all<top>()) {
            for (const Vec3& p : mesh.points(cell)) boxes[cell.index()].add(p);
        }
        tree_ = BoxTree(boxes);
    }

    Blend at(const Vec3& p) const {
        Blend best;
        double reach = Box::infinity;
        tree_.search(p, reach, [&](std::uint32_t i) {
            const Blend blend =
                nearest_in(mesh_, mesh_.corners(mesh_.template at_index<top>(i)), p);
            if (blend.squared_distance < best.squared_distance) best = blend;
            reach = best.squared_distance > 0 ? best.squared_distance : -1;
        });
        return best;
    }

private:
    static constexpr std::size_t top = Mesh::top_level;

    const Mesh& mesh_;
    BoxTree tree_;
};

}  // namespace tomomesh::measure
