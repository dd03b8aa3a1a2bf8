// The jobs of a Document.

#include <QElapsedTimer>
#include <QFile>
#include <QFileInfo>

#include "tomomesh/gui/document/closing.hpp"
#include "tomomesh/gui/document/document.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/model/numbered_labels.hpp"
#include "tomomesh/model/source.hpp"

namespace tomomesh::gui {
namespace {

std::filesystem::path native(const QString& path) {
    return QFile::encodeName(path).toStdString();
}

template <class Mesh>
std::size_t bytes_of(const Mesh& mesh) {
    std::size_t bytes = 0;
    for_each_level<1, Mesh::top_level>(
        [&](auto level) { bytes += mesh.template size<level>() * (level == 2 ? 24 : 56); });
    return bytes;
}

Backdrop make_backdrop(const std::shared_ptr<const Source>& source, Progress& progress) {
    Backdrop backdrop{source, {}};
    backdrop.original = source.get();
    if (std::optional<Image> whole = numbered_labels(*source->image()))
        backdrop.source =
            std::make_shared<Source>(Source{source->name, *std::move(whole), source->unit});
    const Image& image = *backdrop.source->image();
    backdrop.values = survey(image);
    if (backdrop.values.is_labels)
        backdrop.preview = std::make_shared<LabelPreview>(preview_labels(image, progress));
    return backdrop;
}

/// Images never change, so one that is `known` is not surveyed again.
std::shared_ptr<const State> make_state(Project project, const std::vector<Backdrop>& known,
                                        Progress& progress) {
    auto state = std::make_shared<State>(State{std::move(project)});
    const Scene& scene = *state->scene;
    state->extents = measure_extents(scene);
    state->bytes = bytes_of(scene.surface) + bytes_of(scene.volume);
    for (const auto& source : scene.sources) {
        if (source->image() == nullptr) continue;
        const auto same = std::ranges::find(known, source.get(), &Backdrop::original);
        state->images.push_back(same != known.end() ? *same : make_backdrop(source, progress));
    }
    return state;
}

Project after_step(Project project, const Step& step, Progress& progress) {
    QElapsedTimer timer;
    timer.start();
    auto scene = std::make_shared<Scene>(*project.scene);
    const Report report = run_step(step, *scene, progress);
    project.scene = std::move(scene);
    project.history.push_back({step, report, static_cast<double>(timer.elapsed()) / 1000});
    return project;
}

Project read_project(const QString& path) {
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly)) {
        throw InputError((path + ": " + file.errorString()).toStdString());
    }
    const QByteArray bytes = file.readAll();
    return decode_project({bytes.data(), static_cast<std::size_t>(bytes.size())},
                          path.toStdString());
}

Project read_inputs(const QStringList& paths, const ReadOptions& options, Progress& progress) {
    Project project;
    std::vector<std::filesystem::path> files;
    for (const QString& path : paths) {
        if (path.endsWith(project_extension, Qt::CaseInsensitive)) {
            throw InputError(path.toStdString() + ": a project opens alone, not with other files.");
        }
        files.push_back(native(path));
        project.inputs.push_back(QFileInfo(path).fileName().toStdString());
    }
    auto scene = std::make_shared<Scene>(read_scene(files, progress, options));
    compact(*scene);
    project.scene = std::move(scene);
    return project;
}

}  // namespace

void Document::load(const QStringList& paths, const std::function<Project(Progress&)>& read,
                    const std::function<void()>& then) {
    start("Opening", "Could not open", [=, this](Progress& progress) {
        return [=, this, state = make_state(read(progress), {}, progress)] {
            states_ = {state};
            current_ = 0;
            saved_ = state;
            project_path_.clear();
            inputs_.clear();
            for (const QString& path : paths) inputs_.push_back(native(path));
            tomogram_ = {};
            part_ = Part::surface;
            if (then) then();
            Q_EMIT opened(paths);
            show_current({}, false);
            Q_EMIT noticed({false, "Opened " + title(), outcome(scene(), scene().notes)});
        };
    });
}

void Document::open(const QStringList& paths, const ReadOptions& options) {
    if (paths.size() == 1 && paths[0].endsWith(project_extension, Qt::CaseInsensitive)) {
        load(
            paths, [paths](Progress&) { return read_project(paths[0]); },
            [this, paths] { project_path_ = paths[0]; });
    } else {
        load(paths, [=](Progress& progress) { return read_inputs(paths, options, progress); });
    }
}

void Document::recover(const QString& path) {
    load({}, [path](Progress&) { return read_project(path); }, [this] { saved_.reset(); });
}

void Document::open_tomogram(const QString& path) {
    start("Opening", "Could not open", [this, path](Progress& progress) {
        const auto read = make_state(read_inputs({path}, {}, progress), {}, progress);
        if (read->images.empty()) throw InputError(path.toStdString() + ": this is not an image.");
        return [this, image = read->images.front()] {
            tomogram_ = image;
            Q_EMIT tomogram_changed();
            Q_EMIT noticed(
                {false, "Opened " + text(image.source->name), "It is drawn as a slice."});
        };
    });
}

void Document::open_sample(bool membranes) {
    run("sample", membranes ? Arguments{{{"membranes", true}}} : Arguments{});
}

void Document::run(const std::string& name, const Arguments& arguments) {
    const Operation& operation = find_operation(name);
    if (operation.scope == Scope::none) {
        load({}, [=](Progress& progress) { return after_step({}, {name, arguments}, progress); });
        return;
    }
    const bool takes_selection = operation.scope != Scope::scene;
    if (takes_selection && selecting_.busy()) {
        after_selecting_.emplace_back([=, this] { run(name, arguments); });
        return;
    }
    const QString title = text(operation.title);
    start(
        title, title + " was not done",
        [=, this, from = state(), picked = picked_, stage = operation.stage](Progress& progress) {
            const Scene& old = *from->scene;
            Step step{name, arguments};
            if (takes_selection) step.selection = record(with_walls(old, picked->selection), old);
            Project project = *from;
            const Step* extraction = last_extraction(*from);
            if (name == "mesh" && extraction != nullptr &&
                extraction_part(arguments).values != extraction_part(extraction->arguments).values)
                project = after_step(project, {"extract", extraction_part(arguments)}, progress);
            const auto to = make_state(after_step(project, step, progress), from->images, progress);
            // Other steps may give the keys to other vertices.
            const bool keeps = step.selection || stage == Stage::analyse;
            const auto kept = std::make_shared<Selection>(
                keeps && name != "paint" ? carried_over(picked->selection, old, *to->scene)
                                         : Selection{});
            return [=, this] {
                push({to}, *kept);
                Q_EMIT stepped(name);
                Q_EMIT noticed({false,
                                title + ": done",
                                outcome(scene(), to->history.back().report.findings),
                                {},
                                from->scene->volume.empty() && !scene().volume.empty()});
            };
        });
}

void Document::run_recipe_file(const QString& path) {
    start(
        "Running the recipe", "The recipe was not run",
        [=, this, from = state()](Progress& progress) {
            const Recipe recipe = parse_recipe(read_text(native(path)), path.toStdString());
            States states{from};
            for (std::size_t i = 0; i < recipe.steps.size(); ++i) {
                const Step& step = recipe.steps[i];
                if (find_operation(step.operation).scope == Scope::none) continue;
                try {
                    states.push_back(make_state(after_step(*states.back(), step, progress),
                                                from->images, progress));
                } catch (const Error& error) {
                    throw InputError(step_context(i, step) + error.what(), error.position());
                }
            }
            states.erase(states.begin());
            return [=, this] {
                push(states, {});
                Q_EMIT noticed({false, "Ran " + QFileInfo(path).fileName(), outcome(scene(), {})});
            };
        });
}

void Document::save(const QString& path, const std::function<void()>& then) {
    start("Saving", "Could not save", [=, this, state = state()](Progress& progress) {
        const std::string bytes = encode(*state);
        progress.check();
        write_atomically(native(path), bytes);
        return [=, this] {
            saved_ = state;
            project_path_ = path;
            Q_EMIT saved();
            Q_EMIT noticed({false, "Saved", path});
            if (then) then();
        };
    });
}

void Document::save_recipe(const QString& path) {
    start("Saving", "Could not save", [=, this, state = state()](Progress&) {
        write_atomically(native(path), to_json(state->recipe()));
        return [=, this] {
            Q_EMIT noticed({false, "Saved the recipe", path + "\nReplay it with tomomesh run."});
        };
    });
}

void Document::export_mesh(const QString& path, WriteOptions options) {
    options.inputs = inputs_;
    start("Exporting", "Could not export", [=, this, state = state()](Progress& progress) {
        const Report report = write_scene(*state->scene, native(path), options, progress);
        return [=, this] {
            Q_EMIT exported();
            Q_EMIT noticed({false, "Exported", path + listed(report.findings)});
        };
    });
}

}  // namespace tomomesh::gui
