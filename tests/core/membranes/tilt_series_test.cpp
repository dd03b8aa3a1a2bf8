// TOMOMESH_SEEDS sets how many random tomograms are tried, and TOMOMESH_FIRST_SEED where they
// start.

#include "tilt_series.hpp"

namespace tomomesh {
namespace {

/// The region of each true compartment, and its volume as a share of the true one.
std::vector<std::pair<RegionId, double>> compare(const Extracted& result, const TiltSeries& truth) {
    std::vector<std::pair<RegionId, double>> found;
    for (const auto& [point, volume] : truth.compartments) {
        const RegionId region = region_at(result.scene, point);
        found.emplace_back(region, region == outside ? 0 : result.volume(region) / volume);
    }
    return found;
}

TEST(TiltSeries, NeighboursAndLayersThatRunIntoEachOtherStayApart) {
    const std::map<unsigned, const char*> cases{
        {2031, "the outlines of two vesicles follow each other on thick sections"},
        {2110, "an outer arc runs on smoothly into the opposite inner arc"},
        {2170, "a speck joins the outer membrane to the inner one"},
        {318, "a crista pinches the matrix in two"},
        {2163, "two vesicles are pressed together"}};
    for (const auto& [seed, what] : cases) {
        const TiltSeries truth(seed);
        for (const auto& [region, ratio] : compare(Extracted(truth.image, closing()), truth))
            EXPECT_NEAR(ratio, 1, 0.08) << what;
    }
}

TEST(TiltSeries, NineteenInTwentyGiveTheirCompartmentsAndNineInTenRangesHold) {
    const auto first = static_cast<unsigned>(setting("TOMOMESH_FIRST_SEED", 0));
    const auto seeds = static_cast<unsigned>(setting("TOMOMESH_SEEDS", 12));
    unsigned right = 0;
    double ranges = 0;
    double held = 0;
    for (unsigned seed = first; seed < first + seeds; ++seed) {
        const TiltSeries truth(seed);
        std::optional<Extracted> result;
        std::string faults = refusal([&] { result.emplace(truth.image, closing()); });
        if (result) {
            EXPECT_EQ(result->defects(), "") << truth.description;
            faults = result->scene.legend.regions.size() == truth.compartments.size()
                         ? ""
                         : " other compartments;";
            for (const auto& found : compare(*result, truth)) {
                const double ratio = found.second;
                if (std::abs(ratio - 1) > 0.08)
                    faults += fmt::format(" {:.2f} of a volume;", ratio);
                const auto share = [&](const char* key) {
                    return figure(result->report, key + std::to_string(found.first));
                };
                ++ranges;
                if (ratio * (1 - share("volume_below_")) < 1 &&
                    ratio * (1 + share("volume_above_")) > 1)
                    ++held;
            }
        }
        if (faults.empty()) {
            ++right;
        } else {
            fmt::print("{}:{}\n", truth.description, faults);
        }
    }
    fmt::print("{} of {} tomograms are right, and {} of {} ranges hold.\n", right, seeds, held,
               ranges);
    EXPECT_GE(right, seeds * 19 / 20);
    // Ranges must be no wider than they need be. Chance allows two standard deviations either way.
    EXPECT_NEAR(held, 0.9 * ranges, 2 * std::sqrt(0.9 * 0.1 * ranges));
}

}  // namespace
}  // namespace tomomesh
