#include <fmt/core.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "tomomesh/base/bytes.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/cli/batch/naming.hpp"
#include "tomomesh/cli/batch/schedule.hpp"
#include "tomomesh/cli/batch/table.hpp"
#include "tomomesh/cli/commands.hpp"
#include "tomomesh/cli/console.hpp"
#include "tomomesh/cli/measures.hpp"
#include "tomomesh/cli/provenance.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/measure/csv.hpp"
#include "tomomesh/platform/process.hpp"

namespace tomomesh::cli {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

void make_folder(const fs::path& folder) {
    std::error_code error;
    if (!folder.empty()) fs::create_directories(folder, error);
    if (error) {
        throw InputError(
            fmt::format("{}: the folder cannot be made: {}. Name one in which you may write.",
                        folder.string(), error.message()));
    }
}

/// The `mesh` or `run` that the batch stands for on each input.
std::vector<Request> requests_for(const Request& request) {
    Request each{request.path("recipe").empty() ? "mesh" : "run",
                 request.path("recipe"),
                 {},
                 request.arguments,
                 request.settings};
    if (each.command == "run" && !request.arguments.values.empty()) {
        throw UsageError(fmt::format("--{} cannot go with --recipe. Put it into the recipe's step.",
                                     request.arguments.values.begin()->first));
    }
    each.settings.values["quiet"] = true;
    constexpr double default_share = 0.8;  // of the memory; the rest is for spikes and the system
    each.settings.values.try_emplace("memory", default_share * usable_memory() / gigabyte);
    const io::Target target = plan_for(each).target;
    const std::string format =
        request.settings.get_or<std::string>("format", target.solver.empty() ? "vtu" : "");
    const std::string extension =
        io::path_for(target, fs::path("mesh").replace_extension(format)).extension();
    std::vector<Request> requests;
    for (const BatchItem& item : name_inputs(request.inputs)) {
        const std::string base = request.path("output") / item.name;
        each.inputs = {item.input};
        each.settings.values["output"] = base + extension;
        each.settings.values["report"] = base + ".report.json";
        if (!request.path("measures").empty())
            each.settings.values["measures"] = base + ".measures.csv";
        requests.push_back(each);
    }
    return requests;
}

/// Refuses, before any work is done, a batch that would fail for every input or would overwrite an
/// input.
void check_requests(const std::vector<Request>& requests, const fs::path& table,
                    const fs::path& measures) {
    io::refuse_to_overwrite(table, measures);
    const bool plain = plan_for(requests.front()).target.solver.empty();
    for (const Request& request : requests) {
        const fs::path& input = request.inputs[0];
        fs::path output = request.path("output");
        io::refuse_to_overwrite(input, table);
        io::refuse_to_overwrite(input, output);
        for (const fs::path& kept :
             {input, output, request.path("report"), request.path("measures")})
            io::refuse_to_overwrite(kept, measures);
        make_folder(output.parent_path());
        // A format may write further files under the same stem, as XDMF does its .h5.
        std::error_code ignored;
        if (fs::equivalent(input, output.replace_extension(input.extension()), ignored)) {
            throw UsageError(input.string() +
                             " is in the output folder, where results could replace it. Give -o a "
                             "folder of its own.");
        }
    }
    io::check_output(requests.front().path("output"), plain && requests.front().command == "mesh");
}

runner::Json destinations(const std::vector<Request>& requests) {
    runner::Json list = runner::Json::array();
    for (const Request& request : requests)
        list.push_back({{"input", request.inputs[0]}, {"output", request.path("output")}});
    return list;
}

Job job_for(const Request& request, int threads) {
    return {{batch_service, platform::own_program()},
            packed(threads, request.command, request.recipe.native(), request.inputs[0].native(),
                   request.arguments.values, request.settings.values)};
}

runner::Json answer_for(const Outcome& outcome) {
    return {{"exit_code", outcome.exit_code}, {"error", outcome.message}};
}

/// Returns what the batch needs to know, as JSON.
std::string work_on(const Request& request, int threads, const Watchdog::Ending& end) {
    runner::Json answer;
    try {
        set_thread_count(threads);
        Progress progress;
        runner::Json report = current_report(request, progress);
        answer["skipped"] = !report.is_null();
        if (report.is_null()) {
            produce(request, progress, end);
            report = runner::Json::parse(io::read_text(request.path("report")));
        }
        answer["rows"] = done_rows(request.inputs[0], request.path("output"), report);
        answer["measures"] = report.value("measures", runner::Json::array());
        for (runner::Json& row : answer["measures"]) row["input"] = request.inputs[0].string();
    } catch (const std::exception&) {
        answer = answer_for(current_outcome());
    }
    return runner::dump(answer);
}

runner::Json answer_in(const JobResult& result) {
    if (result.failure.empty()) return runner::Json::parse(result.output);
    if (result.end != JobEnd::out_of_memory)
        return {{"exit_code", 4}, {"error", "its job " + result.failure}};
    return {{"exit_code", 3},
            {"error", "it " + result.failure +
                          ". Raise --memory, or ask for a coarser mesh with --edge-length."}};
}

/// Gathers the results, and keeps the table on disk close behind them.
class Ledger {
public:
    Ledger(const std::vector<Request>& requests, fs::path table, fs::path measures, bool quiet)
        : requests_(requests),
          table_(std::move(table)),
          measures_path_(std::move(measures)),
          quiet_(quiet),
          measures_(requests.size()) {
        for (const Request& request : requests)
            rows_.push_back(undone_row(request.inputs[0], "waiting", ""));
        save();
    }

    void enter(std::size_t i, const runner::Json& answer) {
        const std::string input = requests_[i].inputs[0];
        std::string status = "failed";
        if (answer.contains("error")) {
            std::string error = answer["error"];
            if (!error.starts_with(input)) error = input + ": " + error;
            rows_[i] = undone_row(input, status, error);
            errors_[i] = error;
            our_fault_ = our_fault_ || answer["exit_code"] == 4;
        } else {
            rows_[i] = answer["rows"];
            measures_[i] = answer["measures"];
            status = answer["skipped"] ? "up to date" : "done";
            ++(answer["skipped"] ? skipped_ : done_);
        }
        if (!quiet_) {
            const std::size_t count = done_ + skipped_ + errors_.size();
            std::fputs(
                printable(fmt::format("[{}/{}] {}: {}\n", count, rows_.size(), input, status))
                    .c_str(),
                stderr);
        }
        if (Clock::now() - saved_ > std::chrono::seconds(1)) save();
    }

    void save() {
        std::string text = table_header();
        for (const std::string& rows : rows_) text += rows;
        io::write_atomically(table_, text);
        if (!measures_path_.empty())
            io::write_atomically(measures_path_, measure::to_csv(gathered(measures_)));
        saved_ = Clock::now();
    }

    /// @throws InputError or InternalError, listing the failures, if there are any.
    std::string conclude() const {
        std::string text = fmt::format("{} done, {} up to date, {} failed; see {}", done_, skipped_,
                                       errors_.size(), table_.string());
        if (errors_.empty()) return quiet_ ? "" : text + "\n";
        for (const auto& [index, error] : errors_) text += "\n  " + error;
        if (our_fault_) throw InternalError(text);
        throw InputError(text);
    }

private:
    const std::vector<Request>& requests_;
    fs::path table_;
    fs::path measures_path_;
    bool quiet_;
    std::vector<runner::Json> measures_;
    std::vector<std::string> rows_;
    std::map<std::size_t, std::string> errors_;
    std::size_t done_ = 0;
    std::size_t skipped_ = 0;
    bool our_fault_ = false;
    Clock::time_point saved_;
};

}  // namespace

void serve_batch(std::string_view bytes, const Reply& reply) {
    int threads = 0;
    Request request;
    std::string recipe;
    std::string input;
    take(bytes, threads, request.command, recipe, input, request.arguments.values,
         request.settings.values);
    request.recipe = recipe;
    request.inputs = {input};
    reply(work_on(request, threads, [&](const Outcome& outcome) {
        reply(runner::dump(answer_for(outcome)) + worker_protocol::end_mark);
        std::_Exit(worker_protocol::done);
    }));
}

std::string batch(const Request& request, Progress& progress) {
    const std::vector<Request> requests = requests_for(request);
    if (request.flag("dry-run")) return runner::dump(destinations(requests));
    const fs::path table = request.path("table").empty() ? request.path("output") / "results.csv"
                                                         : request.path("table");
    check_requests(requests, table, request.path("measures"));
    if (request.settings.has("block")) {
        for (const Request& each : requests) produce(each, progress);
        return {};
    }
    Ledger ledger(requests, table, request.path("measures"), request.flag("quiet"));
    const Budget budget{thread_count(), gigabyte * requests.front().settings.get<double>("memory")};
    try {
        run_within(
            budget, requests.size(),
            [&](std::size_t i, int threads) { return job_for(requests[i], threads); },
            [&](std::size_t i, const JobResult& result) { ledger.enter(i, answer_in(result)); },
            progress);
    } catch (const Cancelled&) {
        ledger.save();
        throw;
    }
    ledger.save();
    return ledger.conclude();
}

}  // namespace tomomesh::cli
