#include <random>

#include "phantom.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh {
namespace {

TEST(Closing, ItSaysWhatToTry) {
    const auto said = [](const Image& image,
                         const std::map<std::string, operations::Value>& values) {
        return refusal([&] { Extracted(image, closing(values)); });
    };
    EXPECT_SAYS(said(sheet_stack({30}), {}), "enclose nothing");
    EXPECT_SAYS(said(sheet_stack({30}), {}), "--inside");
    const Image closed = sphere_where([](const Vec3&) { return true; });
    EXPECT_SAYS(said(closed, {{"inside", Texts{"24,24,240"}}}),
                "outside the image, which reaches from");
    EXPECT_SAYS(said(closed, {{"inside", Texts{"42,24,24"}}}), "on a membrane. Move it");
    EXPECT_SAYS(said(closed, {{"inside", Texts{"1,1,1"}}}), "no membranes lie round");
    for (const char* second : {"b=33,24,24", "b=15.1,24,24"})
        EXPECT_SAYS(said(closed, {{"inside", Texts{"a=15,24,24", second}}}), "the same name");
    EXPECT_SAYS(said(closed, {{"draw", Texts{"1,2,3,4,5,6"}}}), "the axis across the slice");
    EXPECT_SAYS(said(closed, {{"erase", Texts{"2:24,24,24"}}}), "touches no membrane");
    EXPECT_SAYS(said(closed, {{"beam", std::string("0,0,0")}}), "a direction such as");
    EXPECT_SAYS(said(closed, {{"membranes", Texts{"9"}}}), "no label or object \"9\"");
    EXPECT_SAYS(refusal([&] { Extracted(closed, {{"inside", Texts{"24,24,24"}}}); }),
                "--membranes all");
}

TEST(Closing, NoiseGivesValidWallsOrAMessage) {
    std::minstd_rand random;
    const Image sponge = make_image({30, 30, 30}, [&](const Vec3&) { return random() % 10 < 3; });
    std::string defects;
    const std::string said = refusal([&] { defects = Extracted(sponge, closing()).defects(); });
    EXPECT_EQ(defects, "");
    EXPECT_TRUE(said == "no error" || said.find("--membranes names thin") != std::string::npos)
        << said;
}

TEST(Closing, ItIsTheSameOnOneThreadAndCanBeCancelled) {
    const TriangleList many = flatten(Extracted(sphere_band(), closing()).scene.surface);
    set_thread_count(1);
    Extracted one(sphere_band(), closing());
    set_thread_count(0);
    EXPECT_EQ(flatten(one.scene.surface).points, many.points);

    Progress* running = nullptr;
    Progress progress([&](const std::string& stage, double) {
        if (stage == "Closing the membranes") running->cancel();
    });
    running = &progress;
    EXPECT_THROW(operations::run_operation(operations::find_operation("extract"), one.scene, {},
                                           {closing()}, progress),
                 Cancelled);
}

}  // namespace
}  // namespace tomomesh
