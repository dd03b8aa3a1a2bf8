// Rules, measures, options, export and figures.

#include <QAction>
#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QFile>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPlainTextEdit>
#include <QTableView>
#include <QTest>
#include <QTreeWidget>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/view/initial_view.hpp"
#include "tomomesh/gui/view/saved_view.hpp"
#include "tomomesh/io/files.hpp"
#include "window_fixture.hpp"

namespace tomomesh::gui {
namespace {

using namespace std::string_literals;

class Measuring : public Window {
protected:
    Measuring() { open_balls(3); }

    void act(const std::string& operation, std::map<std::string, operations::Value> values = {}) {
        document.run(operation, {std::move(values)});
        settle();
    }

    void pick(QComboBox* list, const QString& title) {
        ASSERT_GE(list->findText(title), 0) << title.toStdString();
        list->setCurrentText(title);
        Q_EMIT list->activated(list->currentIndex());
        settle();
    }

    /// Waits for text that is made in the background.
    std::string text_with(const QLabel* label, const QString& part) {
        EXPECT_TRUE(QTest::qWaitFor([&] { return label->text().contains(part); }, 120'000))
            << label->text().toStdString();
        return label->text().toStdString();
    }

    void choose_from_menu(const QString& field, const QString& title) {
        find<QLineEdit>(field)->actions().at(0)->trigger();
        choose_role(title);
    }

    std::vector<std::string> steps() const {
        std::vector<std::string> names;
        for (const runner::Entry& entry : document.state()->history)
            names.push_back(entry.step.operation);
        return names;
    }
};

TEST_F(Measuring, ARuleIsBuiltPreviewedAndCarriesItsUnit) {
    act("set-unit", {{"to", "um"s}});
    click("section Mark");
    auto* builder = find<QWidget>("mark/where builder");
    pick(builder->findChild<QComboBox*>("condition kind"), "Beyond");
    pick(builder->findChild<QComboBox*>("condition name"), "outer (region)");
    builder->findChild<QLineEdit*>("condition amount")->setText("5");
    EXPECT_EQ(find<QLineEdit>("mark/where")->text(), "not within 5 um of region outer");
    text_with(builder->findChild<QLabel*>("rule status"), "1,280 triangles");
    EXPECT_GT(pixels_of({0.8F, 0.4F, 0.08F}), 500);

    click("mark/name");
    type("deep");
    const double inner = analysis::measure_regions(scene().surface).at(2).area;
    EXPECT_NEAR(analysis::measure_markers(scene().surface).at(scene().legend.find_marker("deep")),
                inner, 1e-9);
    find<QLineEdit>("mark/where")->setText("region nowhere");
    text_with(builder->findChild<QLabel*>("rule status"), "no region \"nowhere\"");
}

TEST_F(Measuring, MeshingAgainStartsFromTheInputAndKeepsWhatRulesMarked) {
    click("options");
    text_with(find<QLabel>("estimate"), "tetrahedra");
    EXPECT_TRUE(find<QWidget>("mesh/thickness")->isVisible());
    EXPECT_FALSE(find<QWidget>("mesh/voxel-size")->isVisible());
    EXPECT_EQ(find<QLineEdit>("mesh/thickness")->placeholderText(), "off");
    click("run mesh");
    const std::string normal = scene_bytes();
    const std::size_t tets = scene().volume.size();
    click("preset Fine");
    click("run mesh");
    EXPECT_GT(scene().volume.size(), 2 * tets);
    click("preset Normal");
    click("run mesh");
    EXPECT_TRUE(scene_bytes() == normal);
    EXPECT_EQ(steps(), std::vector{"mesh"s});

    act("mark", {{"name", "core"s}, {"where", "marker outer_inner"s}});
    act("thickness");
    find<QLineEdit>("mesh/local-size")->setText("0.3 marker core");
    for (int again = 0; again < 2; ++again) {
        click("run mesh");
        EXPECT_EQ(steps(), (std::vector<std::string>{"repair", "mark", "mesh", "thickness"}));
    }
    const analysis::RegionMeasure core = analysis::measure_regions(scene().surface).at(2);
    EXPECT_NEAR(std::sqrt(core.area / static_cast<double>(core.triangles) / 0.433), 0.3, 0.06);
}

TEST_F(Measuring, AReopenedProjectIsMeshedAgainFromWhereItWasSaved) {
    act("repair");
    act("mark", {{"name", "core"s}, {"where", "marker outer_inner"s}});
    answer("Ctrl+S", path("marked"));
    open("marked.tomomesh");
    act("mesh");
    const std::string first = scene_bytes();
    act("tetrahedralize", {{"edge-length", 2.0}});
    act("mesh");
    EXPECT_TRUE(scene_bytes() == first);
    answer("Ctrl+Shift+S", path("meshed"));
    open("meshed.tomomesh");
    act("mesh");
    EXPECT_PRED2(has_substring, banner(), "does not keep its input");
}

TEST_F(Measuring, HolesComeFromAListAndTheBoxIsDragged) {
    click("options");
    choose_from_menu("mesh/hole", "inner");
    choose_from_menu("mesh/box", "Drag it in the view");
    EXPECT_EQ(find<QLineEdit>("mesh/box")->text(), "-8,-8,-8,8,8,8");
    drag({on_screen({8, 0, 0}), on_screen({6, 0, 0})});
    click("run mesh");
    EXPECT_NEAR(scene().surface.bounds().high.x, 6, 0.15) << banner();
    EXPECT_FALSE(scene().legend.is_meshed(scene().legend.find_region("inner")));
}

TEST_F(Measuring, TheFieldToAdaptToComesFromAList) {
    act("mesh");
    act("curvature");
    choose_from_menu("adapt/error-field", "Mean curvature");
    EXPECT_EQ(find<QLineEdit>("adapt/error-field")->text(), "mean_curvature");
}

TEST_F(Measuring, TheTableSortsFindsCopiesAndExports) {
    act("rename", {{"region", "inner"s}, {"to", "=SUM(A1)"s}});
    act("distance", {{"from", "region 2"s}, {"to", "outer"s}});
    EXPECT_NEAR(view.drawing()->scale->low, 6, 0.1);
    auto* table = find<QTableView>("measures");
    ASSERT_TRUE(QTest::qWaitFor([&] { return table->model()->rowCount() == 2; }, 60'000));
    table->sortByColumn(4, Qt::AscendingOrder);
    click(table->viewport(), QPoint(10, 8));
    EXPECT_NEAR(select::bounds_of(document.selection(), scene()).size().x, 8, 1e-6);
    click("copy measures");
    const QStringList lines = QGuiApplication::clipboard()->text().trimmed().split('\n');
    ASSERT_EQ(lines.size(), 2);
    EXPECT_EQ(lines[1].section('\t', 2, 2), "\"'=SUM(A1)\"");
    click("export measures");
    answer("End", path("table"));
    EXPECT_PRED2(has_substring, io::read_text(path("table.csv").toStdString()), "\"'=SUM(A1)\"");
}

TEST_F(Measuring, ExportTellsWhatIsLostAndHowToLoadIt) {
    act("set-unit", {{"to", "nm"s}});
    act("mesh");
    act("thickness");
    press("Ctrl+E");
    pick(find<QComboBox>("export solver"), "STEPS");
    text_with(find<QLabel>("export notes"), "from nm to um");
    EXPECT_PRED2(has_substring, find<QPlainTextEdit>("export loading")->toPlainText().toStdString(),
                 "LoadGmsh(\"balls_mesh.msh\", 1e-06)");
    auto* formats = find<QComboBox>("export format");
    pick(formats, formats->itemText(formats->findData(".inp")));
    text_with(find<QLabel>("export notes"), "no values at vertices");
    answer("End", path("steps.msh"));
    EXPECT_NEAR(read("steps.msh").surface.bounds().size().x, 0.02, 0.001);
    EXPECT_EQ(scene().unit, "nm");
}

TEST_F(Measuring, AFlatCutIsADiscThatTheRulerMeasures) {
    act("mesh", {{"edge-length", 1.5}});
    press("5");
    press("Z");
    view.cut_along({0, 0, 1});
    click("flat cut");
    const Layer& layer = view.drawing()->layer;
    const auto corner = [&](int i) {
        const auto at = 3 * static_cast<std::size_t>(i);
        return layer.frame.centre + layer.frame.radius * Vec3{layer.points[at],
                                                              layer.points[at + 1],
                                                              layer.points[at + 2]};
    };
    double disc = 0;
    for (const Batch& batch : layer.batches) {
        for (std::size_t i = 0; i < batch.corners.size(); i += batch.arity) {
            for (std::size_t k = 2; k < batch.arity; ++k) {
                const TrianglePoints t{corner(batch.corners[i]), corner(batch.corners[i + k - 1]),
                                       corner(batch.corners[i + k])};
                ASSERT_LT(bounds(t).high.z, view.look().cut->offset + 1e-5);
                if (bounds(t).low.z > view.look().cut->offset - 1e-5) disc += area(t);
            }
        }
    }
    EXPECT_NEAR(disc, 100 * std::numbers::pi, 6);
    press("U");
    click_at({-3, 1, 0});
    click_at({3, -7, 0});
    ASSERT_EQ(view.look().ruler.size(), 2U);
    EXPECT_NEAR(distance(view.look().ruler[0], view.look().ruler[1]), 10, 0.1);
}

TEST_F(Measuring, APictureHasAnySizeAndALightOrClearBackground) {
    press("W");
    EXPECT_EQ(view.picture().pixelColor(2, 2), QColor(Qt::white));
    const QImage picture = view.picture({{1700, 1500}, true, false});
    EXPECT_EQ(picture.size(), QSize(1700, 1500));
    EXPECT_EQ(picture.pixelColor(2, 2).alpha(), 0);
    EXPECT_EQ(picture.pixelColor(850, 750).alpha(), 255);
    EXPECT_NEAR(picture.pixelColor(850, 300).alpha(), 255 * (1 - 0.8 * 0.8), 3);  // two clear walls
    EXPECT_EQ(length_text(1e5, "angstrom"), "10 µm");
}

TEST_F(Measuring, AProjectKeepsItsView) {
    act("thickness");
    click("range high");
    press("Ctrl+A");
    type("20");
    EXPECT_EQ(view.drawing()->scale->high, 20);
    drag({{300, 200}, {350, 230}});
    view.change_look([](Look& look) { look.regions[2] = {false, 0.5F}; });
    const Camera camera = view.camera();
    const Cut cut = view.look().cut.value();
    answer("Ctrl+S", path("kept"));
    open_balls();
    open("kept.tomomesh");
    EXPECT_EQ(view.camera().eye(), camera.eye());
    EXPECT_EQ(view.look().cut.value().normal, cut.normal);
    EXPECT_FALSE(view.look().of_region(2).visible);
    EXPECT_EQ(view.look().of_region(2).opacity, 0.5F);
    EXPECT_EQ(view.drawing()->scale.value().high, 20);
    for (const char* wrong : {"", "[]", R"({"forward": [0, 0, 0], "distance": 1})"})
        EXPECT_FALSE(parse_view(wrong));
}

TEST_F(Window, BodiesThatLieApartAreNotCutAndAnOpenOneHasNoVolume) {
    write("two.obj",
          "o a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 2 3 4\nf 1 4 3\nf 1 2 4\nf 1 3 2\n"
          "o b\nv 3 0 0\nv 4 0 0\nv 3 1 0\nv 3 0 1\nf 6 7 8\nf 5 8 7\nf 5 6 8\n");
    open("two.obj");
    EXPECT_EQ(line("region measures", "a")->text(2), "0.1667");
    EXPECT_EQ(line("region measures", "b")->text(2), "open");
    click("run mesh");
    EXPECT_FALSE(scene().volume.empty()) << banner();
    EXPECT_FALSE(view.look().cut);
}

TEST(InitialView, ACutMustMeetMostOfWhatASeeThroughRegionHolds) {
    Extents extents;
    extents.regions = {
        {1, {{0, 0, 0}, {9, 9, 9}}}, {2, {{1, 1, 1}, {2, 6, 2}}}, {3, {{7, 3, 7}, {8, 8, 8}}}};
    extents.enclosing = {1};
    EXPECT_TRUE(misses_most({{1, 0, 0}, 4.5}, extents));
    EXPECT_FALSE(misses_most({{0, -1, 0}, -4.5}, extents));
}

TEST(InitialView, TheSpaceBetweenManyBodiesHasAColourOfItsOwn) {
    Legend legend;
    for (RegionId id = 1; id <= 30; ++id) legend.regions[id].name = id == 30 ? "space" : "body";
    for (RegionId id = 1; id < 30; ++id)
        EXPECT_NE(region_colour(legend, id), region_colour(legend, 30));
}

}  // namespace
}  // namespace tomomesh::gui
