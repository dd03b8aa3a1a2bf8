#include "tomomesh/gui/document/mesh_plan.hpp"

#include "tomomesh/gui/document/closing.hpp"
#include "tomomesh/operations/estimate.hpp"
#include "tomomesh/operations/stages.hpp"

namespace tomomesh::gui {
namespace {

/// Whether the step leaves names or markers that the next mesh should have, and may be sized by.
bool names_walls(const operations::Step& step) {
    return step.operation == "set-unit" || step.operation == "contacts" ||
           (operations::find_operation(step.operation).stage == operations::Stage::mark &&
            !step.arguments.get_or("subregion", false));
}

bool needs_only_walls(const operations::Step& step) {
    return !step.selection &&
           (names_walls(step) ||
            operations::find_operation(step.operation).stage == operations::Stage::analyse);
}

/// Whether `mesh` does the work of this step itself.
bool is_superseded(const operations::Step& step) {
    return operations::find_operation(step.operation).stage == operations::Stage::tetrahedralize;
}

bool can_be_repeated(const operations::Step& step) {
    return needs_only_walls(step) || step.operation == "mark";
}

bool reads_fields(const operations::Arguments& arguments) {
    return arguments.has("local-size") &&
           operations::to_string(arguments.values.at("local-size")).find("field ") !=
               std::string::npos;
}

void extract_anew_if_asked(MeshPlan& plan, const operations::Step* last,
                           const operations::Arguments& arguments) {
    if (last != nullptr && runner::extraction_part(arguments).values !=
                               runner::extraction_part(last->arguments).values)
        plan.before.push_back({"extract", runner::extraction_part(arguments)});
}

/// Adds a repair, since the steps that go before the new mesh refer to names that repair makes.
void add_repair(MeshPlan& plan, const operations::Arguments& arguments) {
    const Scene& scene = *plan.start->scene;
    operations::Arguments repairing = operations::wall_arguments(arguments);
    const bool is_extracted = std::ranges::any_of(
        plan.before, [](const operations::Step& step) { return step.operation == "extract"; });
    if (!is_extracted && operations::needs_extraction(scene, arguments))
        plan.before.push_back({"extract", runner::extraction_part(arguments)});
    std::erase_if(repairing.values, [](const auto& row) {
        return std::ranges::count(operations::find_operation("repair").parameters, row.first,
                                  &operations::Parameter::name) == 0;
    });
    plan.before.push_back({"repair", repairing});
    // The repair applies these three options, and none of them can be applied twice.
    plan.mesh.arguments.values.erase("space-share");
    plan.mesh.arguments.values.erase("rebuild");
    plan.mesh.arguments.values.erase("merge");
}

/// Sorts the steps that followed the earlier mesh into steps before and steps after the new mesh.
void repeat_later_steps(MeshPlan& plan, const std::vector<operations::Step>& later,
                        const operations::Arguments& arguments) {
    std::size_t early = reads_fields(arguments) ? later.size() : 0;
    for (std::size_t i = early; i < later.size(); ++i) {
        if (names_walls(later[i])) early = i + 1;
    }
    if (early > 0) add_repair(plan, arguments);
    for (std::size_t i = 0; i < later.size(); ++i)
        (i < early && needs_only_walls(later[i]) ? plan.before : plan.after).push_back(later[i]);
}

}  // namespace

std::vector<operations::Step> MeshPlan::steps() const {
    std::vector<operations::Step> all = before;
    all.push_back(mesh);
    all.insert(all.end(), after.begin(), after.end());
    return all;
}

MeshPlan plan_mesh(std::span<const std::shared_ptr<const State>> states,
                   const operations::Arguments& arguments) {
    const State& now = *states.back();
    const std::vector<operations::Step> done = now.recipe().steps;
    MeshPlan plan{.start = states.back(), .mesh = {"mesh", arguments}};
    const auto last =
        std::ranges::find(done.rbegin(), done.rend(), "mesh", &operations::Step::operation);
    std::vector<operations::Step> later(last.base(), done.end());
    std::erase_if(later, is_superseded);
    const bool is_first =
        last == done.rend() || std::ranges::any_of(later, [](const operations::Step& step) {
            return step.operation == "extract";
        });
    if (is_first) {
        extract_anew_if_asked(plan, runner::last_extraction(now), arguments);
        return plan;
    }

    // The steps that an earlier plan has put before its mesh are planned again too.
    auto first = std::find_if_not(last + 1, done.rend(), needs_only_walls);
    std::vector<operations::Step> between(first.base(), last.base() - 1);
    if (done.rend() - first > std::ssize(states.front()->history) && first->operation == "repair" &&
        !between.empty()) {
        ++first;
    } else {
        first = last + 1;
        between.clear();
    }
    between.insert(between.end(), later.begin(), later.end());
    const auto kept = static_cast<std::size_t>(done.rend() - first);
    const auto start = std::ranges::find_if(states.rbegin(), states.rend(), [&](const auto& state) {
        return state->history.size() <= kept;
    });
    // A unit that was set for scaled lengths is not that of the input.
    const bool scaled = last->arguments.has("scale") &&
                        std::ranges::count(later, "set-unit", &operations::Step::operation) > 0;
    if (!std::ranges::all_of(later, can_be_repeated) || scaled) {
        plan.caveat = "meshed the earlier mesh again, to keep what was done to it since";
    } else if (start != states.rend()) {
        plan.start = *start;
        plan.before.assign(done.begin() + std::ssize(plan.start->history),
                           done.begin() + static_cast<std::ptrdiff_t>(kept));
        const auto extraction =
            std::ranges::find(first, done.rend(), "extract", &operations::Step::operation);
        extract_anew_if_asked(
            plan, extraction != done.rend() ? &*extraction : runner::last_extraction(*plan.start),
            arguments);
        repeat_later_steps(plan, between, arguments);
        return plan;
    } else if (!now.scene->sources.empty() && std::ranges::none_of(done, names_walls)) {
        plan.before.push_back({"extract", runner::extraction_part(arguments)});
        return plan;
    } else {
        plan.caveat = "meshed the earlier mesh again, since a project does not keep its input";
    }
    extract_anew_if_asked(plan, runner::last_extraction(now), arguments);
    return plan;
}

}  // namespace tomomesh::gui
