#include "modelled.hpp"

namespace tomomesh::testing {
namespace {

/// Half the trials keep to a coarse grid, on which walls meet in planes, edges and corners.
class RandomSteps {
public:
    explicit RandomSteps(unsigned seed) : random_(seed), on_grid_(seed % 2 == 0) {}

    Scene first_scene() {
        if (on_grid_) return scene_of({make_box({{-2, -2, -2}, {2, 2, 2}}, 4), unit_cube({}, 2)});
        return scene_of({roughened(make_sphere({}, 2.5, 3), 0.04, random_),
                         make_sphere({0.8, 0, 0.9}, 0.6, 2), make_torus(0.9, 0.3, 24, 12)});
    }

    std::pair<std::string, Values> next(const Scene& scene) {
        const std::string region = any_region(scene);
        switch (random_.below(11)) {
            case 0:
            case 1: {
                Values values{
                    {"plane",
                     plane(place(1), place(1) + Vec3{0, 0, random_.chance(0.5) ? 1.5 : 0})},
                    {"keep", any_of({"both", "both", "front", "back"})}};
                if (random_.chance(0.3)) values["region"] = region;
                if (random_.chance(0.3)) values["near"] = numbers(place(2));
                return {"cut", values};
            }
            case 2:
                return {"transform",
                        {{"region", region},
                         {"translate", numbers(place(1))},
                         {"rotate", angles()},
                         {"scale", size(0.5, 1.4)},
                         {"overlap", overlap()}}};
            case 3:
                return {
                    "duplicate",
                    {{"region", region}, {"translate", numbers(place(2))}, {"overlap", overlap()}}};
            case 4:
                return {"add", with_shape({{"overlap", overlap()}})};
            case 5:
                return {any_of({"union", "difference"}), with_shape({{"region", region}})};
            case 6:
                return {any_of({"union", "difference"}),
                        {{"region", region}, {"with", any_region(scene)}}};
            case 7:
                return {"offset",
                        {{"region", region},
                         {"distance", random_.between(-0.3, 0.3)},
                         {"overlap", any_of({"refuse", "stop"})}}};
            case 8: {
                const Vec3 at =
                    flatten(scene.surface).points[random_.below(scene.surface.size<1>())];
                return {"brush",
                        {{"stroke", numbers(at)},
                         {"radius", 0.8},
                         {"mode", any_of({"inflate", "shrink", "smooth"})}}};
            }
            case 9:
                return {"scatter",
                        {{"region", region},
                         {"count", std::int64_t{2}},
                         {"shape", "box"s},
                         {"size", point(0.3, 0.4, 0.5)}}};
            default:
                if (random_.chance(0.5)) return {"delete", {{"region", region}}};
                return {"handles", {{"fix", any_of({"auto", "fill", "cut"})}}};
        }
    }

private:
    double rounded(double value) const { return on_grid_ ? std::round(2 * value) / 2 : value; }
    double size(double low, double high) { return rounded(random_.between(low, high)); }

    Vec3 place(double reach) {
        const Vec3 p = random_.vector(reach);
        return {rounded(p.x), rounded(p.y), rounded(p.z)};
    }

    operations::Value angles() { return numbers(90 * place(1)); }
    std::string overlap() { return any_of({"refuse", "smaller", "take", "yield"}); }
    std::string any_of(const std::vector<std::string>& words) {
        return words[random_.below(words.size())];
    }

    std::string any_region(const Scene& scene) {
        std::vector<std::string> names;
        names.reserve(scene.legend.regions.size());
        for (const auto& row : scene.legend.regions) names.push_back(row.second.name);
        return any_of(names);
    }

    Values with_shape(Values values) {
        const std::string shape = any_of({"sphere", "tube", "box", "box"});
        values.insert({{"shape", shape}, {"at", numbers(place(2))}});
        if (random_.chance(0.5)) values["rotate"] = angles();
        if (shape == "box") values["size"] = point(size(0.5, 3), size(0.5, 3), size(0.5, 3));
        if (shape != "box") values["radius"] = size(0.4, 1.1);
        return values;
    }

    Random random_;
    bool on_grid_;
};

/// TOMOMESH_SEEDS="FIRST COUNT" tries other sequences.
TEST(Modelling, RandomStepsAreRefusedOrLeaveASceneThatMeshes) {
    constexpr int steps = 6;
    unsigned first = 0;
    unsigned count = 6;
    if (const char* given = std::getenv("TOMOMESH_SEEDS"))
        std::sscanf(given, "%u %u", &first, &count);
    unsigned done = 0;
    for (unsigned seed = first; seed < first + count; ++seed) {
        RandomSteps random(seed);
        Scene scene = random.first_scene();
        std::string story = "seed " + std::to_string(seed);
        for (int step = 0; step < steps; ++step) {
            const auto [operation, values] = random.next(scene);
            story += "\n" + operation;
            for (const auto& [name, value] : values)
                story += " --" + name + " " + operations::to_string(value);
            SCOPED_TRACE(story);
            const Scene before = scene;
            try {
                run(operation, scene, values);
            } catch (const Error& error) {
                EXPECT_EQ(dynamic_cast<const InternalError*>(&error), nullptr) << error.what();
                EXPECT_EQ(flatten(scene.surface).points, flatten(before.surface).points);
                EXPECT_EQ(flatten(scene.surface).walls, flatten(before.surface).walls);
                EXPECT_EQ(scene.legend, before.legend);
                story += std::string(" # ") + error.what();
                continue;
            }
            ++done;
            const std::map<std::string, double> volumes = volumes_of(scene);
            for (const auto& [name, volume] : volumes) EXPECT_GT(volume, 0) << name;
            Scene meshed = scene;
            ASSERT_NO_THROW(run("mesh", meshed, {{"target-dihedral", 5.0}}));
            EXPECT_EQ(check_mesh(meshed.volume).volumes.size(), volumes.size());
        }
        if (std::getenv("TOMOMESH_SEEDS") != nullptr) std::puts(story.c_str());
    }
    EXPECT_GT(done, count * steps / 2);
}

}  // namespace
}  // namespace tomomesh::testing
