#include <gtest/gtest.h>

#include "tomomesh/operations/estimate.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

TEST(Estimate, IsWithinAFactorOfTwoOfTheMesh) {
    using Texts = std::vector<std::string>;
    const std::vector<std::map<std::string, operations::Value>> choices{
        {}, {{"edge-length", 15.0}}, {{"max-volume", Texts{"2000"}}, {"hole", Texts{"nucleus"}}}};
    for (const auto& values : choices) {
        Scene scene;
        run("sample", scene);
        Progress progress;
        const operations::MeshEstimate estimate = operations::estimate_mesh(
            operations::walls_to_mesh(scene, {values}, progress), {values}, progress);
        run("mesh", scene, values);
        const auto tets = static_cast<double>(scene.volume.size());
        EXPECT_GT(estimate.tets, tets / 2);
        EXPECT_LT(estimate.tets, tets * 2);
    }
}

}  // namespace
}  // namespace tomomesh::testing
