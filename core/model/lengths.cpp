#include "tomomesh/model/lengths.hpp"

#include <array>
#include <cmath>

namespace tomomesh {
namespace {

constexpr std::array<std::pair<std::string_view, double>, 8> units{{{"pm", 1e-12},
                                                                    {"angstrom", 1e-10},
                                                                    {"nm", 1e-9},
                                                                    {"um", 1e-6},
                                                                    {"mm", 1e-3},
                                                                    {"cm", 1e-2},
                                                                    {"m", 1},
                                                                    {"km", 1e3}}};

}  // namespace

std::vector<std::string> length_units() {
    std::vector<std::string> names;
    names.reserve(units.size());
    for (const auto& row : units) names.emplace_back(row.first);
    return names;
}

double metres_in(std::string_view unit) {
    // Unicode has two code points for the micro sign, and two for the angstrom sign.
    if (unit == "\u00B5m" || unit == "\u03BCm") unit = "um";
    if (unit == "\u00C5" || unit == "\u212B") unit = "angstrom";
    for (const auto& [name, metres] : units) {
        if (name == unit) return metres;
    }
    return 0;
}

double unit_ratio(std::string_view from, std::string_view to) {
    // All units are powers of ten, so the ratio is rounded to an exact power of ten.
    return std::pow(10.0, std::round(std::log10(metres_in(from) / metres_in(to))));
}

}  // namespace tomomesh
