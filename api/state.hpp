#pragma once

#include "tomomesh/base/errors.hpp"
#include "tomomesh/runner/runner.hpp"
#include "tomomesh/select/meshes.hpp"
#include "tomomesh/tomomesh.hpp"

// What the sources of the library share. It is not installed.

namespace tomomesh {

struct Model::State {
    explicit State(runner::Project made);

    const Scene& scene() const { return *project.scene; }

    /// The mesh that a caller sees.
    select::Part part() const {
        return scene().volume.empty() ? select::Part::surface : select::Part::volume;
    }

    runner::Project project;
    std::vector<Note> notes;
};

/// Calls the work, and lets out only a Failure.
void attend(const Watcher& watcher, const std::function<void(Progress&)>& work);

/// Calls the work as `attend` does, and returns its result.
template <class Work>
auto guarded(const Watcher& watcher, const Work& work) {
    std::optional<std::invoke_result_t<Work, Progress&>> result;
    attend(watcher, [&](Progress& progress) { result.emplace(work(progress)); });
    return *std::move(result);
}

/// @throws UsageError
operations::Arguments arguments_of(const Options& options,
                                   const std::vector<operations::Parameter>& parameters);

std::vector<Note> notes_of(const std::vector<Finding>& findings);

inline std::array<double, 3> coordinates(const Vec3& p) {
    return {p.x, p.y, p.z};
}

/// The regions behind and before a triangle that is wound in this order.
template <class Mesh>
std::array<RegionId, 2> sides_of(const Scene& scene, const Mesh& mesh, const Corners& corners) {
    const std::array keys{mesh.key(corners[0]), mesh.key(corners[1]), mesh.key(corners[2])};
    if (const Triangle t = scene.surface.find(keys)) {
        const Wall& wall = scene.surface.wall(t);
        return is_odd_order(keys) == scene.surface[t].reversed ? std::array{wall.back, wall.front}
                                                               : std::array{wall.front, wall.back};
    }
    const RegionId around =
        (*scene.volume)[*scene.volume->cofaces(scene.volume->find(keys)).begin()].region;
    return {around, around};
}

}  // namespace tomomesh
