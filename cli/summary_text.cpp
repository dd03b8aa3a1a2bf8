#include "tomomesh/cli/summary_text.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace tomomesh::cli {
namespace {

std::string point_text(const runner::Json& p) {
    return to_string(Vec3{p[0], p[1], p[2]});
}

std::string one_line(std::string name) {
    std::ranges::replace(name, '\n', ' ');
    return name;
}

/// A numbered list of names, with `details(row)` after each.
template <class Details>
std::string table(const char* title, const runner::Json& rows, std::size_t most,
                  const Details& details) {
    if (rows.empty()) return {};
    const std::size_t shown = rows.size() > most + 1 ? most : rows.size();
    std::size_t width = 0;
    for (std::size_t i = 0; i < shown; ++i)
        width = std::max(width, rows[i]["name"].get<std::string>().size());
    std::string text = fmt::format("{}:\n", title);
    for (std::size_t i = 0; i < shown; ++i) {
        text += fmt::format("{:5}  {:{}}  {}\n", rows[i]["number"].get<int>(),
                            one_line(rows[i]["name"]), std::min<std::size_t>(width, 40),
                            details(rows[i]));
    }
    return shown == rows.size() ? text
                                : text + fmt::format("       and {} more\n", rows.size() - shown);
}

std::string region_details(const runner::Json& row) {
    if (row["hole"] == true) return "a hole";
    std::string text = row["volume"].is_null()
                           ? "not closed"
                           : fmt::format("volume {:.6g}", row["volume"].get<double>());
    text += fmt::format(", area {:.6g}", row["area"].get<double>());
    if (row["tetrahedra"] > 0)
        text += fmt::format(", {} tetrahedra", row["tetrahedra"].get<std::size_t>());
    if (row.contains("betti")) {
        const runner::Json& betti = row["betti"];
        text += fmt::format(", Betti numbers {} {} {}", betti[0].get<int>(), betti[1].get<int>(),
                            betti[2].get<int>());
    }
    return text;
}

double percent(const runner::Json& part, const runner::Json& whole) {
    return 100 * part.get<double>() / whole.get<double>();
}

}  // namespace

std::string summary_text(const runner::Json& summary, std::size_t rows) {
    std::string text = table("Regions", summary["regions"], rows, region_details);
    text += table("Markers", summary["markers"], rows, [](const runner::Json& row) {
        return fmt::format("area {:.6g}", row["area"].get<double>());
    });
    if (const runner::Json& bounds = summary["bounds"]; !bounds.is_null()) {
        const std::string unit = summary["unit"];
        text += fmt::format("Bounds: {} to {}{}\n", point_text(bounds["min"]),
                            point_text(bounds["max"]), unit.empty() ? "" : " " + unit);
    }
    if (const runner::Json& s = summary["surface"]; !s.is_null()) {
        text += fmt::format(
            "Surface: {} triangles, median edge {:.4g}; angles {:.1f} to {:.1f} degrees, {:.2f}% "
            "under 30\n",
            s["triangles"].get<std::size_t>(), s["median_edge"].get<double>(),
            s["min_angle"].get<double>(), s["max_angle"].get<double>(),
            percent(s["under_30_degrees"], s["triangles"]));
    }
    if (const runner::Json& v = summary["volume_mesh"]; !v.is_null()) {
        text += fmt::format(
            "Volume: {} tetrahedra on {} vertices; dihedral angles {:.1f} to {:.1f} degrees, "
            "{:.2f}% under 18\n",
            v["tetrahedra"].get<std::size_t>(), v["vertices"].get<std::size_t>(),
            v["min_dihedral"].get<double>(), v["max_dihedral"].get<double>(),
            percent(v["under_18_degrees"], v["tetrahedra"]));
    }
    return text;
}

std::string findings_text(const char* title, const std::vector<Finding>& findings,
                          std::size_t each) {
    if (findings.empty()) return {};
    std::vector<std::string> kinds;
    std::map<std::string, std::vector<const Finding*>> by_kind;
    for (const Finding& finding : findings) {
        if (by_kind[finding.kind].empty()) kinds.push_back(finding.kind);
        by_kind[finding.kind].push_back(&finding);
    }
    std::string text = fmt::format("{}:\n", title);
    for (const std::string& kind : kinds) {
        const auto& all = by_kind[kind];
        // Handles and cavities are the result that the user asked for, so all of them are shown.
        const std::size_t shown = kind == "handle" || kind == "cavity" ? all.size() : each;
        for (std::size_t i = 0; i < std::min(shown, all.size()); ++i) {
            text += "  " + one_line(all[i]->message) +
                    (all[i]->position ? ", at " + to_string(*all[i]->position) : "");
            text += i + 1 == shown && all.size() > shown
                        ? fmt::format("; and {} more like it\n", all.size() - shown)
                        : "\n";
        }
    }
    return text;
}

}  // namespace tomomesh::cli
