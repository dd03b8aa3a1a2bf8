#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QDockWidget>
#include <QDropEvent>
#include <QFile>
#include <QMimeData>
#include <QTest>
#include <QTreeWidget>
#include <csignal>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/io/files.hpp"
#include "window_fixture.hpp"

namespace tomomesh::gui {
namespace {

constexpr const char* open_box_off =
    "OFF\n8 5 0\n0 0 0\n2 0 0\n2 2 0\n0 2 0\n0 0 2\n2 0 2\n2 2 2\n0 2 2\n"
    "4 0 3 2 1\n4 0 1 5 4\n4 1 2 6 5\n4 2 3 7 6\n4 3 0 4 7\n";
constexpr const char* tetrahedron_off =
    "OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n";

std::string bytes_of(const QString& path) {
    QFile file(path);
    EXPECT_TRUE(file.open(QIODevice::ReadOnly)) << path.toStdString();
    return file.readAll().toStdString();
}

class Workflow : public Window {
protected:
    /// Paints a patch of triangles, and returns its area.
    double paint(const QString& name) {
        press("3");
        click_at({});
        press("=");
        double painted = 0;
        for (const Triangle t : document.selection().surface.level<3>())
            painted += area(scene().surface.points(t));
        press("P");
        type(name);
        return painted;
    }

    void rename(const QString& from, const QString& to) {
        QTreeWidgetItem* item = line("scene tree", from);
        click(item);
        press("F2");
        type(to);
    }
};

TEST_F(Workflow, FromTheSampleToAnExportedMesh) {
    click("open sample");
    const Vertex v = nearest_vertex();
    click_at(scene().surface.position(v));
    EXPECT_EQ(document.selection().surface, SimplexSet<3>(v));
    press("Shift+F");
    for (const auto& [key, kind] :
         {std::pair{"S", select::Neighbourhood::star}, {"K", select::Neighbourhood::link}}) {
        EXPECT_EQ(pixels_of(colour_of(kind)), 0);
        press(key);
        EXPECT_GT(pixels_of(colour_of(kind)), 100);
    }
    expect_true_star_and_link();
    press("Esc");
    EXPECT_EQ(pixels_of(colour_of(select::Neighbourhood::link)), 0);

    const analysis::Quality rough = document.summary()->surface;
    run("smooth");
    EXPECT_LT(document.summary()->surface.poor, rough.poor);
    run("decimate");
    EXPECT_LT(scene().surface.size<3>(), rough.elements);
    run("tetrahedralize");
    answer("Ctrl+E", path("cell"));

    const Scene exported = read("cell.vtu");
    EXPECT_EQ(exported.volume.size(), scene().volume.size());
    const auto fills = analysis::measure_regions(exported.volume);
    ASSERT_EQ(fills.size(), 4U);
    const double vesicle = 4 * std::numbers::pi / 3 * std::pow(43, 3);
    EXPECT_NEAR(fills.at(scene().legend.find_region("vesicle")).volume, vesicle, 0.15 * vesicle);
}

TEST_F(Workflow, ABadFileIsExplainedAndTheSceneStays) {
    open_balls();
    const std::string before = scene_bytes();
    write("bad.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 7\n");
    open("bad.off");
    EXPECT_PRED2(has_substring, banner(), "bad.off");
    EXPECT_PRED2(has_substring, run_program("tomomesh", {"info", path("bad.off")}).second,
                 banner());
    EXPECT_EQ(scene_bytes(), before);
}

TEST_F(Workflow, ADroppedFileOpensAndItsDefectsAndRepairsAreListed) {
    write("box.off", open_box_off);
    QMimeData files;
    files.setUrls({QUrl::fromLocalFile(path("box.off"))});
    QDragEnterEvent enter({600, 300}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QDropEvent drop({600, 300}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QApplication::sendEvent(&window, &enter);
    QApplication::sendEvent(&window, &drop);
    settle();
    ASSERT_EQ(scene().surface.size<3>(), 10U);
    EXPECT_EQ(Files::recent().value(0), path("box.off"));

    show_panel("Defects");
    click(line("defects", "Defects")->child(0));
    EXPECT_NEAR(view.camera().focus.z, 2, 1e-9);  // the lid is missing
    EXPECT_TRUE(view.pin());
    run("repair");
    EXPECT_EQ(line("defects", "No defects")->childCount(), 0);
    EXPECT_GE(line("defects", "Repairs")->childCount(), 1);
}

TEST_F(Workflow, ARefusedEditSaysWhyAndWhere) {
    write("tet.off", tetrahedron_off);
    open("tet.off");
    const std::string before = scene_bytes();
    press("2");
    click_at({0.2, 0.2, 0.2});
    press("M");
    EXPECT_EQ(scene_bytes(), before);
    EXPECT_FALSE(banner().empty());
    ASSERT_TRUE(view.pin());
    click("show where");
    EXPECT_LT(distance(view.camera().focus, *view.pin()), 1e-9);
}

TEST_F(Workflow, HandEditsSplitAndMove) {
    open_balls();
    const std::size_t triangles = scene().surface.size<3>();
    press("2");
    click_at({});
    press("D");
    EXPECT_EQ(scene().surface.size<3>(), triangles + 2) << banner();

    press("1");
    press("G");
    const Vec3 from = scene().surface.position(nearest_vertex());
    click_at(from);
    const QPoint target = on_screen(from) + QPoint(7, -6);
    drag({on_screen(from), target});
    EXPECT_LE((on_screen(select::bounds_of(document.selection(), scene()).centre()) - target)
                  .manhattanLength(),
              1)
        << banner();
}

TEST_F(Workflow, APaintedMarkerReachesTheExportedFile) {
    open_balls(3);
    const double painted = paint("synapse");
    click("run mesh");
    answer("Ctrl+E", path("balls.msh"));
    const Scene exported = read("balls.msh");
    const MarkerId marker = exported.legend.find_marker("synapse");
    EXPECT_NEAR(analysis::measure_markers(exported.surface).at(marker), painted, 0.1 * painted);
}

TEST_F(Workflow, AWrongValueNamesItsField) {
    open_balls();
    find<QAction>("Remesh")->trigger();
    settle();
    click("remesh/edge-length");
    type("-2");
    EXPECT_PRED2(has_substring, banner(), "Edge length needs a number above 0");
    EXPECT_TRUE(document.state()->history.empty());
}

TEST_F(Workflow, CancelReturnsAtOnceToTheSameScene) {
    open_balls();
    const std::string before = scene_bytes();
    int reports = 0;
    const auto counting = QObject::connect(&document, &Document::progressed, [&] { ++reports; });
    document.run("remesh", {{{"edge-length", 0.03}}});
    ASSERT_TRUE(QTest::qWaitFor([&] { return reports > 1; }, 60'000));
    QObject::disconnect(counting);
    ASSERT_TRUE(document.busy());
    QTest::mouseClick(find<QWidget>("cancel"), Qt::LeftButton);
    EXPECT_FALSE(document.busy());
    EXPECT_EQ(scene_bytes(), before);
    run("repair");  // nothing of the cancelled job arrives late
    EXPECT_EQ(scene().surface.size<3>(), 640U);
}

TEST_F(Workflow, UndoAndRedoPassThroughIdenticalScenes) {
    open_balls();
    std::vector<std::string> scenes{scene_bytes()};
    const std::vector<std::function<void()>> changes{[&] { rename("inner", "<i>nucleus"); },
                                                     [&] { paint("patch"); }, [&] { run("mesh"); }};
    for (const auto& change : changes) {
        change();
        EXPECT_NE(scene_bytes(), scenes.back()) << banner();
        scenes.push_back(scene_bytes());
    }
    EXPECT_NO_THROW(scene().legend.find_region("<i>nucleus"));
    click(&view, QPoint(5, 400));
    for (std::size_t i = changes.size(); i-- > 0;) {
        press("Ctrl+Z");
        EXPECT_EQ(scene_bytes(), scenes[i]);
    }
    EXPECT_FALSE(document.modified());
    for (std::size_t i = 1; i < scenes.size(); ++i) {
        press("Ctrl+Shift+Z");
        EXPECT_EQ(scene_bytes(), scenes[i]);
    }
    show_panel("History");
    click(line("history", "Rename"));
    EXPECT_EQ(scene_bytes(), scenes[1]);
}

TEST(Undo, ForgetsTheOldestStepsBeyondItsBudget) {
    Document document(1);
    const auto run = [&](const std::string& operation, const operations::Arguments& arguments) {
        document.run(operation, arguments);
        ASSERT_TRUE(QTest::qWaitFor([&] { return !document.busy(); }, 60'000));
    };
    run("sample", {});
    for (const std::string name : {"a", "b", "c"})
        run("rename", {{{"region", std::string("1")}, {"to", name}}});
    document.undo();
    document.undo();
    EXPECT_EQ(document.scene().legend.region_name(1), "b");
    EXPECT_EQ(document.full_history().size(), 4U);
}

TEST_F(Workflow, ARecipeReplaysOnTheCommandLineEvenAfterReopening) {
    open_balls();
    paint("patch");
    run("remesh");
    const std::string saved = scene_bytes();
    answer("Ctrl+S", path("work"));
    EXPECT_FALSE(document.modified());
    open_balls();
    open("work.tomomesh");
    EXPECT_EQ(scene_bytes(), saved);
    EXPECT_EQ(document.state()->history.size(), 2U);

    run("smooth");
    run("mesh");
    answer("Ctrl+E", path("window.vtu"));
    answer("Ctrl+Shift+R", path("recipe.json"));
    const auto replay = [&] {
        return run_program("tomomesh", {"run", path("recipe.json"), path("balls.obj"), "-o",
                                        path("replayed.vtu")});
    };
    ASSERT_EQ(replay().first, 0);
    EXPECT_TRUE(bytes_of(path("window.vtu")) == bytes_of(path("replayed.vtu")));

    press("Ctrl+S");
    open_balls(1);
    answer("Ctrl+R", path("recipe.json"));
    EXPECT_PRED2(has_substring, banner(), "step 1 (paint): it depends on a hand selection");
    EXPECT_EQ(replay().first, 3);
}

TEST_F(Workflow, ClosingAsksAboutUnsavedWorkAndRemembersTheLayout) {
    open_balls();
    run("repair");
    find<QDockWidget>("History panel")->close();
    press("Ctrl+Q");
    choose("Cancel");
    EXPECT_TRUE(window.isVisible());
    press("Ctrl+Q");
    choose("Save");
    answer("End", path("kept"));
    EXPECT_FALSE(window.isVisible());
    EXPECT_TRUE(runner::decode_project(bytes_of(path("kept.tomomesh")), "kept").scene->repaired);

    Document other;
    const MainWindow next(other);
    EXPECT_TRUE(next.findChild<QDockWidget*>("History panel")->isHidden());
    EXPECT_LE(next.minimumSizeHint().width(), 1366);
    EXPECT_LE(next.minimumSizeHint().height(), 700);
}

TEST_F(Workflow, WorkIsRecoveredAfterAKill) {
    const auto work_and_die = [&] {
        open_balls();
        rename("inner", "survivor");
        if (QTest::qWaitFor([&] { return window.files().autosave().settled(); }, 60'000))
            std::raise(SIGKILL);
    };
    EXPECT_EXIT(work_and_die(), testing::KilledBySignal(SIGKILL), "");
    window.files().offer_recovery();
    choose("Recover");
    EXPECT_NO_THROW(scene().legend.find_region("survivor"));
    EXPECT_TRUE(document.modified());

    Document other;
    EXPECT_TRUE(Autosave(other).abandoned().isEmpty());  // the copy now belongs to a living window
}

TEST_F(Workflow, ALabelImageListsItsLabelsAndShowsASlice) {
    const auto write_image = [&](const QString& name, const auto& value_at) {
        std::string voxels;
        for (int i = 0; i < 1000; ++i)
            voxels += static_cast<char>(value_at(i % 10, i / 10 % 10, i / 100));
        write(name,
              "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 10 10 10\nspacings: 2 2 2\nencoding: "
              "raw\n\n" +
                  voxels);
    };
    write_image("labels.nrrd", [](int x, int y, int z) {
        return y < 2 || y > 7 || z < 2 || z > 7 ? 0 : x < 4 ? 3 : 7;
    });
    write_image("grey.nrrd", [](int x, int y, int z) { return (x * 37 + y * 91 + z * 53) % 251; });
    open("labels.nrrd");
    EXPECT_EQ(line("labels", "label_3")->text(2), "144");
    EXPECT_EQ(line("labels", "label_7")->text(3), "1728");
    EXPECT_EQ(line("labels", "label_7")->text(4), "solid ▾");
    click(line("labels", "label_3"), 280);
    choose_role("ignored");
    Rgb in_slice = region_colour({}, 7);
    for (float& channel : in_slice) channel *= 0.75F;
    EXPECT_GT(pixels_in_slice(in_slice), 1000);
    click("slice position");
    press("Home");
    EXPECT_EQ(pixels_in_slice(in_slice), 0);

    click("run extract");
    ASSERT_EQ(scene().legend.regions.size(), 1U) << banner();
    EXPECT_TRUE(scene().legend.regions.contains(7));
    const int grey = pixels_of({0.5F, 0.5F, 0.5F});
    document.open_tomogram(path("grey.nrrd"));
    settle();
    EXPECT_GT(pixels_of({0.5F, 0.5F, 0.5F}), grey + 500);
    EXPECT_EQ(runner::encode(runner::decode_project(runner::encode(*document.state()), "")),
              runner::encode(*document.state()));
}

TEST_F(Workflow, CurvatureIsShownWithItsScale) {
    open_balls(3);
    run("curvature");
    ASSERT_TRUE(view.drawing()->scale);
    EXPECT_EQ(view.drawing()->scale->title, scene().surface_fields.at(0).name);
    EXPECT_EQ(find<QComboBox>("Colour by")->count(),
              4 + static_cast<int>(scene().surface_fields.size()));
    press("Ctrl+Z");
    EXPECT_FALSE(view.drawing()->scale);
}

TEST(ProjectFile, OneOfFormatVersion1StillOpens) {
    const runner::Project project =
        runner::decode_project(bytes_of(TOMOMESH_TEST_DATA "/../release_1_0_0/room.tomomesh"), "");
    const Scene& scene = *project.scene;
    EXPECT_NEAR(analysis::measure_regions(scene.volume).at(scene.legend.find_region("room")).volume,
                8, 1e-9);
    EXPECT_NEAR(analysis::measure_markers(scene.surface).at(scene.legend.find_marker("door")), 2,
                1e-9);
    EXPECT_EQ(project.inputs, std::vector<std::string>{"box.off"});
    EXPECT_EQ(project.history.back().step.operation, "tetrahedralize");
}

TEST(ProjectFile, DamageAndNewerVersionsAreExplained) {
    const std::string good = bytes_of(TOMOMESH_TEST_DATA "/../release_1_0_0/room.tomomesh");
    const auto message = [](const std::string& bytes) -> std::string {
        try {
            runner::decode_project(bytes, "p.tomomesh");
        } catch (const InputError& error) {
            return error.what();
        }
        return "it opened";
    };
    constexpr std::size_t version_at = 17;
    for (std::size_t i = 0; i < good.size(); i += i < 64 ? 1 : 37) {
        std::string changed = good;
        changed[i] ^= 0x40;
        const char* cause = i < version_at       ? "not a tomomesh project"
                            : i < version_at + 4 ? "newer version"
                                                 : "damaged";
        EXPECT_PRED2(has_substring, message(changed), cause);
        EXPECT_PRED2(has_substring, message(good.substr(0, i)), "p.tomomesh: this");
    }
}

TEST(Start, WithoutADisplayOrOpenGLItNamesTheCommandLine) {
    for (const char* platform : {"QT_QPA_PLATFORM=xcb", "QT_QPA_PLATFORM=offscreen"}) {
        const auto [code, message] =
            run_program("tomomesh-gui", {"--sample"}, {"-u", "DISPLAY", platform});
        EXPECT_EQ(code, 3);
        EXPECT_PRED2(has_substring, message, "tomomesh mesh INPUT");
    }
    EXPECT_EQ(run_program("tomomesh-gui", {"--smaple"}).first, 2);
}

}  // namespace
}  // namespace tomomesh::gui
