#include "tomomesh/cli/in_blocks.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <regex>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/version.hpp"
#include "tomomesh/runner/large/large_mesh.hpp"

namespace tomomesh::cli {
namespace {

runner::LargeJob large_job(const Request& request, const Plan& plan) {
    return {plan.inputs[0], request.path("output"), plan.recipe.steps[0], plan.input_unit,
            plan.target};
}

runner::LargeMesher large_mesher(const Request& request, const Plan& plan, Progress& progress) {
    const runner::Json key{version(), request.settings.get_or("memory", 0.0), to_json(plan)};
    return {large_job(request, plan), runner::dump(key), progress};
}

std::string checksum_of(const runner::LargeMesher& mesher, const Progress& progress) {
    std::string all;
    for (const runner::Json& file : files_json(mesher.files(), progress))
        all += file["sha256"].get<std::string>();
    return all;
}

}  // namespace

std::string obstacle_to_blocks(const Request& request, const Plan& plan) {
    if (plan.inputs.size() != 1 || runner::is_project_file(plan.inputs[0]))
        return "only from one image file";
    if (plan.recipe.steps.size() != 1) return "only by `mesh` alone";
    if (!request.path("measures").empty()) return "not with --measures";
    return runner::obstacle_to_blocks(large_job(request, plan));
}

void do_block_job(const Request& request, const Plan& plan, Progress& progress) {
    const auto& part = request.settings.get<std::string>("block");
    std::smatch numbers;
    const bool is_share =
        std::regex_match(part, numbers, std::regex(R"((\d{1,2}):(\d{1,6})/(\d{1,6}))"));
    const int round = is_share ? std::stoi(numbers[1]) : 0;
    const std::size_t share = is_share ? std::stoul(numbers[2]) : 0;
    const std::size_t shares = is_share ? std::stoul(numbers[3]) : 0;
    if (part != "plan" && (round < 1 || round > runner::WindowMesher::planned_rounds || share < 1 ||
                           share > shares)) {
        throw UsageError(fmt::format(
            "--block takes plan, or a round from 1 to {} and a share of it, as in 1:2/8",
            runner::WindowMesher::planned_rounds));
    }
    if (const std::string obstacle = obstacle_to_blocks(request, plan); !obstacle.empty())
        throw UsageError("a label image can be meshed in blocks, but " + obstacle);
    runner::LargeMesher mesher = large_mesher(request, plan, progress);
    if (!is_share) {
        const std::string checksum = checksum_of(mesher, progress);
        if (!mesher.resume(checksum)) mesher.plan(checksum, progress);
        return;
    }
    if (!mesher.resume({})) {
        throw InputError(runner::blocks_folder(request.path("output")).string() +
                         " has no plan for this command. Run it with --block plan first.");
    }
    mesher.run_share(round - 1, share - 1, shares, progress);
}

std::optional<Product> produce_in_blocks(const Request& request, const Plan& plan,
                                         bool only_if_begun, runner::Json& record,
                                         Progress& progress) {
    std::error_code ignored;
    if (only_if_begun &&
        !std::filesystem::exists(runner::blocks_folder(request.path("output")), ignored))
        return {};
    std::vector<StageTime> stages;
    std::optional<StageClock> clock(std::in_place, progress, stages);
    runner::LargeMesher mesher = large_mesher(request, plan, progress);
    const std::string checksum = checksum_of(mesher, progress);
    const bool resumes = mesher.resume(checksum);
    if (only_if_begun && !resumes) return {};
    check_companions(request, mesher.files(), 1, record, progress);
    if (!resumes) mesher.plan(checksum, progress);
    runner::LargeMesher::Result result = mesher.finish(progress);
    clock.reset();
    return Product{result.report, result.loading, result.written, stages, [result] {
                       return runner::summarize(result.totals, result.scene.legend,
                                                result.scene.unit);
                   }};
}

}  // namespace tomomesh::cli
