#include "tomomesh/gui/main_window.hpp"

#include <QCloseEvent>
#include <QDockWidget>
#include <QLabel>
#include <QMimeData>
#include <QProgressBar>
#include <QPushButton>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QStatusBar>

#include "tomomesh/gui/commands.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/modelling/form_tool.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/panels/steps_panel.hpp"
#include "tomomesh/gui/view/initial_view.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

/// Until a size is saved: this share of the screen, but no less than a small laptop's.
constexpr double first_screen_share = 0.8;
constexpr QSize smallest_first_size(1366, 768);

constexpr double least_progress_shown = 0.02;  // an empty bar would look like no job at all

/// A layout that was saved with other panels is not restored.
constexpr int layout_version = 1;

QStringList files_in(const QMimeData& data) {
    QStringList paths;
    for (const QUrl& url : data.urls()) {
        if (url.isLocalFile()) paths << url.toLocalFile();
    }
    return paths;
}

}  // namespace

MainWindow::MainWindow(Document& document)
    : document_(document),
      files_(document, *this),
      viewport_(new Viewport(document)),
      steps_(new StepsPanel(document, files_, *viewport_)) {
    setAcceptDrops(true);
    auto* views = new QSplitter;
    views->addWidget(viewport_);
    views->addWidget(make_slice_panel(document, *viewport_, *steps_));
    views->setSizes({width(), width()});
    setCentralWidget(views);
    add_view_cards(document, *viewport_, files_);
    add_model_tools(document, *viewport_, *steps_);
    resize(smallest_first_size.expandedTo(screen()->availableSize() * first_screen_share)
               .boundedTo(screen()->availableSize()));
    add_docks();
    add_status_bar();
    add_commands(*this);

    const auto show_title = [this] {
        const QString name = document_.title();
        setWindowTitle(name.isEmpty() ? "tomomesh[*]" : name + "[*] – tomomesh");
        setWindowModified(document_.modified());
    };
    connect(&document, &Document::scene_changed, this, show_title);
    connect(&document, &Document::saved, this, show_title);
    show_title();

    first_layout_ = saveState();
    const QSettings settings;
    restoreGeometry(settings.value("geometry").toByteArray());
    restoreState(settings.value("layout").toByteArray(), layout_version);
}

QDockWidget* MainWindow::add_dock(const QString& title, QWidget* panel, Qt::DockWidgetArea side) {
    auto* dock = new QDockWidget(title, this);
    dock->setObjectName(title + " panel");
    dock->setWidget(panel);
    dock->setFeatures(QDockWidget::DockWidgetClosable | QDockWidget::DockWidgetMovable);
    addDockWidget(side, dock);
    return dock;
}

void MainWindow::add_docks() {
    constexpr auto right = Qt::RightDockWidgetArea;
    setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
    QDockWidget* steps = add_dock("Steps", scrolling(steps_), Qt::LeftDockWidgetArea);
    QDockWidget* scene = add_dock("Scene", make_scene_panel(document_, *viewport_, *steps_), right);
    QDockWidget* quality = add_dock("Quality", make_quality_panel(document_), right);
    QDockWidget* image =
        add_dock("Image", make_image_panel(document_, *viewport_, *steps_, files_), right);
    QDockWidget* inspector = add_dock("Inspect", make_inspector_panel(document_), right);
    QDockWidget* handles = add_dock("Handles", nullptr, right);
    handles->setWidget(make_handles_panel(document_, *viewport_, *handles));
    tabifyDockWidget(scene, image);
    tabifyDockWidget(scene, handles);
    tabifyDockWidget(quality, inspector);
    tabifyDockWidget(quality,
                     add_dock("Defects", make_defects_panel(document_, *viewport_), right));
    tabifyDockWidget(quality, add_dock("History", make_history_panel(document_, files_), right));
    setCorner(Qt::BottomLeftCorner, Qt::LeftDockWidgetArea);
    setCorner(Qt::BottomRightCorner, right);
    QDockWidget* measures = add_dock("Measures", make_measures_panel(document_, *viewport_, files_),
                                     Qt::BottomDockWidgetArea);
    resizeDocks({measures}, {height() / 4}, Qt::Vertical);
    measures->hide();
    measures->toggleViewAction()->setShortcut(QKeySequence("Ctrl+T"));
    connect(&document_, &Document::stepped, measures, [this, measures] {
        if (makes_field(document_.state()->history.back().step)) measures->show();
    });
    scene->raise();
    quality->raise();
    resizeDocks({steps, scene}, {290, 330}, Qt::Horizontal);
    resizeDocks({scene, quality}, {height() * 35 / 100, height() * 52 / 100}, Qt::Vertical);

    // A tab names its panel already, so a title would only take room.
    const auto show_titles = [this] {
        for (QDockWidget* dock : findChildren<QDockWidget*>()) {
            QWidget* blank = dock->titleBarWidget();
            if (tabifiedDockWidgets(dock).isEmpty() == (blank == nullptr)) continue;
            dock->setTitleBarWidget(blank == nullptr ? new QWidget : nullptr);
            delete blank;
        }
    };
    for (QDockWidget* dock : findChildren<QDockWidget*>()) {
        connect(dock, &QDockWidget::dockLocationChanged, this, show_titles, Qt::QueuedConnection);
    }
    show_titles();

    connect(&document_, &Document::scene_changed, this, [this, scene, image] {
        const bool only_images =
            document_.scene().surface.empty() && !document_.state()->images.empty();
        if (only_images != std::exchange(showed_images_, only_images))
            (only_images ? image : scene)->raise();
    });
    connect(&document_, &Document::tomogram_changed, image, &QWidget::raise);
    connect(&document_, &Document::selection_changed, this, [this, inspector] {
        const Selection& selection = document_.selection();
        if (selection.surface.size() + selection.volume.size() == 1) inspector->raise();
    });
}

void MainWindow::add_status_bar() {
    auto* stage = new QLabel;
    auto* bar = new QProgressBar;
    auto* sizes = new QLabel;
    QPushButton* cancel = make_button("Cancel", [this] { document_.cancel(); }, "link");
    cancel->setObjectName("cancel");
    stage->setTextFormat(Qt::PlainText);
    bar->setFixedWidth(200);
    bar->setTextVisible(false);
    statusBar()->setSizeGripEnabled(false);
    statusBar()->setContentsMargins(6, 0, 6, 0);
    statusBar()->setMinimumHeight(28);
    for (QWidget* part : std::initializer_list<QWidget*>{stage, bar, cancel, sizes})
        statusBar()->addPermanentWidget(part);

    const auto show_job = [=, this] {
        for (QWidget* part : std::initializer_list<QWidget*>{stage, bar, cancel})
            part->setVisible(document_.busy());
        sizes->setHidden(document_.busy());
    };
    connect(&document_, &Document::job_changed, this, show_job);
    connect(&document_, &Document::progressed, this,
            [stage, bar](const QString& name, double share) {
                stage->setText(name + "…");
                bar->setValue(qRound(100 * std::clamp(share, least_progress_shown, 1.0)));
            });
    connect(&document_, &Document::summary_changed, this, [this, sizes] {
        const std::size_t defects =
            document_.summary() != nullptr ? document_.summary()->defects.size() : 0;
        const QString tail =
            defects == 1 ? " · 1 defect" : " · " + text(with_commas(defects)) + " defects";
        sizes->setText(sizes_of(document_.scene()) + (defects > 0 ? tail : ""));
    });
    show_job();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (document_.modified() && !may_close_) {
        event->ignore();
        files_.confirm_discarding([this] {
            may_close_ = true;
            close();
        });
        return;
    }
    QSettings settings;
    settings.setValue("geometry", saveGeometry());
    settings.setValue("layout", saveState(layout_version));
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!files_in(*event->mimeData()).isEmpty()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    files_.open(files_in(*event->mimeData()));
}

}  // namespace tomomesh::gui
