// How the window responds with a million triangles. It needs a display:
//     xvfb-run -a -s "-screen 0 1366x768x24" build/bench/gui_bench
// The exit code is 1 if a figure is over its limit.

#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkRenderWindow.h>
#include <vtkRenderer.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QOpenGLWidget>
#include <QTemporaryDir>
#include <QTest>
#include <QTimer>
#include <cstdio>

#include "tomomesh/gui/main_window.hpp"
#include "tomomesh/gui/view/opengl.hpp"
#include "tomomesh/gui/view/overlay.hpp"
#include "tomomesh/gui/view/tools.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/model/primitives.hpp"

namespace tomomesh::gui {
namespace {

double milliseconds(const std::function<void()>& work) {
    QElapsedTimer timer;
    timer.start();
    work();
    return static_cast<double>(timer.nsecsElapsed()) / 1e6;
}

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

/// Times each event of the GUI thread, less the drawing within it.
class TimedApplication : public QApplication {
public:
    using QApplication::QApplication;

    bool notify(QObject* receiver, QEvent* event) override {
        const bool draws = event->type() == QEvent::UpdateRequest ||
                           event->type() == QEvent::Expose || event->type() == QEvent::Paint;
        const double drawn_before = drawing;
        bool handled = false;
        const double took = milliseconds([&] { handled = QApplication::notify(receiver, event); });
        if (draws) drawing = drawn_before + took;
        longest = std::max(longest, took - (drawing - drawn_before));

        return handled;
    }

    double drawing = 0;
    double longest = 0;
};

/// The peer: one actor with VTK's defaults, in a window of the view's size.
class BareActor {
public:
    BareActor(const TriangleList& list, QSize size) {
        vtkNew<vtkPoints> points;
        for (const Vec3& p : list.points) points->InsertNextPoint(p.x, p.y, p.z);
        vtkNew<vtkCellArray> cells;
        for (const auto& t : list.triangles) cells->InsertNextCell({t[0], t[1], t[2]});
        vtkNew<vtkPolyData> data;
        data->SetPoints(points);
        data->SetPolys(cells);
        vtkNew<vtkPolyDataMapper> mapper;
        mapper->SetInputData(data);
        vtkNew<vtkActor> actor;
        actor->SetMapper(mapper);
        renderer_->AddActor(actor);
        window_->AddRenderer(renderer_);
        window_->SetMultiSamples(0);
        window_->SetSize(size.width(), size.height());
    }

    void draw(const Camera& camera) {
        vtkCamera* vtk_camera = renderer_->GetActiveCamera();
        vtk_camera->SetPosition(camera.eye().x, camera.eye().y, camera.eye().z);
        vtk_camera->SetFocalPoint(camera.focus.x, camera.focus.y, camera.focus.z);
        vtk_camera->SetViewUp(camera.up.x, camera.up.y, camera.up.z);
        renderer_->ResetCameraClippingRange();
        window_->Render();
        window_->WaitForCompletion();
    }

private:
    vtkNew<vtkRenderer> renderer_;
    vtkNew<vtkRenderWindow> window_;
};

TriangleList write_spheres(const QString& path) {
    Scene scene;
    TriangleList list;
    for (const Vec3& centre : {Vec3{0, 0, 0}, {2.1, 0, 0}, {1, 0.5, 1.8}, {1, -1.9, 0}}) {
        const RegionId id = scene.legend.add(Region{"sphere"});
        list.append(make_sphere(centre, id < 4 ? 1 : 0.3, id < 4 ? 7 : 5, id));
    }
    scene.surface = build_surface(list);
    Progress progress;
    io::write_scene(scene, path.toStdString(), {}, progress);
    return list;
}

class WindowBenchmark {
public:
    WindowBenchmark(TimedApplication& application, const QTemporaryDir& folder)
        : application_(application), folder_(folder) {
        QObject::connect(window_.findChild<QOpenGLWidget*>(), &QOpenGLWidget::frameSwapped,
                         [this] { ++frames_; });
    }

    bool all(const TriangleList& list) {
        std::printf("%zu triangles\n%-46s %8s %8s\n", list.size(), "", "measured", "limit");
        report("First picture (ms)", first_picture(), 5000);
        settle();
        report("Click to selection and star, less drawing (ms)", click(), 100);
        edit();
        report("Longest event, apart from drawing (ms)", application_.longest, 200);
        report("Frame, as a multiple of a bare actor's", frame_ratio(list), 1.2);
        model();
        return passed_;
    }

private:
    void report(const char* what, double measured, double limit) {
        std::printf("%-46s %8.2f %8g%s\n", what, measured, limit, measured > limit ? "  OVER" : "");
        passed_ = passed_ && measured <= limit;
    }

    static void wait_for(const std::function<bool()>& done) {
        while (!done()) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }

    void settle() {
        wait_for([this] { return document_.settled() && view_.settled(); });
        QApplication::processEvents();
    }

    void next_frame() {
        wait_for([this, seen = frames_] { return frames_ > seen; });
    }

    double first_picture() {
        return milliseconds([this] {
            window_.show();
            document_.open({folder_.filePath("spheres.obj")});
            wait_for([this] { return view_.drawing() != nullptr; });
            next_frame();
        });
    }

    /// The worst of several clicks.
    double click() {
        document_.set_shown(select::Neighbourhood::star, true);
        settle();
        double worst = 0;
        for (int i = 0; i < 7; ++i) {
            const Vec3 p = view_.camera().project({0.05 * i, 0, 0});
            const QPoint at = view_.mapTo(&window_, QPoint(qRound(p.x), qRound(p.y)));
            const double drawn = application_.drawing;
            const double took = milliseconds([&] {
                QTest::mouseClick(window_.windowHandle(), Qt::LeftButton, {}, at);
                wait_for([this] { return document_.settled() && view_.settled(); });
            });
            worst = std::max(worst, took - (application_.drawing - drawn));
            passed_ =
                passed_ &&
                document_.picked()->around.at(select::Neighbourhood::star).surface.size() > 10;
            settle();
        }
        return worst;
    }

    void edit() {
        const std::vector<std::function<void()>> actions{
            [this] { view_.cut_open(); },
            [this] { view_.change_look([](Look& look) { look.colouring = Colouring::quality; }); },
            [this] { document_.select(select::select_inverse(3)); },
            [this] { document_.run("paint", {{{"name", std::string("all")}}}); },
            [this] { document_.save(folder_.filePath("spheres.tomomesh")); },
            [this] { document_.undo(); },
            [this] { view_.change_look([](Look& look) { look = {}; }); }};
        for (const auto& action : actions) {
            QTimer::singleShot(0, action);
            QApplication::processEvents();
            settle();
        }
    }

    QPointF place_of(const Vec3& point) const { return on_screen(view_.camera(), point); }

    /// The median work for one move of a drag, apart from drawing, and the time from letting go
    /// until all is at rest.
    std::pair<double, double> drag(QPointF from, QPointF to) {
        constexpr int moves = 9;
        const auto at = [&](int i) {
            return view_.mapTo(&window_, (from + (to - from) * i / moves).toPoint());
        };
        const auto less_drawing = [&](const std::function<void()>& work) {
            const double drawn = application_.drawing;
            const double took = milliseconds(work);
            return took - (application_.drawing - drawn);
        };
        window_.findChild<QWidget*>("banner")->hide();
        QTest::mousePress(window_.windowHandle(), Qt::LeftButton, {}, at(0));
        std::vector<double> times;
        for (int i = 1; i <= moves; ++i) {
            times.push_back(less_drawing([&] {
                QTest::mouseMove(window_.windowHandle(), at(i));
                settle();
            }));
        }
        const double rest = less_drawing([&] {
            QTest::mouseRelease(window_.windowHandle(), Qt::LeftButton, {}, at(moves));
            wait_for([this] { return !document_.busy() && view_.settled(); });
        });
        settle();
        return {median(times), rest};
    }

    void model() {
        constexpr double frame_ms = 1000.0 / 60;
        document_.select([](const Scene&, select::Part, const Selection&) { return Selection{}; });
        document_.run("repair");
        settle();
        view_.move_camera([](Camera& camera) { camera.look_along({0, 1, 0}); });
        const std::size_t steps = document_.state()->history.size();

        view_.tools().set_tool(Tool::plane);
        report("Move of the knife (ms)", drag(place_of({-1, 0, 0.2}), place_of({3, 0, 0})).first,
               frame_ms);

        const QPointF small = place_of({1, -1.9, 0});
        view_.tools().set_tool(Tool::object);
        QTest::mouseClick(window_.windowHandle(), Qt::LeftButton, {},
                          view_.mapTo(&window_, small.toPoint()));
        settle();
        const auto moved = drag(small, small + QPointF(0, 40));
        report("Move of the gizmo (ms)", moved.first, frame_ms);

        view_.tools().set_tool(Tool::sculpt);
        view_.tools().resize_brush(0.25);
        const auto sculpted = drag(place_of({-0.3, -1, 0}), place_of({0, -1, 0}));
        report("Move of the brush (ms)", sculpted.first, frame_ms);
        std::printf("From letting go to the new picture: gizmo %.0f ms, brush %.0f ms\n",
                    moved.second, sculpted.second);
        passed_ = passed_ && document_.state()->history.size() == steps + 2;
    }

    double frame_ratio(const TriangleList& list) {
        BareActor bare(list, view_.size());
        std::vector<double> ours;
        std::vector<double> theirs;
        for (int i = 0; i < 21; ++i) {
            ours.push_back(milliseconds([this] {
                view_.move_camera([](Camera& camera) { camera.orbit(9, 0); });
                next_frame();
            }));
            theirs.push_back(milliseconds([&] { bare.draw(view_.camera()); }));
        }
        std::printf("Median frame: %.0f ms; bare actor: %.0f ms\n", median(ours), median(theirs));
        return median(ours) / median(theirs);
    }

    TimedApplication& application_;
    const QTemporaryDir& folder_;
    Document document_;
    MainWindow window_{document_};
    Viewport& view_ = window_.viewport();
    int frames_ = 0;
    bool passed_ = true;
};

}  // namespace
}  // namespace tomomesh::gui

int main(int argc, char** argv) {
    using namespace tomomesh::gui;
    const QTemporaryDir folder;
    for (const char* name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"})
        qputenv(name, folder.path().toLocal8Bit());
    const tomomesh::TriangleList list = write_spheres(folder.filePath("spheres.obj"));
    request_opengl();
    TimedApplication application(argc, argv);
    apply_theme();
    return WindowBenchmark(application, folder).all(list) ? 0 : 1;
}
