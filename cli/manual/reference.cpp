#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "tomomesh/cli/manual/outline.hpp"
#include "tomomesh/cli/manual/pages.hpp"
#include "tomomesh/operations/operation.hpp"

namespace tomomesh::cli {
namespace {

constexpr const char* opening = R"(# Reference

<!-- Generated from the tables of commands and operations: cmake --build build --target reference -->

An operation has one name, and one set of parameters, on the command line, in
[recipes](reports.md) and in the [library](library.md). Lengths are in the input's unit, unless one
follows their numbers: `--edge-length 8nm`, `--voxel-size 2,2,4nm`, `--max-volume 500nm^3`. That takes an
input whose unit is known; a voxel size's unit makes it so. An option without a default
is chosen from the data, or does nothing unless given.

The examples start from these files:

```sh
tomomesh sample -o cell.obj
tomomesh mesh cell.obj -o cell.vtu --report cell.json
```

)";

std::string range_of(const operations::Parameter& p) {
    if (p.type == operations::ParameterType::choice && !p.placeholder.empty())
        return fmt::format("{}", fmt::join(p.choices, ", "));
    if (!std::isfinite(p.min)) return std::isfinite(p.max) ? fmt::format("up to {:g}", p.max) : "";
    if (!std::isfinite(p.max))
        return fmt::format("{} {:g}", p.excludes_min ? "above" : "from", p.min);
    return fmt::format("{}{:g} to {:g}", p.excludes_min ? "above " : "", p.min, p.max);
}

std::string table_of(const std::vector<operations::Parameter>& parameters, bool as_flags = true) {
    if (parameters.empty()) return {};
    std::string text = fmt::format("\n| {} | Meaning | Range |\n|---|---|---|\n",
                                   as_flags ? "Option" : "Parameter");
    for (const operations::Parameter& p : parameters) {
        text += fmt::format("| `{}` | {} | {} |\n",
                            replaced(as_flags ? usage_of(p) : p.name, "|", "\\|"),
                            replaced(help_of(p), "|", "\\|"), range_of(p));
    }
    return text;
}

std::string commands_text(bool main) {
    std::string text;
    for (const Command& command : commands()) {
        if (command.is_main != main) continue;
        text += fmt::format("\n### {}\n\n`{}`\n\n{}\n\n```sh\n{}\n```\n", command.name,
                            synopsis_of(command), command.help, example_of(command));
        text += table_of(own_parameters(command));
    }
    return text;
}

std::string shared_text() {
    std::string text;
    for (const OptionGroup& group : shared_groups()) {
        std::vector<std::string> without;
        for (const Command& command : commands()) {
            if (std::ranges::count(command.groups, group.title, &OptionGroup::title) == 0)
                without.push_back("`" + command.name + "`");
        }
        text += fmt::format("\n### {}\n\nFor every command{}{}.\n{}", group.title,
                            without.empty() ? "" : " but ", fmt::join(without, ", "),
                            table_of(group.parameters));
    }
    return text;
}

std::string hand_edits_text() {
    std::string text =
        "\nThese need a selection, so they are in the window and its recipes only.\n";
    for (const operations::Operation& operation : operations::all()) {
        if (operation.scope == operations::Scope::selection)
            text += fmt::format("\n### {}\n\n{}\n{}", operation.name, operation.help,
                                table_of(operation.parameters, false));
    }
    return text;
}

}  // namespace

std::string reference_page() {
    return fmt::format(
        "{}## Commands\n{}\n## Shared options\n{}\n## Single operations\n{}\n## Hand edits\n{}",
        opening, commands_text(true), shared_text(), commands_text(false), hand_edits_text());
}

}  // namespace tomomesh::cli
