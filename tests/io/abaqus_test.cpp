#include "texts.hpp"

namespace tomomesh::io::test {
namespace {

TEST(Abaqus, AnAbaqusSetOfOnePartDoesNotNameAnother) {
    const std::string element = "*Element, type=C3D4, elset=";
    const Scene scene =
        parse("a.inp", "*Part, name=A\n*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,6\n" + element +
                           "a\n1,1,2,3,4\n" +
                           "*Part, name=B\n*Node\n1,5,0,0\n2,7,0,0\n3,5,1,0\n4,5,0,6\n" + element +
                           "b\n1,1,2,3,4\n" + "*Assembly\n*Elset, elset=of_a, instance=A-1\n1,\n");
    expect_near(Sizes(scene).volumes, {{"a", 1}, {"b", 2}});
    EXPECT_TRUE(has(scene.notes, "sets_ignored"));
}

TEST(Abaqus, AnAbaqusReferencePointMayRepeatANodeNumber) {
    const std::string mesh =
        "*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,6\n*Element, type=C3D4, elset=a\n1,1,2,3,4\n";
    const auto file = [](const std::string& in_part, const std::string& in_instance) {
        return "*Part, name=A\n" + in_part + "*End Part\n*Assembly\n*Instance, name=A-1, part=A\n" +
               in_instance + "*End Instance\n*Node\n1,9,9,9\n*End Assembly\n";
    };
    expect_near(Sizes(parse("a.inp", file(mesh, ""))).volumes, {{"a", 1}});
    expect_near(Sizes(parse("a.inp", file("", mesh))).volumes, {{"a", 1}});
    expect_input_error("a.inp", file(mesh + "*Node\n1,9,9,9\n", ""), "node 1 is defined twice");
}

TEST(Abaqus, AnInstanceIsMovedAndThenTurned) {
    const std::string mesh =
        "*Node\n1,0,0,0\n2,1,0,0\n3,0,2,0\n4,0,0,6\n*Element, type=C3D4, elset=a\n1,1,2,3,4\n";
    const auto instance = [](const std::string& own) {
        return "*Instance, name=A-1, part=A\n10,0,0\n0,0,0, 0,0,5, 90\n" + own + "*End Instance\n";
    };
    const std::string part = "*Part, name=A\n" + mesh + "*End Part\n*Assembly\n";
    for (const std::string& text :
         {part + instance(""), "*Part, name=A\n*End Part\n*Assembly\n" + instance(mesh)}) {
        const Box box = parse("a.inp", text).surface.bounds();
        EXPECT_LT(distance(box.low, {-2, 10, 0}) + distance(box.high, {0, 11, 6}), 1e-12);
    }
    expect_input_error("a.inp", part + instance("") + instance(""), "second instance");
}

}  // namespace
}  // namespace tomomesh::io::test
