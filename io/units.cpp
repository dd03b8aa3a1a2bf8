#include "tomomesh/io/units.hpp"

#include <cmath>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/model/transform.hpp"

namespace tomomesh::io {
namespace {

constexpr std::string_view unit_key = "tomomesh_unit ";

}  // namespace

std::string parse_unit(const std::string& text) {
    std::string unit = unit_symbol(text);
    if (unit.empty() && !text.empty()) {
        throw UsageError(excerpt(text) +
                         " is no unit of length. Use pm, angstrom, nm, um, mm, cm, m or km.");
    }
    return unit;
}

Report declare_unit(Scene& scene, const std::string& unit) {
    const std::string old = std::exchange(scene.unit, unit);
    if (old.empty() || old == unit) return {};
    return {{{"unit_overridden", fmt::format("took the lengths as {}, not {}", unit, old)}}};
}

double conversion_factor(std::string_view from, std::string_view to) {
    // All units are powers of ten, whose quotient rounding must not spoil.
    return std::pow(10.0, std::round(std::log10(unit_length(from) / unit_length(to))));
}

Report convert_unit(Scene& scene, const std::string& unit) {
    if (scene.unit == unit) return {};
    Report report = transform(scene, conversion_factor(scene.unit, unit));
    report.findings.push_back(
        {"unit_converted", fmt::format("converted the result from {} to {}", scene.unit, unit)});
    scene.unit = unit;
    return report;
}

void write_unit_comment(const Scene& scene, OutputFile& file, std::string_view opening,
                        std::string_view closing) {
    if (const std::string unit = unit_symbol(scene.unit); !unit.empty())
        file.print("{}{}{}\n{}", opening, unit_key, unit, closing);
}

std::string read_unit_comment(const Input& input) {
    constexpr std::size_t last_lines = 64;  // bytes that hold the comment and its closing mark
    std::string_view end = input.bytes();
    end.remove_prefix(end.size() - std::min(end.size(), last_lines));
    const std::size_t key = end.rfind(unit_key);
    if (key == std::string_view::npos) return {};
    end.remove_prefix(key + unit_key.size());
    const std::size_t line_end = end.find_first_of("\r\n");
    return line_end == std::string_view::npos ? "" : unit_symbol(end.substr(0, line_end));
}

}  // namespace tomomesh::io
