#include "tomomesh/operations/carry_fields.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"

namespace tomomesh::operations {
namespace {

/// A point of the old mesh, as a mean of its vertices.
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

Blend nearest_in(const VolumeMesh& mesh, const TetCorners& c, const Vec3& p) {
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
        tree_.search(p, best.squared_distance, [&](std::uint32_t i) {
            const Blend blend =
                nearest_in(mesh_, mesh_.corners(mesh_.template at_index<top>(i)), p);
            if (blend.squared_distance < best.squared_distance) best = blend;
        });
        return best;
    }

private:
    static constexpr std::size_t top = Mesh::top_level;

    const Mesh& mesh_;
    BoxTree tree_;
};

/// Adds the names of the fields that had to be interpolated to `changed`.
template <class Old, class New>
void carry(const Old& old, const std::vector<Field>& fields, const New& mesh,
           std::vector<Field>& carried, std::set<std::string>& changed, const Progress& progress) {
    std::vector<const Field*> missing;
    for (const Field& field : fields) {
        if (std::ranges::count(carried, field.name, &Field::name) == 0) missing.push_back(&field);
    }
    if (missing.empty() || old.empty() || mesh.empty()) return;
    std::vector<Blend> blends(mesh.template index_bound<1>());
    std::vector<Vertex> moved;
    for (const Vertex v : mesh.template all<1>()) {
        const Vertex same = old.find(std::array{mesh.key(v)});
        if (same && old.position(same) == mesh.position(v)) {
            blends[v.index()] = {{same}, {1}};
        } else {
            moved.push_back(v);
        }
    }
    if (!moved.empty()) {
        const Sampler sampler(old);
        parallel_for(moved.size(), [&](std::size_t i) {
            progress.check();
            blends[moved[i].index()] = sampler.at(mesh.position(moved[i]));
        });
    }
    for (const Field* field : missing) {
        Field& copy = carried.emplace_back(Field{field->name, {}, field->length_power});
        for (const Blend& blend : blends) copy.values.push_back(blend.of(*field));
        if (!moved.empty()) changed.insert(field->name);
    }
}

}  // namespace

Report carry_fields(const Scene& before, Scene& after, const Progress& progress) {
    std::set<std::string> changed;
    const bool has_inner_fields = !before.volume_fields.empty();  // or no complex need be built
    if (has_inner_fields) {
        carry(*before.volume, before.volume_fields, *after.volume, after.volume_fields, changed,
              progress);
    }
    carry(before.surface, before.surface_fields, after.surface, after.surface_fields, changed,
          progress);
    if (has_inner_fields && after.volume.empty()) {
        carry(*before.volume, before.volume_fields, after.surface, after.surface_fields, changed,
              progress);
    }
    if (changed.empty()) return {};
    return {{{"fields_interpolated",
              fmt::format("interpolated the vertex values ({}) where vertices changed; any that "
                          "follow from the shape, as curvature does, are best measured again",
                          fmt::join(changed, ", ")),
              changed.size()}}};
}

}  // namespace tomomesh::operations
