#pragma once

#include <QObject>
#include <QStringList>
#include <algorithm>
#include <set>

#include "tomomesh/gui/document/export.hpp"
#include "tomomesh/gui/document/extents.hpp"
#include "tomomesh/gui/document/inspection.hpp"
#include "tomomesh/gui/document/label_preview.hpp"
#include "tomomesh/gui/document/mesh_plan.hpp"
#include "tomomesh/gui/document/summary.hpp"
#include "tomomesh/gui/document/task_queue.hpp"
#include "tomomesh/io/options.hpp"
#include "tomomesh/runner/project.hpp"

namespace tomomesh::gui {

/// A message for the user, in plain text.
struct Notice {
    bool is_error = false;
    QString title{};
    QString text{};
    std::optional<Vec3> position{};
    bool offers_export = false;

    /// Other ways to do a step that was refused, each with the text of its button.
    std::vector<std::pair<QString, operations::Step>> remedies{};
};

/// The selection, and what is shown about it.
struct Picked {
    Selection selection;
    std::map<select::Neighbourhood, Selection> around;
    std::optional<Inspection> inspection;
};

/// An image, with what is needed to list and draw it.
struct SurveyedImage {
    std::shared_ptr<const Source> source;
    ImageSurvey values;
    std::shared_ptr<const LabelPreview> preview = std::make_shared<LabelPreview>();
    /// In the scene; `source` differs if its labels had to be numbered.
    const Source* original = nullptr;
};

/// One point to which undo can return. It never changes, so any thread may read it.
struct State : runner::Project {
    Extents extents{};
    std::vector<SurveyedImage> images{};  // those among the scene's sources
    std::size_t bytes = 0;                // about what the scene takes in memory

    bool has_labels() const {
        return std::ranges::any_of(
            images, [](const SurveyedImage& image) { return image.values.is_labels; });
    }
};

/// The user's work: the scene, its history, the selection and the job that is running.
/// A job works on a copy, so one that fails or is cancelled leaves everything as it was.
class Document : public QObject {
    Q_OBJECT

public:
    /// Bytes of earlier scenes to keep; beyond that the oldest steps cannot be undone.
    static constexpr std::size_t default_undo_budget = std::size_t{1} << 30;

    explicit Document(std::size_t undo_budget = default_undo_budget);

    const std::shared_ptr<const State>& state() const { return states_[current_]; }
    const Scene& scene() const { return *state()->scene; }
    bool empty() const { return scene().surface.empty() && scene().sources.empty(); }
    bool modified() const { return !empty() && saved_.lock() != state(); }
    const QString& project_path() const { return project_path_; }
    QString title() const;

    /// As it was opened. Mesh it may start from there again.
    const State& first_state() const { return *opened_; }

    /// Null while it is being computed.
    const Summary* summary() const { return summary_.get(); }

    /// A second image to compare the mesh with; its source is null if there is none.
    const SurveyedImage& tomogram() const { return tomogram_; }

    // Jobs. One runs at a time, and each ends with a notice.

    /// Opens one project, or any number of input files as one scene.
    void open(const QStringList& paths, const io::ReadOptions& options = {});
    /// Opens an autosaved project as work that is not saved.
    void recover(const QString& path);
    void open_tomogram(const QString& path);
    void open_sample(bool membranes);
    /// Applies to the selection if the operation takes one. `mesh` follows `plan_mesh`.
    void run(const std::string& operation, const operations::Arguments& arguments = {});
    void run_recipe_file(const QString& path);
    void save(const QString& path, const std::function<void()>& then = {});
    void save_recipe(const QString& path);
    void export_mesh(const Export& job);
    void cancel();

    MeshPlan plan_mesh(const operations::Arguments& arguments) const;

    /// The present state, with the view as it is now.
    runner::Project to_save() const;
    std::function<std::string()> describe_view;
    std::function<std::string(const std::string& view)> add_options;

    bool busy() const { return jobs_.busy(); }
    /// Whether all work in the background is done.
    bool settled() const { return !busy() && !selecting_.busy() && !analysing_.busy(); }

    /// The fewest and most steps of history that undo and redo can reach.
    std::pair<std::size_t, std::size_t> undo_range() const;
    /// The history with the steps that were undone.
    const std::vector<runner::Entry>& full_history() const { return states_.back()->history; }
    /// Undoes or redoes until this many steps are done, as far as it can.
    void go_to(std::size_t steps);
    void undo();
    void redo();

    /// The mesh on show, in which selections are made.
    select::Part part() const { return part_; }
    void set_part(select::Part part);

    const std::shared_ptr<const Picked>& picked() const { return picked_; }
    const Selection& selection() const { return picked_->selection; }
    void select(select::Selector selector, select::Combine how = select::Combine::replace);
    bool is_shown(select::Neighbourhood neighbourhood) const {
        return shown_.contains(neighbourhood);
    }
    void set_shown(select::Neighbourhood neighbourhood, bool shown);

    void report(const QString& title, const Error& error);

Q_SIGNALS:
    void opened(const QStringList& paths);  // before `scene_changed`, for a scene that is new
    void returning();                       // before `scene_changed`, for an undo or a redo
    void scene_changed();
    void stepped(const std::string& operation);  // after `scene_changed`
    void part_changed();
    void selection_changed();
    void summary_changed();
    void tomogram_changed();
    void saved();
    void exported();
    void job_changed();
    void progressed(const QString& stage, double fraction);
    void noticed(const tomomesh::gui::Notice& notice);

private:
    using States = std::vector<std::shared_ptr<const State>>;

    void start(const QString& doing, const QString& failure, const TaskQueue::Task& task);
    void load(const QStringList& paths, const std::function<runner::Project(Progress&)>& read,
              const std::function<void()>& then = {});
    void mesh(const operations::Arguments& arguments);
    /// Puts the states after `from`, in the place of any that follow it.
    void push(const std::shared_ptr<const State>& from, const States& states,
              const Selection& kept);
    void show_current(const Selection& kept, bool had_volume);
    void reset_selection(const Selection& kept);
    void analyse();

    std::size_t undo_budget_;
    States states_{std::make_shared<State>()};
    std::size_t current_ = 0;
    std::shared_ptr<const State> opened_ = states_.front();  // kept beyond undo, to mesh it again
    std::weak_ptr<const State> saved_;
    QString project_path_;
    SurveyedImage tomogram_;
    std::shared_ptr<const Summary> summary_;

    select::Part part_ = select::Part::surface;
    std::set<select::Neighbourhood> shown_;
    std::shared_ptr<const Picked> picked_ = std::make_shared<Picked>();
    /// The result of the last selector to run, for the next in the queue. Only they touch it.
    std::shared_ptr<std::shared_ptr<const Picked>> newest_;
    std::vector<std::function<void()>> after_selecting_;

    QString failure_title_;
    std::optional<operations::Step> attempt_;  // of the job, if that is a single step
    TaskQueue jobs_;
    TaskQueue selecting_;
    TaskQueue analysing_;
};

}  // namespace tomomesh::gui
