// The knife, the gizmo, the sculpting brush and the list of handles; and what a step must not lose.

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QTest>
#include <QTreeWidget>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/drawing/picking.hpp"
#include "tomomesh/gui/modelling/gizmo.hpp"
#include "tomomesh/gui/view/tools.hpp"
#include "window_fixture.hpp"

namespace tomomesh::gui {
namespace {

using namespace std::string_literals;

class Modelling : public Window {
protected:
    Modelling() {
        open_balls(3);
        view.move_camera([](Camera& camera) { camera.look_along({0, 1, 0}); });
        view.tools().setFocus();
        settle();
    }

    void step(const std::string& operation, std::map<std::string, operations::Value> values = {}) {
        const std::size_t steps = document.state()->history.size();
        document.run(operation, {std::move(values)});
        settle();
        ASSERT_EQ(document.state()->history.size(), steps + 1) << banner();
    }

    double volume_of(const std::string& name) const {
        const auto rows = analysis::measure_regions(scene().surface);
        return rows.at(scene().legend.find_region(name)).volume;
    }

    Box box_of(const std::string& name) const {
        return document.state()->extents.regions.at(scene().legend.find_region(name));
    }

    QPoint grip(const Vec3& centre, Gizmo::Part part) const {
        return Gizmo(view.camera(), centre).place_of(part).toPoint();
    }

    /// The history, saved as a recipe, gives the same file on the command line as the window has.
    void expect_replay() {
        answer("Ctrl+Shift+R", path("steps.json"));
        const auto [code, errors] = run_program(
            "tomomesh", {"run", path("steps.json"), path("balls.obj"), "-o", path("again.vtp")});
        ASSERT_EQ(code, 0) << errors;
        const auto places = [](const Scene& of) {
            std::set<std::array<double, 3>> all;
            for (const Vec3& p : flatten(of.surface).points) all.insert({p.x, p.y, p.z});
            return all;
        };
        EXPECT_TRUE(places(read("again.vtp")) == places(scene()));
    }
};

TEST_F(Modelling, ALineOnTheScreenCutsAndItsKnobSlidesThePlane) {
    const double whole = volume_of("inner");
    press("N");
    drag({on_screen({-12, 0, 0}), on_screen({0, 0, 0}), on_screen({12, 0, 0})});
    press("Return");
    ASSERT_EQ(scene().legend.regions.size(), 4U) << banner();
    EXPECT_NEAR(volume_of("inner_2"), whole / 2, 0.01 * whole);
    EXPECT_GT(box_of("inner_2").centre().z, 0);
    EXPECT_TRUE(find<QLineEdit>("cut/plane")->text().isEmpty());

    press("Ctrl+Z");
    drag({on_screen({-12, 0, 0}), on_screen({0, 0, 0}), on_screen({12, 0, 0})});
    drag({on_screen({0, 0, 0}), on_screen({0, 0, 3}), on_screen({0, 0, 6})});
    press("Return");
    ASSERT_EQ(scene().legend.regions.size(), 3U) << banner();
    EXPECT_NEAR(box_of("outer_2").low.z, 6, 0.2);
    expect_replay();
}

TEST_F(Modelling, TheGizmoMovesAndScalesOneObject) {
    const Box outer = box_of("outer");
    const double before = volume_of("inner");
    press("A");
    click_at({1, -4, 1});
    const QPoint arrow = grip({}, {Gizmo::Kind::arrow, 0});
    drag({arrow, arrow + on_screen({2, 0, 0}) - on_screen({})});
    EXPECT_LT(distance(box_of("inner").centre(), {2, 0, 0}), 0.1) << banner();

    const Vec3 centre = box_of("inner").centre();
    const QPoint square = grip(centre, {Gizmo::Kind::scale});
    drag({square, (square + on_screen(centre)) / 2}, Qt::ControlModifier);
    EXPECT_NEAR(volume_of("inner"), before / 8, 1e-6) << banner();
    EXPECT_LT(distance(box_of("inner").centre(), centre), 1e-6);
    EXPECT_EQ(box_of("outer").high, outer.high);
    expect_replay();

    press("Del");
    EXPECT_EQ(scene().legend.regions.size(), 1U) << banner();
}

TEST_F(Modelling, ACollisionIsShownAndResolvedByAButton) {
    const std::string before = scene_bytes();
    const double whole = volume_of("inner");
    press("A");
    click_at({1, -4, 1});
    drag({on_screen({}), on_screen({9, 0, 0})});
    EXPECT_TRUE(has_substring(banner(), "run into the wall of outer")) << banner();
    EXPECT_EQ(scene_bytes(), before);
    ASSERT_TRUE(view.pin());
    EXPECT_NEAR(norm(*view.pin()), 10, 0.5);
    EXPECT_NEAR(distance(*view.pin(), {9, 0, 0}), 4, 0.5);

    click("remedy take");
    EXPECT_NEAR(box_of("inner").centre().x, 9, 0.1) << banner();
    EXPECT_NEAR(volume_of("inner"), whole, 0.01 * whole);
}

TEST_F(Modelling, TheBrushInflatesAndShrinksUnderTheMouse) {
    step("repair");
    const double before = volume_of("inner");
    const std::vector stroke{on_screen({-1, -4, 0}), on_screen({0, -4, 0}), on_screen({1, -4, 0})};
    press("I");
    drag(stroke);
    EXPECT_GT(volume_of("inner"), before) << banner();
    EXPECT_LT(box_of("inner").low.y, -4.1);
    EXPECT_NEAR(box_of("inner").high.y, 4, 1e-6);
    press("Ctrl+Z");
    drag(stroke, Qt::ControlModifier);
    EXPECT_LT(volume_of("inner"), before) << banner();
    expect_replay();
}

TEST_F(Modelling, AHandleIsListedFlownToAndFilled) {
    step("delete", {{"region", "inner"s}});
    step("difference",
         {{"region", "outer"s}, {"shape", "tube"s}, {"radius", 1.0}, {"length", 30.0}});
    show_panel("Handles");
    const auto* list = find<QTreeWidget>("handles");
    ASSERT_TRUE(QTest::qWaitFor([&] { return list->topLevelItemCount() == 1; }, 60'000));
    click(list->topLevelItem(0));
    const Camera& camera = view.camera();
    EXPECT_LT(std::hypot(camera.focus.x, camera.focus.y), 1);
    EXPECT_FALSE(cast_ray(*view.drawing(), camera, camera.width / 2, camera.height / 2));
    click("fill handle");
    const auto& surface = scene().surface;
    EXPECT_EQ(surface.size<1>() + surface.size<3>(), surface.size<2>() + 2) << banner();
}

TEST_F(Modelling, ThePartsOfACutBodyAreNotSeeThrough) {
    step("delete", {{"region", "inner"s}});
    step("cut", {{"plane", std::vector{0.0, 0.0, 9.0, 0.0, 0.0, 1.0}}});
    step("add", {{"radius", 0.5}, {"at", std::vector{9.0, 9.0, 0.0}}});
    EXPECT_TRUE(document.state()->extents.enclosing.empty());
}

TEST_F(Modelling, AProjectKeepsItsOptions) {
    find<QLineEdit>("mesh/edge-length")->setText("2.5");
    answer("Ctrl+S", path("sized"));
    open("balls.obj");
    EXPECT_EQ(find<QLineEdit>("mesh/edge-length")->text(), "");
    open("sized.tomomesh");
    EXPECT_EQ(find<QLineEdit>("mesh/edge-length")->text(), "2.5");
}

TEST_F(Modelling, UndoKeepsTheColouringAndTheCut) {
    step("mesh");
    view.cut_along({1, 0, 0});
    view.change_look([](Look& look) { look.colouring = Colouring::quality; });
    for (const char* keys : {"Ctrl+Z", "Ctrl+Shift+Z"}) {
        press(keys);
        EXPECT_EQ(view.look().colouring, Colouring::quality) << keys;
        ASSERT_TRUE(view.look().cut) << keys;
        EXPECT_EQ(view.look().cut->normal, (Vec3{1, 0, 0})) << keys;
    }
}

TEST_F(Modelling, DecimatingKeepsTheSelection) {
    press("3");
    press("B");
    drag({on_screen({-11, 0, 11}), on_screen({11, 0, 5})});
    const std::size_t before = scene().surface.size<3>();
    step("decimate", {{"ratio", 0.5}, {"tolerance", 1.0}});
    EXPECT_LT(scene().surface.size<3>(), before);
    ASSERT_FALSE(document.selection().empty());
    EXPECT_GT(select::bounds_of(document.selection(), scene()).low.z, 1);
}

TEST(Wording, ManyRegionsHaveDifferentColours) {
    std::set<Rgb> colours;
    for (RegionId id = 1; id <= 200; ++id) colours.insert(region_colour({}, id));
    EXPECT_EQ(colours.size(), 200U);
}

TEST(Wording, TablesUseTheUnitOfTheScaleBar) {
    const ReadingUnit unit("angstrom", Box{{0, 0, 0}, {3000, 3000, 1000}});
    EXPECT_EQ(unit.name, "nm");
    EXPECT_NEAR(unit.of(1000, 3), 1, 1e-12);
}

TEST(Wording, OnlyWhatWasDoneGetsATick) {
    EXPECT_TRUE(is_warning({"offset_stopped", ""}));
    EXPECT_TRUE(is_warning({"unknown_kind", ""}));
    EXPECT_FALSE(is_warning({"region_cut", ""}));
}

}  // namespace
}  // namespace tomomesh::gui
