#include "tomomesh/operations/recipe.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tomomesh/base/errors.hpp"

namespace tomomesh::operations {
namespace {

template <class Mesh>
RecordedSimplices record_in(const Mesh& mesh, const SimplexSet<Mesh::top_level>& set) {
    RecordedSimplices recorded;
    for_each_level<1, Mesh::top_level>([&](auto level) {
        for (const auto s : set.template level<level>()) {
            auto& name = recorded.names.emplace_back();
            for (const Vertex v : mesh.vertices(s)) {
                name.push_back(mesh.key(v));
                recorded.vertices[mesh.key(v)] = mesh.position(v);
            }
        }
    });
    return recorded;
}

/// Finds recorded simplices again. Keys tell coincident vertices apart; positions find the vertices
/// in a file that lists the same mesh in another order.
template <class Mesh>
class Locator {
public:
    Locator(const Mesh& mesh, const RecordedSimplices& recorded)
        : mesh_(mesh), recorded_(recorded) {}

    SimplexSet<Mesh::top_level> all() {
        SimplexSet<Mesh::top_level> set;
        for (const auto& name : recorded_.names) {
            for_each_level<1, Mesh::top_level>([&](auto level) {
                if (name.size() == level) set.insert(this->template find<level>(name));
            });
        }
        return set;
    }

private:
    using Place = std::array<double, 3>;

    static Place place(const Vec3& p) { return {p.x, p.y, p.z}; }

    template <std::size_t K>
    Simplex<K> find(const std::vector<std::uint32_t>& name) {
        std::array<std::uint32_t, K> keys{};
        std::ranges::copy(name, keys.begin());
        const auto fits = [&](Simplex<K> s) {
            return s &&
                   std::ranges::is_permutation(
                       mesh_.vertices(s), keys, {}, [&](Vertex v) { return mesh_.position(v); },
                       [&](std::uint32_t key) { return recorded_.vertices.at(key); });
        };
        Simplex<K> found = mesh_.find(keys);
        if (fits(found)) return found;

        if (by_place_.empty()) {
            for (const Vertex v : mesh_.template all<1>()) {
                by_place_.emplace(place(mesh_.position(v)), v);
            }
        }
        const Vec3& first = recorded_.vertices.at(keys[0]);
        for (auto [at, end] = by_place_.equal_range(place(first)); at != end; ++at) {
            mesh_.template for_each_coface<K>(at->second, [&](Simplex<K> s) {
                if (fits(s)) found = s;
            });
        }
        if (fits(found)) return found;
        throw InputError(
            fmt::format("it depends on a hand selection that does not carry over: this mesh lacks "
                        "what was selected at {}. Remove the step from the recipe, or do it again "
                        "in the window.",
                        to_string(first)),
            first);
    }

    const Mesh& mesh_;
    const RecordedSimplices& recorded_;
    std::multimap<Place, Vertex> by_place_;
};

/// Compaction only ever lowers an index, so the values can move in place.
template <class T>
void renumber(std::vector<T>& values, const std::vector<std::uint32_t>& moved, std::size_t count) {
    if (values.empty()) return;
    for (std::size_t i = 0; i < std::min(values.size(), moved.size()); ++i) {
        if (moved[i] < count) values[moved[i]] = values[i];
    }
    values.resize(count);
}

}  // namespace

double scale_of_scene(const Step& step) {
    const bool scales_objects = step.arguments.has("region") || step.selection;
    return scales_objects ? 1 : step.arguments.get_or("scale", 1.0);
}

std::shared_ptr<const RecordedSelection> record(const Selection& selection, const Scene& scene) {
    if (selection.empty()) return nullptr;
    return std::make_shared<RecordedSelection>(RecordedSelection{
        record_in(scene.surface, selection.surface), record_in(*scene.volume, selection.volume)});
}

Selection locate(const RecordedSelection& recorded, const Scene& scene) {
    return {Locator(scene.surface, recorded.surface).all(),
            Locator(*scene.volume, recorded.volume).all()};
}

void compact(Scene& scene) {
    const auto in_surface = scene.surface.compact();
    for (Field& field : scene.surface_fields) {
        renumber(field.values, in_surface[1], scene.surface.size<1>());
    }
    VolumeMesh* volume = scene.volume.edited();
    if (volume == nullptr) return;
    const auto in_volume = volume->compact();
    for (Field& field : scene.volume_fields) {
        renumber(field.values, in_volume[1], scene.volume.vertex_count());
    }
    renumber(volume->edge_nodes, in_volume[2], volume->size<2>());
}

}  // namespace tomomesh::operations
