#include "tomomesh/gui/document/document.hpp"

#include <QFileInfo>

#include "tomomesh/membranes/membranes.hpp"

namespace tomomesh::gui {
namespace {

/// If an error advises --overlap, the same step with each of the other choices for that.
std::vector<std::pair<QString, operations::Step>> remedies_for(const operations::Step& step,
                                                               const QString& message) {
    const std::map<std::string, QString> titles{{"smaller", "Give it to the smaller"},
                                                {"take", "Take it"},
                                                {"yield", "Yield it"},
                                                {"stop", "Stop short of it"},
                                                {"skip", "Leave those out"}};
    std::vector<std::pair<QString, operations::Step>> remedies;
    for (const operations::Parameter& parameter :
         operations::find_operation(step.operation).parameters) {
        if (parameter.name != "overlap" || !message.contains("--overlap")) continue;
        for (const std::string& choice : parameter.choices) {
            if (!titles.contains(choice)) continue;
            remedies.emplace_back(titles.at(choice), step);
            remedies.back().second.arguments.values["overlap"] = choice;
        }
    }
    return remedies;
}

}  // namespace

Document::Document(std::size_t undo_budget)
    : undo_budget_(undo_budget),
      newest_(std::make_shared<std::shared_ptr<const Picked>>(picked_)),
      jobs_([this](const Error& error) {
          Q_EMIT job_changed();
          Notice notice{true, failure_title_, QString::fromUtf8(error.what()), error.position()};
          if (attempt_) notice.remedies = remedies_for(*attempt_, notice.text);
          Q_EMIT noticed(notice);
      }),
      selecting_([this](const Error& error) {
          after_selecting_.clear();
          report("Could not select", error);
      }),
      analysing_([this](const Error& error) { report("Could not measure the mesh", error); }) {
    membranes::remember_closings();  // so that a correction is quick
}

QString Document::title() const {
    if (!project_path_.isEmpty()) return QFileInfo(project_path_).fileName();
    const auto& inputs = state()->inputs;
    if (inputs.empty()) {
        if (state()->history.empty()) return {};
        return QString::fromStdString(
            operations::find_operation(state()->history.front().step.operation).title);
    }
    const QString first = QString::fromStdString(inputs.front());
    return inputs.size() == 1 ? first : first + QString(" and %1 more").arg(inputs.size() - 1);
}

void Document::report(const QString& title, const Error& error) {
    Q_EMIT noticed({true, title, QString::fromUtf8(error.what()), error.position()});
}

void Document::start(const QString& doing, const QString& failure, const TaskQueue::Task& task) {
    if (busy()) {
        Q_EMIT noticed({true, failure, "Another job is running. Wait for it, or cancel it."});
        return;
    }
    failure_title_ = failure;
    attempt_.reset();
    jobs_.add(
        [this, task](Progress& progress) {
            return [this, finish = task(progress)] {
                Q_EMIT job_changed();
                finish();
            };
        },
        [this](const std::string& stage, double fraction) {
            Q_EMIT progressed(QString::fromStdString(stage), fraction);
        });
    Q_EMIT job_changed();
    Q_EMIT progressed(doing, 0);
}

void Document::cancel() {
    if (!busy()) return;
    jobs_.cancel();
    Q_EMIT job_changed();
    Q_EMIT noticed({false, "Cancelled", "The scene is as it was."});
}

void Document::push(const std::shared_ptr<const State>& from, const States& states,
                    const Selection& kept) {
    const bool had_volume = !scene().volume.empty();
    std::erase_if(states_,
                  [&](const auto& old) { return old->history.size() >= from->history.size(); });
    states_.push_back(from);
    states_.insert(states_.end(), states.begin(), states.end());
    // However large the scene, the last step can be undone.
    std::size_t bytes = 0;
    for (std::size_t i = 0; i + 1 < states_.size(); ++i) bytes += states_[i]->bytes;
    while (states_.size() > 2 && bytes > undo_budget_) {
        bytes -= states_.front()->bytes;
        states_.erase(states_.begin());
    }
    current_ = states_.size() - 1;
    show_current(kept, had_volume);
}

MeshPlan Document::plan_mesh(const operations::Arguments& arguments) const {
    States kept{opened_};
    std::copy_n(states_.begin(), current_ + 1, std::back_inserter(kept));
    return gui::plan_mesh(kept, arguments);
}

runner::Project Document::to_save() const {
    runner::Project project = *state();
    if (describe_view) project.view = describe_view();
    if (add_options) project.view = add_options(project.view);
    return project;
}

void Document::show_current(const Selection& kept, bool had_volume) {
    const select::Part before = part_;
    if (scene().volume.empty() == had_volume)
        part_ = had_volume ? select::Part::surface : select::Part::volume;
    reset_selection(part_ == before ? kept : Selection{});
    analyse();
    Q_EMIT scene_changed();
    Q_EMIT selection_changed();
    Q_EMIT summary_changed();
}

void Document::analyse() {
    // Compare with the scene before the last step that could change a shape.
    std::shared_ptr<const Scene> before = std::make_shared<Scene>();
    for (std::size_t i = current_; i > 0; --i) {
        const operations::Stage stage =
            operations::find_operation(states_[i]->history.back().step.operation).stage;
        if (stage == operations::Stage::mark || stage == operations::Stage::analyse) continue;
        before = states_[i - 1]->scene;
        break;
    }
    summary_.reset();
    analysing_.cancel();
    analysing_.add([this, before, now = state()->scene](Progress& progress) {
        return [this, summary = std::make_shared<Summary>(summarise(*now, *before, progress))] {
            summary_ = summary;
            Q_EMIT summary_changed();
        };
    });
}

std::pair<std::size_t, std::size_t> Document::undo_range() const {
    return {states_.front()->history.size(), states_.back()->history.size()};
}

void Document::go_to(std::size_t steps) {
    const auto [fewest, most] = undo_range();
    const std::size_t target = std::clamp(steps, fewest, most) - fewest;
    if (busy() || target == current_) return;
    const bool had_volume = !scene().volume.empty();
    current_ = target;
    Q_EMIT returning();
    show_current({}, had_volume);
}

void Document::undo() {
    if (current_ > 0) go_to(state()->history.size() - 1);
}

void Document::redo() {
    go_to(state()->history.size() + 1);
}

void Document::set_part(select::Part part) {
    if (part == part_ || scene().volume.empty()) return;
    part_ = part;
    reset_selection({});
    Q_EMIT part_changed();
    Q_EMIT selection_changed();
}

void Document::reset_selection(const Selection& kept) {
    selecting_.cancel();
    after_selecting_.clear();
    picked_ = std::make_shared<Picked>();
    newest_ = std::make_shared<std::shared_ptr<const Picked>>(picked_);
    if (!kept.empty())
        select([kept](const Scene&, select::Part, const Selection&) { return kept; });
}

void Document::select(select::Selector selector, select::Combine how) {
    selecting_.add([this, selector = select::combined(std::move(selector), how),
                    scene = state()->scene, part = part_, shown = shown_,
                    newest = newest_](Progress&) {
        auto picked = std::make_shared<Picked>();
        picked->selection = selector(*scene, part, (*newest)->selection);
        picked->inspection = inspect(*scene, part, picked->selection);
        for (const select::Neighbourhood n : shown) {
            picked->around[n] = select::select_neighbourhood(n)(*scene, part, picked->selection);
        }
        *newest = picked;
        return [this, picked] {
            picked_ = picked;
            Q_EMIT selection_changed();
            if (selecting_.busy()) return;
            for (const auto& waiting : std::exchange(after_selecting_, {})) waiting();
        };
    });
}

void Document::set_shown(select::Neighbourhood neighbourhood, bool shown) {
    shown_.erase(neighbourhood);
    if (shown) shown_.insert(neighbourhood);
    select([](const Scene&, select::Part, const Selection& same) { return same; });
}

}  // namespace tomomesh::gui
