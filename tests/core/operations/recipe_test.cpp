#include "tomomesh/operations/recipe.hpp"

#include <gmock/gmock.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// Two tetrahedra, of the regions "left" and "right", that share a face.
Scene two_rooms(const std::array<std::uint32_t, 5>& number = {0, 1, 2, 3, 4}, double width = 0.1) {
    const std::array<Vec3, 5> points{{{0, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-width, 0, 0}, {1, 0, 0}}};
    TetList list;
    list.points.resize(5);
    for (std::size_t i = 0; i < 5; ++i) list.points[number[i]] = points[i];
    list.tets = {{number[0], number[1], number[2], number[3]},
                 {number[0], number[1], number[2], number[4]}};
    Scene scene;
    list.regions = {scene.legend.add(Region{"left", "cell"}), scene.legend.add(Region{"right"})};
    scene.volume = build_volume(list);
    mark_walls(scene.volume.edit(), scene.legend);
    scene.surface = walls_of(scene.volume);
    return scene;
}

Report run(const operations::Recipe& recipe, Scene& scene) {
    Progress progress;
    const runner::Project project =
        runner::run_recipe({std::make_shared<Scene>(scene)}, recipe, progress);
    scene = *project.scene;
    return runner::report_since(project, 0);
}

Report run(const std::string& steps, Scene& scene) {
    const std::string json = R"({"format_version": 1, "other": 2, "steps": [)" + steps + "]}";
    return run(operations::parse_recipe(json, "r.json"), scene);
}

operations::Recipe paint_left_floor(const std::string& name) {
    const Scene scene = two_rooms();
    Selection selection;
    selection.surface.insert(scene.surface.find({0U, 1U, 3U}));
    const operations::Recipe recipe{
        {{"paint", {{{"name", name}}}, operations::record(selection, scene)}}};
    return operations::parse_recipe(operations::to_json(recipe), "r.json");
}

TEST(Recipe, FindsASelectionInAMeshThatIsNumberedOtherwise) {
    const std::string name = "floor \"µ\" \\ 1";
    Scene scene = two_rooms({4, 2, 3, 0, 1});
    run(paint_left_floor(name), scene);
    const MarkerId marker = scene.legend.find_marker(name);
    for (const Triangle t : scene.surface.all<3>()) {
        const Vec3 centre = centroid(scene.surface.points(t));
        const bool is_floor = centre.z == 0 && centre.x < 0;
        EXPECT_EQ(scene.surface.wall(t).marker == marker, is_floor);
        EXPECT_EQ((*scene.volume)[scene.volume->find(scene.surface.name(t))].marker == marker,
                  is_floor);
    }
}

TEST(Recipe, SaysWhenASelectionDoesNotCarryOver) {
    Scene scene = two_rooms({0, 1, 2, 3, 4}, 0.2);
    EXPECT_THAT([&] { run(paint_left_floor("floor"), scene); },
                ThrowsMessage<InputError>(
                    ::testing::AllOf(HasSubstr("step 1 (paint)"), HasSubstr("hand selection"))));
    EXPECT_EQ(scene.legend, two_rooms().legend);
}

TEST(Recipe, ReadsNumiterAsMaxIter) {
    const auto parsed = [](const std::string& operation, const std::string& parameters) {
        const std::string step =
            R"({"operation": ")" + operation + R"(", "parameters": {)" + parameters + "}}";
        return operations::to_json(operations::parse_recipe(
            R"({"format_version": 1, "steps": [)" + step + "]}", "r.json"));
    };
    for (const char* operation : {"coarsen-dense", "coarsen-flat", "normal-smooth"}) {
        EXPECT_THAT(parsed(operation, R"("numiter": 3)"), HasSubstr(R"({"max-iter":3})"));
        EXPECT_THROW(parsed(operation, R"("numiter": 3, "max-iter": 2)"), InputError);
    }
    EXPECT_THROW(parsed("smooth", R"("numiter": 3)"), InputError);
}

TEST(Recipe, RefusesBadFilesWithThePlace) {
    const auto steps = [](const std::string& text) {
        return R"({"format_version": 1, "steps": [)" + text + "]}";
    };
    const std::string paint = R"({"operation": "paint", "selection": {"surface": )";
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "r.json: parse error"},
        {"{\n\"steps\": [,", "line 2"},
        {"[]", "not a recipe"},
        {R"({"format_version": 2, "steps": []})", "newer version"},
        {steps("3"), "step 1: it needs an \"operation\""},
        {steps(R"({"operation": "polish"})"), "no operation \"polish\""},
        {steps(R"({"operation": "rename", "parameter": {}})"), "\"parameter\" is not"},
        {steps(R"({"operation": "rename", "parameters": {"to": 1}})"), "--to needs text"},
        {steps(R"({"operation": "rename", "parameters": {"to": [[]]}})"), "plain list"},
        {steps(paint + R"({"vertices": [[-1, 0, 0, 0]]}}})"), "[key, x, y, z]"},
        {steps(paint + R"({"vertices": [], "simplices": [[7]]}}})"), "keys of \"vertices\""}};
    for (const auto& row : cases) {
        EXPECT_THAT([&] { operations::parse_recipe(row.first, "r.json"); },
                    ThrowsMessage<InputError>(HasSubstr(row.second)));
    }
}

TEST(Recipe, CompactionKeepsEachValueOnItsVertex) {
    Scene scene = two_rooms();
    scene.volume_fields = {{"ten times the key", {0, 10, 20, 30, 40}}};
    scene.volume.edit().remove(scene.volume->find({3U}));
    operations::compact(scene);
    EXPECT_EQ(scene.volume_fields[0].values, (std::vector<double>{0, 10, 20, 40}));
    EXPECT_EQ(scene.volume->key(scene.volume->at_index<1>(3)), 4U);
}

TEST(Paint, TakesTheWallsOfATetrahedronAndDropsMarkersThatItCovers) {
    Scene scene = two_rooms();
    Selection selection;
    selection.volume.insert(scene.volume->find({0U, 1U, 2U, 3U}));
    const operations::Step step{
        "paint", {{{"name", std::string("all")}}}, operations::record(selection, scene)};
    const Report report = run(operations::Recipe{{step}}, scene);
    EXPECT_EQ(report.findings.at(0).count, 4U);
    EXPECT_EQ(scene.legend.markers.size(), 2U);
    EXPECT_NO_THROW(scene.legend.find_marker("right_outside"));
}

TEST(Paint, RefusesASelectionWithNoTriangle) {
    Scene scene = two_rooms();
    Selection selection;
    selection.surface.insert(scene.surface.find({0U, 1U}));
    const operations::Step step{
        "paint", {{{"name", std::string("edge")}}}, operations::record(selection, scene)};
    EXPECT_THROW(run(operations::Recipe{{step}}, scene), InputError);
}

TEST(Rename, KeepsNamesApart) {
    Scene scene = two_rooms();
    const std::string rename = R"({"operation": "rename", "parameters": )";
    run(rename + R"({"region": "1", "to": "nucleus"}},)" + rename +
            R"({"marker": "left_right", "to": "pore"}},)" + rename +
            R"({"object": "cell", "to": "neuron"}})",
        scene);
    EXPECT_EQ(scene.legend.regions[1], (Region{"nucleus", "neuron"}));
    EXPECT_NO_THROW(scene.legend.find_marker("pore"));
    EXPECT_THROW(run(rename + R"({"region": "1", "to": "right"}})", scene), InputError);
    EXPECT_THROW(run(rename + R"({"region": "1", "to": "a\nb"}})", scene), UsageError);
    EXPECT_THROW(run(rename + R"({"to": "x"}})", scene), UsageError);
}

TEST(SetRegion, DropsTheTetrahedraOnlyIfTheyAreOutdated) {
    Scene scene = two_rooms();
    const std::string set = R"({"operation": "set-region", "parameters": {"region": "left", )";
    run(set + R"("colour": [1, 0, 0.5]}})", scene);
    EXPECT_EQ(scene.legend.regions[1].colour, (Rgb{1, 0, 0.5}));
    EXPECT_FALSE(scene.volume.empty());

    const Report report = run(set + R"("fill": "hole", "max-volume": 2}})", scene);
    EXPECT_FALSE(scene.legend.is_meshed(1));
    EXPECT_EQ(scene.legend.regions[1].max_volume, 2);
    EXPECT_TRUE(scene.volume.empty());
    EXPECT_EQ(report.findings.at(0).kind, "volume_dropped");

    run(R"({"operation": "set-marker", "parameters": {"marker": "1", "edge-length": 3}})", scene);
    EXPECT_EQ(scene.legend.markers[1].edge_length, 3);
}

}  // namespace
}  // namespace tomomesh
