// tomomesh-python-methods FOLDER: writes there the table of operations as Python, with its stubs.
// A tool of the build; not installed.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "tomomesh/operations/operation.hpp"

namespace tomomesh {
namespace {

/// A keyword argument. `speller` names the function of _options.py that makes options of it.
struct Keyword {
    std::string name;
    std::string type;
    std::string fallback;  // empty if it is required
    std::string help;
    std::string option{};
    std::string speller{};
};

struct Function {
    std::string name;
    std::string first;  // the arguments before the keywords, each with its comma
    std::string help;
    std::vector<Keyword> keywords;
    std::string call;  // a format, of the options
};

const Keyword progress_keyword{"progress", "Progress", "True",
                               "Whether to show progress in a terminal or notebook, or a function "
                               "that hears each stage and its finished share."};

std::string identifier(std::string name) {
    static const std::set<std::string> reserved{
        "and", "as", "break",  "class", "del", "for",  "from",  "global", "if",  "import",
        "in",  "is", "lambda", "not",   "or",  "pass", "raise", "while",  "with"};
    std::ranges::replace(name, '-', '_');
    return reserved.contains(name) ? name + "_" : name;
}

std::string escaped(const std::string& text) {
    std::string result;
    for (const char c : text)
        result += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
    return result;
}

std::string literal(const std::string& text) {
    return '"' + escaped(text) + '"';
}

std::string literals(std::vector<std::string> texts) {
    std::ranges::transform(texts, texts.begin(), literal);
    return fmt::format("{}", fmt::join(texts, ", "));
}

std::string literal_of(const operations::Value& value) {
    if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "True" : "False";
    if (const auto* text = std::get_if<std::string>(&value)) return literal(*text);
    if (const auto* texts = std::get_if<std::vector<std::string>>(&value))
        return "(" + literals(*texts) + (texts->empty() ? ")" : ",)");
    return std::holds_alternative<std::vector<double>>(value)
               ? "(" + operations::to_string(value) + ",)"
               : operations::to_string(value);
}

/// The type annotation of a parameter, and the function of `_options` that spells its value.
std::pair<std::string, std::string> type_of(const operations::Parameter& parameter) {
    if (parameter.file != operations::FileKind::none) return {"FilePath", "path"};
    if (parameter.length_power != 0 && parameter.type == operations::ParameterType::real)
        return {"float | str", "length"};
    if (parameter.length_power != 0 && parameter.type == operations::ParameterType::reals)
        return {"Text", "lengths"};
    switch (parameter.type) {
        case operations::ParameterType::flag:
            return {"bool", "flag"};
        case operations::ParameterType::integer:
            return {"int", "number"};
        case operations::ParameterType::real:
            return {"float", "number"};
        case operations::ParameterType::reals:
            return {"Numbers", "numbers"};
        case operations::ParameterType::choice:
            return {"Literal[" + literals(parameter.choices) + "]", "text"};
        case operations::ParameterType::text:
            return {"Text", "text"};
        case operations::ParameterType::texts:
            break;
    }
    const std::string& form = parameter.placeholder;
    return {"Texts", form.starts_with("LIST") || form.ends_with("x,y,z") ? "lists" : "texts"};
}

Keyword keyword_of(const operations::Parameter& parameter) {
    const auto [type, speller] = type_of(parameter);
    Keyword keyword{identifier(parameter.name), type, "", parameter.help, parameter.name, speller};
    if (parameter.fallback) {
        keyword.fallback = literal_of(*parameter.fallback);
    } else if (!parameter.required) {
        keyword.type += " | None";
        keyword.fallback = "None";
    }
    if (parameter.placeholder.find_first_of(",=|") != std::string::npos)
        keyword.help += " Form: " + parameter.placeholder + ".";
    return keyword;
}

Function function_of(const operations::Operation& operation) {
    Function function{identifier(operation.name), "", operation.help, {}, ""};
    std::ranges::transform(operation.parameters, std::back_inserter(function.keywords), keyword_of);
    if (operation.scope == operations::Scope::none) {
        function.call = "_sources.generate(" + literal(operation.name) + ", {})";
        return function;
    }
    function.first = "self,";
    if (operation.scope == operations::Scope::selection) {
        function.keywords.push_back(
            {"selection", "Selection", "", "The simplices to work on, each by its points."});
    } else if (operation.scope == operations::Scope::selection_or_scene) {
        function.keywords.push_back({"selection", "Selection | None", "None",
                                     "Work only on these simplices, each given by its points."});
    }
    function.keywords.push_back(progress_keyword);
    function.call = fmt::format("self._apply({}, {{}}, {}, progress)", literal(operation.name),
                                operation.scope == operations::Scope::scene ? "None" : "selection");
    return function;
}

/// `mesh` is also a function that takes its input.
Function whole_job() {
    Function function = function_of(operations::find_operation("mesh"));
    function.first = "source: _sources.Source,";
    function.help +=
        "\n\nThe source is a path, an image indexed z, y, x, a mesh of ours, of meshio or of "
        "PyVista,\n"
        "a list of any of these, or a pair of points and triangles.";
    function.call = "_sources.mesh(source, {}, progress)";
    return function;
}

std::string indented(const std::string& text) {
    std::string result;
    for (const char c : text) {
        if (c != '\n' && (result.empty() || result.back() == '\n')) result += "    ";
        result += c;
    }
    return result;
}

std::string definition(const Function& function, bool as_stub) {
    std::string arguments = function.first.empty() ? "" : function.first + "\n";
    std::string help = function.help + "\n";
    std::string options;
    if (!function.keywords.empty()) {
        arguments += "*,\n";
        help += "\nArgs:\n";
    }
    for (const Keyword& key : function.keywords) {
        arguments += fmt::format("{}: {}{}{},\n", key.name, key.type,
                                 key.fallback.empty() ? "" : " = ", key.fallback);
        help += fmt::format("    {}: {}\n", key.name, key.help);
        if (!key.option.empty())
            options += fmt::format("    *_options.{}({}, {}),\n", key.speller, literal(key.option),
                                   key.name);
    }
    std::string body = R"(""")" + escaped(help) + "\"\"\"\n";
    if (!as_stub)
        body += "return " + fmt::format(fmt::runtime(function.call), "[\n" + options + "]") + "\n";
    return fmt::format("\ndef {}(\n{}) -> Mesh:\n{}", function.name, indented(arguments),
                       indented(body));
}

constexpr const char* functions_opening = R"("""Generated from the table of operations."""
from __future__ import annotations

from typing import Literal

from . import _options, _sources
from ._mesh import Mesh
from ._options import FilePath, Numbers, Selection, Text, Texts
from ._progress import Progress

)";

constexpr const char* methods_opening = R"("""Generated from the table of operations."""
from __future__ import annotations

from typing import Generic, Literal, TypeVar

from . import _options
from ._options import FilePath, Numbers, Selection, Text, Texts
from ._progress import Progress

Mesh = TypeVar("Mesh")  # The class Mesh derives from Operations, and gives itself for this type.


class Operations(Generic[Mesh]):
    def _apply(self, operation: str, options: _options.Options, selection: Selection | None,
               progress: Progress) -> Mesh:
        {}
)";

void write_modules(const std::filesystem::path& folder, bool as_stub) {
    std::string methods =
        fmt::format(methods_opening, as_stub ? "..." : "raise NotImplementedError");
    std::string functions = definition(whole_job(), as_stub);
    std::vector<std::string> names{"mesh"};
    for (const operations::Operation& operation : operations::all()) {
        const std::string text = definition(function_of(operation), as_stub);
        if (operation.scope == operations::Scope::none) {
            functions += text;
            names.push_back(identifier(operation.name));
        } else {
            methods += indented(text);
        }
    }
    functions = functions_opening + ("__all__ = [" + literals(names) + "]\n") + functions;
    for (const auto& [name, text] :
         {std::pair{"_methods", methods}, std::pair{"_functions", functions}}) {
        std::ofstream file;
        file.exceptions(std::ios::failbit | std::ios::badbit);
        file.open((folder / name).replace_extension(as_stub ? ".pyi" : ".py"));
        file << text << std::flush;
    }
}

}  // namespace
}  // namespace tomomesh

int main(int argc, char** argv) {
    try {
        if (argc != 2) throw std::invalid_argument("usage: tomomesh-python-methods FOLDER");
        for (const bool as_stub : {false, true}) tomomesh::write_modules(argv[1], as_stub);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
