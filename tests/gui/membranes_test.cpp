#include <QLineEdit>
#include <QToolButton>
#include <QTreeWidget>

#include "tomomesh/runner/runner.hpp"
#include "window_fixture.hpp"

namespace tomomesh::gui {
namespace {

/// Points of the practice tomogram, in the slice that is shown first.
constexpr Vec3 in_matrix{500, 700, 450};
constexpr Vec3 small_vesicle{1860, 390, 450};
constexpr Vec3 large_vesicle{1815, 1140, 450};
constexpr Vec3 on_membrane{2055, 390, 450};

class Membranes : public Window {
protected:
    Membranes() { click("open practice"); }

    void click_in_slice(const Vec3& point) { click(&slice, slice.on_screen(point).toPoint()); }

    std::set<std::string> regions() const {
        std::set<std::string> all;
        for (const auto& row : scene().legend.regions) all.insert(row.second.name);
        return all;
    }
};

TEST_F(Membranes, ThinSheetsAreProposedAndTheirClosingIsDrawn) {
    EXPECT_EQ(line("labels", "inner_membrane")->text(4), "membrane ▾");
    EXPECT_GT(pixels_of(region_colour({}, 2)), 100);
    EXPECT_EQ(pixels_in_slice(inferred_colour()), 0);
    click("run extract");
    EXPECT_EQ(regions(), (std::set<std::string>{"inner_membrane_lumen", "outer_membrane_lumen",
                                                "vesicle_lumen", "vesicle_lumen_2"}));
    EXPECT_GT(pixels_in_slice(inferred_colour()), 20);
    EXPECT_EQ(view.drawing()->key.front().first, "pale: inferred walls");

    show_panel("Image");
    click(line("labels", "vesicle"), 280);
    choose_role("ignored");
    EXPECT_EQ(regions().size(), 2U) << banner();
}

TEST_F(Membranes, ClicksCorrectItAndUndoSaveAndReplay) {
    click("correct Compartment");
    click_in_slice(in_matrix);
    EXPECT_TRUE(regions().contains("compartment_1")) << banner();
    click_in_slice(on_membrane);
    EXPECT_TRUE(has_substring(banner(), "on a membrane")) << banner();

    click("correct Outside");
    click_in_slice(small_vesicle);
    EXPECT_EQ(regions().size(), 3U);
    press("Ctrl+Z");
    EXPECT_EQ(regions().size(), 4U);
    EXPECT_EQ(find<QLineEdit>("mesh/outside")->text(), "");

    click("correct Join");
    click_in_slice(large_vesicle);
    click_in_slice(small_vesicle);
    const std::set<std::string> joined{"compartment_1", "outer_membrane_lumen", "vesicle_lumen"};
    EXPECT_EQ(regions(), joined);

    const std::string before = scene_bytes();
    Progress progress;
    const operations::Recipe recipe =
        operations::parse_recipe(operations::to_json(document.state()->recipe()), "recipe");
    EXPECT_TRUE(runner::encode({runner::run_recipe({}, recipe, progress).scene}) == before);

    answer("Ctrl+S", path("cell.tomomesh"));
    open("cell.tomomesh");
    EXPECT_TRUE(scene_bytes() == before);
    const std::size_t steps = document.state()->history.size();
    click("run mesh");
    EXPECT_EQ(regions(), joined);
    EXPECT_EQ(document.state()->history.size(), steps + 1);
    EXPECT_FALSE(scene().volume.empty());
}

TEST_F(Membranes, StrokesAreStepsAndWaitTheirTurn) {
    const auto stroke = [&](const Vec3& from, const Vec3& to) {
        QTest::mousePress(&slice, Qt::LeftButton, {}, slice.on_screen(from).toPoint());
        QTest::mouseRelease(&slice, Qt::LeftButton, {}, slice.on_screen(to).toPoint());
    };
    click("run extract");
    const std::set<std::string> unaided = regions();
    const std::size_t steps = document.state()->history.size();
    click("correct Eraser");
    stroke(on_membrane, on_membrane);
    ASSERT_TRUE(document.busy());
    QTest::mouseClick(find<QToolButton>("correct Pen"), Qt::LeftButton);
    stroke(on_membrane + Vec3{-20, -90, 0}, on_membrane + Vec3{-20, 90, 0});
    ASSERT_TRUE(
        QTest::qWaitFor([&] { return document.state()->history.size() == steps + 2; }, 120'000))
        << banner();
    const operations::Arguments last = document.state()->history.back().step.arguments;
    EXPECT_TRUE(last.has("erase") && last.has("draw"));
    EXPECT_EQ(regions(), unaided);

    Progress progress;
    const operations::Recipe recipe =
        operations::parse_recipe(operations::to_json(document.state()->recipe()), "recipe");
    EXPECT_TRUE(runner::encode({runner::run_recipe({}, recipe, progress).scene}) == scene_bytes());
    press("Ctrl+Z");
    EXPECT_EQ(find<QLineEdit>("mesh/draw")->text(), "");
    EXPECT_NE(find<QLineEdit>("mesh/erase")->text(), "");
}

}  // namespace
}  // namespace tomomesh::gui
