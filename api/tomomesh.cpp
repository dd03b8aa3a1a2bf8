#include "tomomesh/tomomesh.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/base/version.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/solvers.hpp"
#include "tomomesh/io/units.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/operations/recipe.hpp"

namespace tomomesh {

struct Model::State {
    Scene scene;
    std::vector<Note> notes;
    std::vector<std::filesystem::path> inputs{};
};

namespace {

/// Calls `work(progress)`, and lets out only a Failure.
template <class Work>
auto guarded(const Watcher& watcher, const Work& work) {
    Progress progress([&](const std::string& stage, double fraction) {
        if (watcher && !watcher(stage, fraction)) progress.cancel();
    });
    try {
        return work(progress);
    } catch (const std::exception&) {
        const Outcome outcome = current_outcome();
        throw Failure(static_cast<Failure::Kind>(outcome.exit_code), outcome.message);
    }
}

Arguments arguments_of(const Options& options, const std::vector<Parameter>& parameters) {
    Arguments arguments;
    for (const Option& option : options) {
        const auto parameter = std::ranges::find(parameters, option.name, &Parameter::name);
        if (parameter == parameters.end())
            throw UsageError("there is no option \"" + option.name + "\" here");
        const auto [entry, is_new] =
            arguments.values.emplace(option.name, parse_value(*parameter, option.value));
        if (is_new) continue;
        if (parameter->type != ParameterType::texts)
            throw UsageError("the option \"" + option.name + "\" is given twice");
        std::get<std::vector<std::string>>(entry->second).push_back(option.value);
    }
    return complete(parameters, arguments);
}

std::array<double, 3> coordinates(const Vec3& p) {
    return {p.x, p.y, p.z};
}

void add_notes(const std::vector<Finding>& findings, std::vector<Note>& notes) {
    for (const Finding& finding : findings) {
        notes.push_back({finding.kind, finding.message, {}});
        if (finding.position) notes.back().position = coordinates(*finding.position);
    }
}

TetList cells_of(const Scene& scene) {
    if (!scene.volume.empty()) return flatten(scene.volume);
    TriangleList surface = flatten(scene.surface);
    TetList list;
    list.points = std::move(surface.points);
    list.triangles = std::move(surface.triangles);
    for (const Wall& wall : surface.walls) list.markers.push_back(wall.marker);
    return list;
}

}  // namespace

Model Model::read(const std::vector<std::filesystem::path>& paths, const Watcher& watcher) {
    return guarded(watcher, [&](Progress& progress) {
        const auto state = std::make_shared<State>(State{{}, {}, paths});
        state->scene = read_scene(paths, progress, {.companions = &state->inputs});
        add_notes(state->scene.notes, state->notes);
        return Model(state);
    });
}

Model Model::generate(const std::string& operation, const Options& options) {
    return Model(std::make_shared<State>()).apply(operation, options);
}

Model Model::mesh(const Options& options, const Watcher& watcher) const {
    return apply("mesh", options, watcher);
}

Model Model::apply(const std::string& operation, const Options& options,
                   const Watcher& watcher) const {
    return guarded(watcher, [&](Progress& progress) {
        const Step step{operation, arguments_of(options, find_operation(operation).parameters)};
        const auto state = std::make_shared<State>(*state_);
        add_notes(run_step(step, state->scene, progress).findings, state->notes);
        return Model(state);
    });
}

std::vector<Note> Model::write(const std::filesystem::path& path, const Options& options,
                               const Watcher& watcher) const {
    return guarded(watcher, [&](Progress& progress) {
        Parameter version = choice_parameter("msh-version", "", {"4.1", "2.2"});
        version.fallback.reset();
        const Arguments arguments = arguments_of(
            options, {version, text_parameter("for", "", ""), text_parameter("unit", "", ""),
                      text_parameter("input-unit", "", "")});
        const auto text = [&](const char* name) { return arguments.get_or<std::string>(name, ""); };
        const Target target{text("for"), parse_unit(text("unit"))};
        Scene scene = state_->scene;
        std::vector<Note> notes;
        if (const std::string unit = parse_unit(text("input-unit")); !unit.empty())
            add_notes(declare_unit(scene, unit).findings, notes);
        const Delivery delivery = deliver(
            scene, target, path,
            {msh_version_for(target, text("msh-version")), nullptr, state_->inputs}, progress);
        add_notes(delivery.report.findings, notes);
        if (!delivery.loading.empty()) notes.push_back({"loading", delivery.loading, {}});
        return notes;
    });
}

MeshArrays Model::arrays() const {
    return guarded({}, [&](Progress&) {
        TetList list = cells_of(state_->scene);
        const Legend& legend = state_->scene.legend;
        MeshArrays arrays;
        std::ranges::transform(list.points, std::back_inserter(arrays.points), coordinates);
        arrays.tetrahedra = std::move(list.tets);
        arrays.regions = std::move(list.regions);
        arrays.triangles = std::move(list.triangles);
        arrays.markers = std::move(list.markers);
        arrays.tetrahedron_edge_nodes = std::move(list.tet_edge_nodes);
        arrays.triangle_edge_nodes = std::move(list.triangle_edge_nodes);
        for (const auto& [id, region] : legend.regions)
            arrays.region_names[id] = legend.region_name(id);
        for (const auto& [id, marker] : legend.markers)
            arrays.marker_names[id] = legend.marker_name(id);
        arrays.unit = state_->scene.unit;
        return arrays;
    });
}

const std::vector<Note>& Model::notes() const {
    return state_->notes;
}

void limit_threads(int threads) {
    set_thread_count(threads);
}

const char* library_version() {
    return version();
}

}  // namespace tomomesh
