// The jobs of a Document.

#include <QFile>
#include <QFileInfo>

#include "tomomesh/gui/document/document.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/model/sources/numbered_labels.hpp"
#include "tomomesh/model/sources/source.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh::gui {
namespace {

std::filesystem::path native_path(const QString& path) {
    return QFile::encodeName(path).toStdString();
}

template <class Mesh>
std::size_t estimated_bytes(const Mesh& mesh) {
    // Rough bytes for each simplex with its incidences. They only meter the undo budget.
    constexpr std::size_t per_edge = 24;
    constexpr std::size_t per_other = 56;
    std::size_t bytes = 0;
    for_each_level<1, Mesh::top_level>([&](auto level) {
        bytes += mesh.template size<level>() * (level == 2 ? per_edge : per_other);
    });
    return bytes;
}

SurveyedImage survey_source(const std::shared_ptr<const Source>& source, Progress& progress) {
    SurveyedImage surveyed{source, {}};
    surveyed.original = source.get();
    if (std::optional<Image> whole = numbered_labels(*source->image()))
        surveyed.source =
            std::make_shared<Source>(Source{source->name, *std::move(whole), source->unit});
    const Image& image = *surveyed.source->image();
    surveyed.values = survey(image);
    if (surveyed.values.is_labels)
        surveyed.preview = std::make_shared<LabelPreview>(preview_labels(image, progress));
    return surveyed;
}

/// Images never change, so one that is `known` is not surveyed again.
std::shared_ptr<const State> make_state(runner::Project project,
                                        const std::vector<SurveyedImage>& known,
                                        Progress& progress) {
    auto state = std::make_shared<State>(State{std::move(project)});
    const Scene& scene = *state->scene;
    state->extents = measure_extents(scene);
    state->bytes = estimated_bytes(scene.surface) + estimated_bytes(*scene.volume);
    for (const auto& source : scene.sources) {
        if (source->image() == nullptr) continue;
        const auto same = std::ranges::find(known, source.get(), &SurveyedImage::original);
        state->images.push_back(same != known.end() ? *same : survey_source(source, progress));
    }
    return state;
}

runner::Project open_files(const QStringList& paths, const Crop& crop, Progress& progress) {
    std::vector<std::filesystem::path> files;
    for (const QString& path : paths) files.push_back(native_path(path));
    runner::Project project = runner::open_project(files, progress, crop);
    project.subject.clear();  // the title bar has it
    return project;
}

/// What is selected once a step is done. A part that has been reshaped stays selected, so that the
/// next step does not work on everything.
Selection selection_after(const operations::Operation& operation, const operations::Step& step,
                          const Selection& selection, const Scene& from, const Scene& to) {
    // Other steps may give the keys to other vertices.
    if (!step.selection && operation.stage != operations::Stage::analyse) return {};
    if (operation.name == "paint" || operation.name == "delete") return {};
    const bool reshapes = operation.stage == operations::Stage::condition ||
                          operation.stage == operations::Stage::model;
    return reshapes ? select::carried_by_place(select::with_walls(from, selection), from, to)
                    : select::carried_over(selection, from, to);
}

}  // namespace

void Document::load(const QStringList& paths, const std::function<runner::Project(Progress&)>& read,
                    const std::function<void()>& then) {
    start("Opening", "Could not open", [=, this](Progress& progress) {
        return [=, this, state = make_state(read(progress), {}, progress)] {
            states_ = {opened_ = state};
            current_ = 0;
            saved_ = state;
            project_path_.clear();
            tomogram_ = {};
            part_ = select::Part::surface;
            if (then) then();
            Q_EMIT opened(paths);
            show_current({}, false);
            Q_EMIT noticed({false, "Opened " + title(), outcome(scene(), scene().notes)});
        };
    });
}

void Document::open(const QStringList& paths, const io::ReadOptions& options) {
    load(
        paths, [=](Progress& progress) { return open_files(paths, options.crop, progress); },
        [this, paths] {
            if (runner::is_project_file(native_path(paths[0]))) project_path_ = paths[0];
        });
}

void Document::recover(const QString& path) {
    load(
        {}, [path](Progress& progress) { return open_files({path}, {}, progress); },
        [this] { saved_.reset(); });
}

void Document::open_tomogram(const QString& path) {
    start("Opening", "Could not open", [this, path](Progress& progress) {
        const auto read = make_state(open_files({path}, {}, progress), {}, progress);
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
    run("sample",
        membranes ? operations::Arguments{{{"membranes", true}}} : operations::Arguments{});
}

void Document::run(const std::string& name, const operations::Arguments& arguments) {
    const operations::Operation& operation = operations::find_operation(name);
    if (operation.scope == operations::Scope::none) {
        load({}, [=](Progress& progress) {
            return runner::run_steps({}, {{name, arguments}}, progress);
        });
        return;
    }
    if (name == "mesh") return mesh(arguments);
    // A region that is named stands in the place of the selection.
    const bool takes_selection =
        operation.scope != operations::Scope::scene && !arguments.has("region");
    if (takes_selection && selecting_.busy()) {
        after_selecting_.emplace_back([=, this] { run(name, arguments); });
        return;
    }
    const QString title = text(operation.title);
    const bool was_idle = !busy();
    start(title, title + " was not done",
          [=, this, from = state(), picked = picked_, &operation](Progress& progress) {
              const Scene& old = *from->scene;
              operations::Step step{name, arguments};
              if (takes_selection)
                  step.selection =
                      operations::record(select::with_walls(old, picked->selection), old);
              const auto to =
                  make_state(runner::run_steps(*from, {step}, progress), from->images, progress);
              const auto kept = std::make_shared<Selection>(
                  selection_after(operation, step, picked->selection, old, *to->scene));
              return [=, this] {
                  push(from, {to}, *kept);
                  Q_EMIT stepped(name);
                  Q_EMIT noticed({false,
                                  title + ": done",
                                  outcome(scene(), to->history.back().report.findings),
                                  {},
                                  from->scene->volume.empty() && !scene().volume.empty()});
              };
          });
    if (was_idle) attempt_ = {name, arguments};
}

void Document::mesh(const operations::Arguments& arguments) {
    const QString title = text(operations::find_operation("mesh").title);
    start(
        title, title + " was not done", [=, this, plan = plan_mesh(arguments)](Progress& progress) {
            States states{plan.start};
            for (const operations::Step& step : plan.steps()) {
                try {
                    states.push_back(make_state(runner::run_steps(*states.back(), {step}, progress),
                                                plan.start->images, progress));
                } catch (const InputError& error) {
                    if (operations::find_operation(step.operation).stage <=
                        operations::Stage::repair)
                        throw;
                    throw InputError(
                        "the step \"" + operations::find_operation(step.operation).title +
                            "\" cannot be done again, so undo it first: " + error.what(),
                        error.position());
                }
            }
            states.erase(states.begin());
            std::vector<Finding> findings =
                states.at(plan.before.size())->history.back().report.findings;
            if (!plan.caveat.empty())
                findings.insert(findings.begin(), {"meshed_again", plan.caveat});
            return [=, this] {
                push(plan.start, states, {});
                Q_EMIT stepped("mesh");
                Q_EMIT noticed({false, title + ": done", outcome(scene(), findings), {}, true});
            };
        });
}

void Document::run_recipe_file(const QString& path) {
    start(
        "Running the recipe", "The recipe was not run",
        [=, this, from = state()](Progress& progress) {
            const operations::Recipe recipe =
                operations::parse_recipe(io::read_text(native_path(path)), path.toStdString());
            States states;
            runner::run_recipe(*from, recipe, progress, [&](const runner::Project& project) {
                states.push_back(make_state(project, from->images, progress));
            });
            return [=, this] {
                push(from, states, {});
                Q_EMIT noticed({false, "Ran " + QFileInfo(path).fileName(), outcome(scene(), {})});
            };
        });
}

void Document::save(const QString& path, const std::function<void()>& then) {
    start("Saving", "Could not save",
          [=, this, state = state(), project = to_save()](Progress& progress) {
              const std::string bytes = runner::encode(project);
              progress.check();
              io::write_atomically(native_path(path), bytes);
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
        io::write_atomically(native_path(path), operations::to_json(state->recipe()));
        return [=, this] {
            Q_EMIT noticed({false, "Saved the recipe", path + "\nReplay it with tomomesh run."});
        };
    });
}

io::Delivery Export::write(runner::Project project, Progress& progress) const {
    if (!input_unit.empty()) runner::declare_unit(project, input_unit);
    return runner::write_project(project, target, native_path(path), progress);
}

void Document::export_mesh(const Export& job) {
    start("Exporting", "Could not export", [=, this, state = state()](Progress& progress) {
        return [=, this, findings = job.write(*state, progress).report.findings] {
            Q_EMIT exported();
            Q_EMIT noticed({false, "Exported", job.path + listed(findings)});
        };
    });
}

}  // namespace tomomesh::gui
