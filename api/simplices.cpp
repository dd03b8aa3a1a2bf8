// A Model's complex and selections. The scene is compact, so a vertex's index is that of its point.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "state.hpp"
#include "tomomesh/select/selecting.hpp"

namespace tomomesh {
namespace {

/// Calls `visit(simplex, vertices)` if the mesh has the named simplex. Returns whether the mesh has
/// the simplex.
template <class Mesh, class Visit>
bool with_simplex(const Mesh& mesh, const SimplexName& name, const Visit& visit) {
    if (std::ranges::any_of(name, [&](auto i) { return i >= mesh.template size<1>(); }))
        return false;
    bool found = false;
    select::with_level(mesh, name.size(), [&](auto level) {
        std::array<Vertex, level> vertices;
        for (std::size_t i = 0; i < level; ++i) vertices[i] = mesh.template at_index<1>(name[i]);
        const auto s = mesh.find(vertices);
        found = static_cast<bool>(s);
        if (found) visit(s, vertices);
    });
    return found;
}

Selection selection_of(const Simplices& simplices, const Scene& scene, select::Part part) {
    Selection selection;
    select::with_mesh(scene, part, [&](const auto& mesh) {
        for (const SimplexName& name : simplices) {
            if (!with_simplex(mesh, name,
                              [&](auto s, auto&) { select::set_in(selection, mesh).insert(s); }))
                throw InputError(
                    fmt::format("this mesh has no simplex ({})", fmt::join(name, ", ")));
        }
    });
    return selection;
}

template <class Mesh, std::size_t K>
SimplexName name_in(const Mesh& mesh, Simplex<K> s) {
    SimplexName name;
    name.reserve(K);
    for (const Vertex v : mesh.vertices(s)) name.push_back(v.index());
    std::ranges::sort(name);
    return name;
}

Simplices selected_by(const select::Selector& selector, const Simplices& from, const Scene& scene,
                      select::Part part) {
    const Selection selection = selector(scene, part, selection_of(from, scene, part));
    Simplices names;
    select::with_mesh(scene, part, [&](const auto& mesh) {
        select::set_in(selection, mesh).for_each([&](auto s) {
            names.push_back(name_in(mesh, s));
        });
    });
    return names;
}

Simplices around(select::Neighbourhood kind, const Simplices& from, const Scene& scene,
                 select::Part part) {
    return guarded({}, [&](Progress&) {
        return selected_by(select::select_neighbourhood(kind), from, scene, part);
    });
}

}  // namespace

Model Model::apply_to(const Simplices& selection, const std::string& operation,
                      const Options& options, const Watcher& watcher) const {
    return guarded(watcher, [&](Progress& progress) {
        const operations::Operation& row = operations::find_operation(operation);
        if (row.scope == operations::Scope::scene || row.scope == operations::Scope::none)
            throw UsageError(operation + " takes no selection");
        if (selection.empty()) throw InputError("the selection is empty");
        const Scene& scene = state_->scene();
        const operations::Step step{
            operation, arguments_of(options, row.parameters),
            operations::record(
                select::with_walls(scene, selection_of(selection, scene, state_->part())), scene)};
        return Model(std::make_shared<State>(runner::run_steps(state_->project, {step}, progress)));
    });
}

Simplices Model::simplices(std::size_t level) const {
    return guarded({}, [&](Progress&) {
        if (level < 1 || level > VolumeMesh::top_level)
            throw UsageError("a level is from 1, for vertices, to 4, for tetrahedra");
        return selected_by(select::select_inverse(level), {}, state_->scene(), state_->part());
    });
}

std::optional<SimplexData> Model::find(const SimplexName& simplex) const {
    const Scene& scene = state_->scene();
    SimplexData data;
    const bool found = select::with_mesh(scene, state_->part(), [&](const auto& mesh) {
        return with_simplex(
            mesh, simplex,
            ByLevel{[&](Tet t, const TetCorners&) { data.region = (*scene.volume)[t].region; },
                    [&](Triangle t, const Corners& corners) {
                        data.marker = scene.volume.empty() ? scene.surface.wall(t).marker
                                                           : (*scene.volume)[t].marker;
                        data.sides = sides_of(scene, mesh, corners);
                    },
                    [](auto, const auto&) {}});
    });
    return found ? std::optional(data) : std::nullopt;
}

Simplices Model::star(const Simplices& simplices) const {
    return around(select::Neighbourhood::star, simplices, state_->scene(), state_->part());
}

Simplices Model::closure(const Simplices& simplices) const {
    return around(select::Neighbourhood::closure, simplices, state_->scene(), state_->part());
}

Simplices Model::link(const Simplices& simplices) const {
    return around(select::Neighbourhood::link, simplices, state_->scene(), state_->part());
}

Simplices Model::select_region(const std::string& region) const {
    return guarded({}, [&](Progress&) {
        const Scene& scene = state_->scene();
        return selected_by(select::select_region(scene.legend.find_region(region)), {}, scene,
                           state_->part());
    });
}

Simplices Model::select_marker(const std::string& marker) const {
    return guarded({}, [&](Progress&) {
        const Scene& scene = state_->scene();
        return selected_by(select::select_marker(scene.legend.find_marker(marker)), {}, scene,
                           state_->part());
    });
}

}  // namespace tomomesh
