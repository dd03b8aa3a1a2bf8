#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/base/version.hpp"
#include "tomomesh/cli/commands.hpp"
#include "tomomesh/cli/in_blocks.hpp"
#include "tomomesh/cli/measures.hpp"
#include "tomomesh/cli/provenance.hpp"
#include "tomomesh/cli/summary_text.hpp"
#include "tomomesh/io/companions.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/measure/csv.hpp"

#include "tomomesh/runner/runner.hpp"
#include "tomomesh/runner/trust.hpp"

namespace tomomesh::cli {
namespace {

namespace fs = std::filesystem;

/// Finds out before the work whether its results can be written.
void check_outputs(const Request& request, const Plan& plan, const Progress& progress) {
    // A solver that wants only the walls gets those of the mesh.
    runner::check_destination(request.path("output"),
                              plan.target.solver.empty() && (request.command == "mesh" ||
                                                             request.command == "tetrahedralize" ||
                                                             request.command == "improve"));
    if (request.command == "measure" && !runner::is_table_file(request.path("output")))
        throw UsageError(request.path("output").string() + ": name a table that ends in .csv");
    io::refuse_to_overwrite(request.path("report"), request.path("measures"));
    for (const fs::path& extra : {request.path("report"), request.path("measures")}) {
        if (extra.empty()) continue;
        for (const fs::path& input : plan.inputs) io::refuse_to_overwrite(input, extra);
        io::refuse_to_overwrite(request.path("output"), extra);
        const io::OutputFile trial(extra, progress);
    }
}

Crop crop_of(const Request& request, const operations::Recipe& recipe) {
    const operations::Arguments& arguments = request.command == "run" && !recipe.steps.empty()
                                                 ? recipe.steps[0].arguments
                                                 : request.arguments;
    return arguments.has("crop") ? make_crop(arguments.get<std::vector<double>>("crop")) : Crop{};
}

/// Puts an extraction before an operation that does not do its own, or says that none was needed.
void add_extraction(const Request& request, const Scene& scene, operations::Recipe& recipe,
                    Report& report) {
    const std::vector<operations::Parameter>& parameters =
        operations::find_operation("extract").parameters;
    operations::Arguments given = request.arguments.only(parameters);
    if (request.command == "sample") return;
    // Only extraction knows where membranes end, and where the sides of a rescaled image are.
    const bool rescales_lamella = !scene.sources.empty() && given.has("voxel-size") &&
                                  given.get_or<std::string>("box", "") == "lamella";
    if (!given.has("membranes") && !rescales_lamella &&
        given.get_or<std::string>("box", "") != "image")
        given.values.erase("box");
    if (scene.extracted && request.command == "repair") given.values.erase("merge");
    if (scene.sources.empty() && !given.has("membranes")) {
        for (const auto& [name, value] : given.values) {
            if (name == "merge" && (request.command == "repair" || request.command == "mesh"))
                continue;
            report.findings.push_back(
                {"option_ignored",
                 fmt::format("--{} did nothing: it is for images, contours and molecules", name)});
        }
    } else if (scene.extracted && given.values.empty()) {
        return;  // a project's surface holds the work that was done on it
    } else if (request.command != "mesh" && request.command != "extract" &&
               request.command != "run") {
        recipe.steps.insert(recipe.steps.begin(),
                            {"extract", operations::complete(parameters, given)});
    }
}

void note_changed_inputs(const Plan& plan, const runner::Json& inputs, Report& report) {
    for (std::size_t i = 0; i < plan.checksums.size(); ++i) {
        if (inputs[i]["sha256"] != plan.checksums[i]) {
            report.findings.push_back(
                {"input_changed",
                 plan.inputs[i].string() + " has changed since the report was written"});
        }
    }
}

bool ends_in_second_order(const operations::Recipe& recipe) {
    if (recipe.steps.empty()) return false;
    const operations::Step& last = recipe.steps.back();
    return last.operation == "second-order" || last.arguments.get_or<std::int64_t>("order", 1) == 2;
}

/// Fails before the work if its result could not be converted.
void check_unit(const Plan& plan, const runner::Project& project) {
    if (plan.inputs.empty()) return;  // a step that generates a scene may yet bring a unit
    try {
        io::require_unit(plan.target, runner::unit_after(plan.recipe.steps, project.scene->unit));
    } catch (const InputError& error) {
        throw InputError(runner::about(project, error.what()));
    }
}

std::string stages_text(const std::vector<StageTime>& stages) {
    std::string text = "Stages:\n";
    for (const auto& [stage, seconds] : stages)
        text += fmt::format("{:9.3f} s  {}\n", seconds, stage);
    return text;
}

/// `is_image` stays set unless the input turns out to be something else than one image.
Product produce_in_memory(const Request& request, Plan& plan, bool& is_image, runner::Json& record,
                          std::optional<Watchdog>& watchdog, Progress& progress) {
    runner::Project project =
        plan.inputs.empty()
            ? runner::Project{.subject = request.command}
            : runner::open_project(plan.inputs, progress, crop_of(request, plan.recipe));
    is_image = project.scene->sources.size() == 1 && project.scene->sources[0]->image() != nullptr;
    check_companions(request, project.files, plan.inputs.size(), record, progress);
    if (!plan.recipe.steps.empty())  // a conversion may give the same bytes, and is soon done
        io::refuse_shared_data(request.path("output"));

    Product product{{.findings = project.scene->notes}};
    Report& report = product.report;
    add_extraction(request, *project.scene, plan.recipe, report);
    if (!plan.input_unit.empty()) report.append(runner::declare_unit(project, plan.input_unit));
    check_unit(plan, project);
    const std::size_t earlier = project.history.size();
    project = request.command == "run"
                  ? runner::run_recipe(std::move(project), plan.recipe, progress)
                  : runner::run_steps(std::move(project), plan.recipe.steps, progress);
    report.append(runner::report_since(project, earlier));
    const io::Delivery delivery = runner::write_project(
        project, plan.target, request.path("output"), progress, &product.written);
    watchdog.reset();  // the output is in place, so its report must follow
    report.append(delivery.report);
    if (const fs::path path = request.path("measures"); !path.empty()) {
        Progress too_late_to_cancel;
        const measure::Table table = runner::measures_of(project, too_late_to_cancel);
        io::write_atomically(product.written.emplace_back(path), measure::to_csv(table));
        record["measures"] = to_json(table);
    }
    product.loading = delivery.loading;
    product.stages = project.stages;
    product.summary = [project] {
        runner::Json summary = runner::summarize(*project.scene, false);
        runner::add_trust(project, summary);
        return summary;
    };
    return product;
}

/// Work is refused for lack of memory before much of it is done, so trying costs little.
Product produce_somehow(const Request& request, Plan& plan, runner::Json& record,
                        std::optional<Watchdog>& watchdog, Progress& progress) {
    const std::string obstacle = obstacle_to_blocks(request, plan);
    if (obstacle.empty()) {
        if (auto resumed = produce_in_blocks(request, plan, true, record, progress))
            return *std::move(resumed);
    }
    bool is_image = true;
    try {
        return produce_in_memory(request, plan, is_image, record, watchdog, progress);
    } catch (const TooLarge& error) {
        if (!is_image || (request.command != "mesh" && !obstacle.empty())) throw;
        if (!obstacle.empty())
            throw TooLarge(
                fmt::format("{} A label image of any size can be meshed in blocks, but {}.",
                            error.what(), obstacle));
    }
    release_free_memory();
    io::refuse_shared_data(request.path("output"));
    return *produce_in_blocks(request, plan, false, record, progress);
}

}  // namespace

void check_companions(const Request& request, const std::vector<fs::path>& files,
                      std::size_t inputs, runner::Json& record, const Progress& progress) {
    const std::vector<fs::path> companions(files.begin() + static_cast<std::ptrdiff_t>(inputs),
                                           files.end());
    if (!request.path("report").empty()) record["companions"] = files_json(companions, progress);
    for (const fs::path& file : companions) {
        for (const char* extra : {"report", "measures"})
            io::refuse_to_overwrite(file, request.path(extra));
    }
    io::check_companions(request.path("output"), files);
}

std::string produce(const Request& asked, Progress& progress, const Watchdog::Ending& end) {
    const auto start = std::chrono::steady_clock::now();
    progress.limit_time(asked.settings.get_or("time-limit", 0.0));
    limit_memory(gigabyte * asked.settings.get_or("memory", 0.0));
    std::optional<Watchdog> watchdog(std::in_place, progress, end);
    const bool reports = !asked.path("report").empty();
    Plan plan = plan_for(asked);
    Request request = asked;
    request.settings.values["output"] =
        io::path_for(plan.target, asked.path("output"), ends_in_second_order(plan.recipe)).native();
    check_outputs(request, plan, progress);
    if (request.settings.has("block")) {
        do_block_job(request, plan, progress);
        return {};
    }

    // The checksums come first, so that they never vouch for a later change.
    runner::Json record{{"version", version()}};
    if (reports || !plan.checksums.empty()) record["inputs"] = files_json(plan.inputs, progress);
    Product product = produce_somehow(request, plan, record, watchdog, progress);
    watchdog.reset();
    Report report;
    note_changed_inputs(plan, record["inputs"], report);
    report.append(product.report);
    std::string stages = request.flag("verbose") ? stages_text(product.stages) : "";
    if (request.flag("quiet") && !reports) return stages;

    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const runner::Json summary = product.summary();
    if (reports) {
        record["outputs"] = files_json(product.written, Progress());  // too late to cancel
        for (const runner::Json& part : {to_json(plan), summary, runner::to_json(report)})
            record.update(part);
        if (!product.loading.empty()) record["loading"] = product.loading;
        record["stages"] = runner::to_json(product.stages);
        record["seconds"] = seconds;
        io::write_atomically(request.path("report"), runner::dump(record));
    }
    if (request.flag("quiet")) return stages;
    return summary_text(summary, 10) + findings_text("Repairs and notes", report.findings, 1) +
           stages +
           fmt::format("Wrote {} in {:.1f} s.\n", request.path("output").string(), seconds) +
           (product.loading.empty() ? "" : "Load it with:\n" + product.loading);
}

}  // namespace tomomesh::cli
