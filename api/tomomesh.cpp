// All but the Model: options, watchers, notes and failures.

#include "tomomesh/tomomesh.hpp"

#include "state.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/base/version.hpp"

namespace tomomesh {
namespace {

struct Stoppable {
    std::stop_token stop;
    Watcher watcher;

    bool operator()(const std::string& stage, double fraction) const {
        return (!watcher || watcher(stage, fraction)) && !stop.stop_requested();
    }
};

std::optional<std::array<double, 3>> place_of(const std::optional<Vec3>& position) {
    return position ? std::optional(coordinates(*position)) : std::nullopt;
}

}  // namespace

Option Option::of(std::string name, double number) {
    return {std::move(name), operations::to_string(operations::Value(number))};
}

Option Option::of(std::string name, const std::vector<double>& numbers) {
    return {std::move(name), operations::to_string(operations::Value(numbers))};
}

Watcher stoppable(std::stop_token stop, Watcher watcher) {
    return Stoppable{std::move(stop), std::move(watcher)};
}

void attend(const Watcher& watcher, const std::function<void(Progress&)>& work) {
    Progress progress([&](const std::string& stage, double fraction) {
        if (watcher && !watcher(stage, fraction)) progress.cancel();
    });
    const auto* with_stop = watcher.target<Stoppable>();
    const std::stop_callback on_stop(with_stop != nullptr ? with_stop->stop : std::stop_token(),
                                     [&] { progress.cancel(); });
    try {
        work(progress);
    } catch (const std::exception&) {
        const Outcome outcome = current_outcome();
        throw Failure(static_cast<Failure::Kind>(outcome.exit_code), outcome.message,
                      place_of(outcome.position));
    }
}

operations::Arguments arguments_of(const Options& options,
                                   const std::vector<operations::Parameter>& parameters) {
    operations::Arguments arguments;
    for (const Option& option : options) {
        const auto parameter =
            std::ranges::find(parameters, option.name, &operations::Parameter::name);
        if (parameter == parameters.end())
            throw UsageError("there is no option \"" + option.name + "\" here");
        const auto [entry, is_new] = arguments.values.emplace(
            parameter->name, operations::parse_value(*parameter, option.value));
        if (is_new) continue;
        if (parameter->type != operations::ParameterType::texts)
            throw UsageError("the option \"" + option.name + "\" is given twice");
        std::get<std::vector<std::string>>(entry->second).push_back(option.value);
    }
    return operations::complete(parameters, arguments);
}

std::vector<Note> notes_of(const std::vector<Finding>& findings) {
    std::vector<Note> notes;
    notes.reserve(findings.size());
    for (const Finding& finding : findings)
        notes.push_back({finding.kind, finding.message, place_of(finding.position)});
    return notes;
}

void limit_threads(int threads) {
    set_thread_count(threads);
}

const char* library_version() {
    return version();
}

}  // namespace tomomesh
