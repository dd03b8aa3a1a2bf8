#include <QBoxLayout>
#include <QDockWidget>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/modelling/handles.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh::gui {
namespace {

constexpr Rgb tunnel_colour{0, 0.88F, 1};
constexpr Rgb bridge_colour{1, 0.42F, 0};
constexpr float loop_width = 6;  // pixels

void add_loop(const modelling::EdgeLoop& loop, const Rgb& colour, Layer& layer) {
    Batch lines{2, colour, 1, loop_width};
    for (std::size_t i = 0; i < loop.points.size(); ++i) {
        for (const std::size_t k : {i, (i + 1) % loop.points.size()})
            lines.corners.push_back(layer.add_point(loop.points[k]));
    }
    layer.batches.push_back(std::move(lines));
}

/// The normal of the plane that a loop most nearly lies in.
Vec3 axis_of(const modelling::EdgeLoop& loop) {
    Vec3 sum;
    for (std::size_t i = 2; i < loop.points.size(); ++i)
        sum += area_normal({loop.points[0], loop.points[i - 1], loop.points[i]});
    return normalized(sum);
}

/// Looks only while it is on show.
class HandlesPanel : public QWidget {
public:
    HandlesPanel(Document& document, Viewport& viewport)
        : document_(document), viewport_(viewport), tasks_([this](const Error& error) {
              hint_->setText(sentence(QString::fromUtf8(error.what())));
          }) {
        list_->setObjectName("handles");
        list_->headerItem()->setToolTip(
            1, "The length of the loop round the opening, which Fill closes");
        list_->headerItem()->setToolTip(
            2, "The length of the loop round the bridge, which Cut severs");
        fill_->setObjectName("fill handle");
        cut_->setObjectName("cut handle");
        fill_->setIcon(swatch(to_colour(tunnel_colour)));
        cut_->setIcon(swatch(to_colour(bridge_colour)));
        QBoxLayout* row = make_row({hint_, fill_, cut_});
        row->setStretch(0, 1);
        QBoxLayout* column = make_column(this, 8);
        column->addWidget(list_);
        column->addLayout(row);
        connect(&document, &Document::scene_changed, this, &HandlesPanel::search);
        connect(&document, &Document::job_changed, this, &HandlesPanel::offer);
        connect(list_, &QTreeWidget::currentItemChanged, this, &HandlesPanel::show_current);
        connect(list_, &QTreeWidget::itemClicked, this, &HandlesPanel::show_current);
        search();
    }

    void set_on_show(bool on_show) {
        if (on_show != std::exchange(on_show_, on_show)) search();
    }

private:
    const modelling::Flaw* current() const {
        const int row = list_->indexOfTopLevelItem(list_->currentItem());
        return row < 0 || row >= std::ssize(flaws_) ? nullptr
                                                    : &flaws_[static_cast<std::size_t>(row)];
    }

    void search() {
        tasks_.cancel();
        flaws_.clear();
        list_->clear();
        viewport_.withdraw(this);
        offer();
        hint_->setText(document_.scene().surface.empty() ? "There is no surface." : "Looking…");
        if (!on_show_ || document_.scene().surface.empty()) return;
        tasks_.add([this, state = document_.state()](Progress& progress) {
            const std::shared_ptr<const Scene> scene =
                state->scene->repaired ? state->scene
                                       : runner::run_steps(*state, {{"repair"}}, progress).scene;
            modelling::Regions all;
            for (const auto& row : scene->legend.regions) all.insert(row.first);
            return [this, scene,
                    flaws = modelling::find_flaws(scene->surface, scene->legend, all, progress)] {
                list(flaws, *scene);
            };
        });
    }

    void list(const std::vector<modelling::Flaw>& flaws, const Scene& scene) {
        flaws_ = flaws;
        const auto length_of = [&](const modelling::EdgeLoop& loop) {
            return loop.points.empty() ? "–" : length_text(loop.length, scene.unit);
        };
        for (const modelling::Flaw& flaw : flaws) {
            auto* item =
                new QTreeWidgetItem(list_, {text(scene.legend.region_name(flaw.region)),
                                            flaw.is_cavity() ? "cavity" : length_of(flaw.tunnel),
                                            length_of(flaw.handle)});
            item->setToolTip(0,
                             as_tooltip(sentence(text(modelling::describe(flaw, scene.legend)))));
        }
        hint_->setText(flaws.empty() ? "No handle, and no cavity."
                                     : "Click a row to see that place.");
    }

    void offer() {
        const modelling::Flaw* flaw = document_.busy() ? nullptr : current();
        fill_->setEnabled(flaw != nullptr && (flaw->is_cavity() || !flaw->tunnel.points.empty()));
        cut_->setEnabled(flaw != nullptr && !flaw->handle.points.empty());
    }

    void show_current() {
        constexpr double loops_in_view = 1.5;  // lengths of the longer loop
        offer();
        const modelling::Flaw* flaw = current();
        if (flaw == nullptr) return;
        const auto layer = std::make_shared<Layer>(
            Layer{.frame = Frame(document_.state()->extents.all), .on_top = true});
        add_loop(flaw->tunnel, tunnel_colour, *layer);
        add_loop(flaw->handle, bridge_colour, *layer);
        viewport_.set_preview(this, layer);
        if (flaw->is_cavity()) return viewport_.fly_to(flaw->place());
        viewport_.set_pin({});
        const modelling::EdgeLoop& loop = flaw->tunnel.points.empty() ? flaw->handle : flaw->tunnel;
        viewport_.look_through(loop.centre(),
                               loops_in_view * std::max(flaw->tunnel.length, flaw->handle.length),
                               axis_of(loop));
    }

    void fix(const std::string& how) {
        const modelling::Flaw* flaw = current();
        if (flaw == nullptr) return;
        const Vec3 place = flaw->place();
        document_.run("handles",
                      {{{"fix", how}, {"near", std::vector{place.x, place.y, place.z}}}});
    }

    Document& document_;
    Viewport& viewport_;
    bool on_show_ = false;
    std::vector<modelling::Flaw> flaws_;
    QTreeWidget* list_ = make_table({"Region", "Tunnel", "Bridge"});
    QLabel* hint_ = make_label("", "hint");
    QPushButton* fill_ = make_button("Fill", [this] { fix("fill"); });
    QPushButton* cut_ = make_button("Cut", [this] { fix("cut"); });
    TaskQueue tasks_;
};

}  // namespace

QWidget* make_handles_panel(Document& document, Viewport& viewport, QDockWidget& dock) {
    auto* panel = new HandlesPanel(document, viewport);
    // A panel behind another tab is not hidden, so only its dock can tell.
    QObject::connect(&dock, &QDockWidget::visibilityChanged, panel, &HandlesPanel::set_on_show);
    return panel;
}

}  // namespace tomomesh::gui
