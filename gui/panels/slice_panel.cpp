#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QShowEvent>
#include <QSlider>
#include <QTimer>
#include <QToolButton>
#include <deque>

#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/panels/steps_panel.hpp"
#include "tomomesh/gui/view/slice_view.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

struct CorrectionTool {
    CorrectionKind kind;
    const char* title;
    const char* hint;
};

constexpr std::array correction_tools{
    CorrectionTool{CorrectionKind::compartment, "Compartment",
                   "Click a space that is a compartment of its own."},
    CorrectionTool{CorrectionKind::outside, "Outside",
                   "Click a space that should not be a compartment."},
    CorrectionTool{CorrectionKind::join, "Join", "Click two spaces that are one compartment."},
    CorrectionTool{CorrectionKind::pen, "Pen",
                   "Draw a missing stretch of membrane, on a few slices. The right button pans."},
    CorrectionTool{CorrectionKind::eraser, "Eraser",
                   "Rub out false membrane. Zoom in for a finer eraser."}};

class SlicePanel : public QWidget {
public:
    SlicePanel(Document& document, Viewport& viewport, StepsPanel& steps)
        : document_(document),
          viewport_(viewport),
          steps_(steps),
          view_(new SliceView(document, viewport)) {
        shown_->setObjectName("slice shown");
        shown_->setToolTip("Draw this slice in the 3D view too");
        position_->setObjectName("slice position");
        axis_->addItems({"X", "Y", "Z"});
        axis_->setToolTip("The axis across the slice");
        index_->setMinimumWidth(30);
        QBoxLayout* tools = make_row({});
        for (const CorrectionTool& tool : correction_tools) tools->addWidget(make_tool(tool));
        tools->addStretch();
        QBoxLayout* column = make_column(this, 6);
        column->addLayout(tools);
        column->addWidget(hint_);
        column->addWidget(view_, 1);
        column->addLayout(make_row({axis_, position_, index_, shown_}));

        view_->clicked = [this](const Click& click) { add_click(click); };
        // The job's result is put in place after it has said that it is over.
        connect(&document, &Document::job_changed, this, &SlicePanel::make_next,
                Qt::QueuedConnection);
        connect(&viewport, &Viewport::look_changed, this, &SlicePanel::refresh);
        connect(&document, &Document::opened, this, [this] {
            queue_.clear();
            choose(nullptr);
        });
        connect(shown_, &QCheckBox::clicked, this, [this](bool on) {
            viewport_.change_look([=](Look& look) { look.slice.shown = on; });
        });
        connect(axis_, &QComboBox::activated, this, [this](int axis) {
            viewport_.change_look(
                [=](Look& look) { look.slice.axis = static_cast<std::size_t>(axis); });
        });
        connect(position_, &QSlider::valueChanged, this, [this](int index) {
            viewport_.change_look([&](Look& look) {
                look.slice.position = 1.0 * index / std::max(1, position_->maximum());
            });
        });
        choose(nullptr);
        refresh();
    }

protected:
    /// The 3D view was fitted to the room that it had without this panel.
    void showEvent(QShowEvent* event) override {
        if (event->spontaneous() || !document_.state()->view.empty()) return;
        QTimer::singleShot(0, this, [this] {
            viewport_.move_camera(
                [this](Camera& camera) { camera.fit(document_.state()->extents.extreme_points); });
        });
    }

private:
    QToolButton* make_tool(const CorrectionTool& tool) {
        auto* button = buttons_[&tool] = make_choice_button("correct", tool.title, tool.hint);
        connect(button, &QToolButton::clicked, this,
                [this, &tool](bool on) { choose(on ? &tool : nullptr); });
        return button;
    }

    void choose(const CorrectionTool* tool) {
        chosen_ = tool;
        for (const auto& [other, button] : buttons_) button->setChecked(other == tool);
        hint_->setText(
            tool != nullptr
                ? tool->hint
                : "To correct how the membranes were closed, pick a tool and click in the slice.");
        view_->setCursor(tool != nullptr ? Qt::CrossCursor : Qt::OpenHandCursor);
        view_->stroked = nullptr;
        if (tool != nullptr && tool->kind >= CorrectionKind::pen) {
            view_->stroke_kind = tool->kind;
            view_->stroked = [this](const Correction& stroke) { enqueue(stroke); };
        }
        clicks_.clear();
        show_waiting();
    }

    void add_click(const Click& click) {
        if (chosen_ == nullptr) return;
        clicks_.push_back(click);
        if (chosen_->kind != CorrectionKind::join || clicks_.size() == 2)
            enqueue({chosen_->kind, std::exchange(clicks_, {})});
        show_waiting();
    }

    void enqueue(const Correction& correction) {
        if (!steps_.values("extract").has("membranes")) {
            Q_EMIT document_.noticed({true, "There is nothing to correct",
                                      "Set a label to membrane under Image first."});
            return;
        }
        queue_.push_back(correction);
        make_next();
    }

    /// Each correction is a step of its own, so that it can be undone by itself.
    void make_next() {
        if (!document_.busy()) running_.reset();
        if (!document_.busy() && !queue_.empty()) {
            running_ = queue_.front();
            queue_.pop_front();
            steps_.run("extract", corrected(runner::last_extraction(*document_.state()), *running_,
                                            document_.scene().legend));
        }
        show_waiting();
    }

    void show_waiting() {
        std::vector<Correction> waiting(queue_.begin(), queue_.end());
        if (running_) waiting.push_back(*running_);
        waiting.push_back({CorrectionKind::join, clicks_});
        view_->set_waiting(std::move(waiting));
    }

    void refresh() {
        const Slice& slice = viewport_.look().slice;
        const SurveyedImage surveyed = image_of(slice, *document_.state(), document_.tomogram());
        setHidden(!surveyed.source);
        if (!surveyed.source) return;
        const QSignalBlocker quiet(position_);
        shown_->setChecked(slice.shown);
        axis_->setCurrentIndex(static_cast<int>(slice.axis));
        position_->setMaximum(static_cast<int>(surveyed.source->image()->grid.size.at(slice.axis)) -
                              1);
        position_->setValue(static_cast<int>(slice_index(slice, surveyed)));
        index_->setNum(position_->value());
        const operations::Step* step = runner::last_extraction(*document_.state());
        const bool has_labels = document_.state()->has_labels() ||
                                (step != nullptr && step->arguments.has("membranes"));
        for (const auto& row : buttons_) row.second->setVisible(has_labels);
        hint_->setVisible(has_labels);
    }

    Document& document_;
    Viewport& viewport_;
    StepsPanel& steps_;
    SliceView* view_;
    std::map<const CorrectionTool*, QToolButton*> buttons_;
    const CorrectionTool* chosen_ = nullptr;
    std::vector<Click> clicks_;     // of a join that waits for its second
    std::deque<Correction> queue_;  // made while a job was running
    std::optional<Correction> running_;
    QLabel* hint_ = make_label("", "hint");
    QCheckBox* shown_ = new QCheckBox("In 3D");
    QComboBox* axis_ = new QComboBox;
    QSlider* position_ = new QSlider(Qt::Horizontal);
    QLabel* index_ = make_label("", "hint");
};

}  // namespace

QWidget* make_slice_panel(Document& document, Viewport& viewport, StepsPanel& steps) {
    return new SlicePanel(document, viewport, steps);
}

}  // namespace tomomesh::gui
