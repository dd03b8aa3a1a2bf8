#include "tomomesh/gui/document/wording.hpp"

#include <array>
#include <cmath>
#include <set>

#include "tomomesh/model/lengths.hpp"

namespace tomomesh::gui {

QString number(double value) {
    const double size = std::abs(value);
    return size >= 1e4 && size < 1e6
               ? QString::number(value, 'f', 0)
               : QString::number(value, 'g', 4).replace("e+0", "e").replace("e-0", "e-");
}

std::string with_commas(std::size_t count) {
    std::string digits = std::to_string(count);
    for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
    return digits;
}

std::string count_of(std::size_t count, std::size_t level) {
    constexpr std::array one{" vertex", " edge", " triangle", " tetrahedron"};
    constexpr std::array many{" vertices", " edges", " triangles", " tetrahedra"};
    return with_commas(count) + (count == 1 ? one : many).at(level - 1);
}

std::string describe(const Selection& selection) {
    std::string text;
    for_each_level<1, 4>([&](auto level) {
        std::size_t count = selection.volume.level<level>().size();
        if constexpr (level < 4) count += selection.surface.level<level>().size();
        if (count > 0) text += (text.empty() ? "" : ", ") + count_of(count, level);
    });
    return text.empty() ? "nothing" : text;
}

QString unit_text(const std::string& unit) {
    return unit == "um" ? "µm" : unit == "angstrom" ? "Å" : text(unit);
}

QString with_unit(const QString& label, const std::string& unit, int power) {
    if (unit.empty() || power == 0) return label;
    constexpr std::array raised{"", "", "²", "³"};
    return label + (power < 0 ? ", 1/" : ", ") + unit_text(unit) +
           raised.at(static_cast<std::size_t>(std::abs(power)));
}

namespace {

std::string unit_for(double length, const std::string& unit) {
    constexpr double nearly_one = 0.9999;  // so that rounding does not turn 1 µm into 1000 nm
    std::string best = unit;
    for (const char* other : {"angstrom", "nm", "um", "mm", "m"}) {
        if (length * metres_in(unit) >= nearly_one * metres_in(other)) best = other;
    }
    return best;
}

}  // namespace

QString length_text(double length, const std::string& unit) {
    const std::string best = unit_for(length, unit);
    return (number(best == unit ? length : length * unit_ratio(unit, best)) + " " + unit_text(best))
        .trimmed();
}

ReadingUnit::ReadingUnit(const std::string& scene_unit, const Box& scene) {
    constexpr double bars_per_diagonal = 5;  // while the whole scene is in view
    name = unit_for(scene.diagonal() / bars_per_diagonal, scene_unit);
    if (name != scene_unit) per_scene_unit = unit_ratio(scene_unit, name);
}

bool is_warning(const Finding& finding) {
    // Any other kind warns, so that a new one never gets a tick by mistake.
    constexpr std::array done{"capped",
                              "closed",
                              "contact_site",
                              "converted",
                              "corrected",
                              "cut",
                              "degenerate_dropped",
                              "divided",
                              "duplicate_dropped",
                              "extended",
                              "filled",
                              "joined",
                              "kept",
                              "measured",
                              "merged",
                              "no_handles",
                              "painted",
                              "released",
                              "removed",
                              "resolved",
                              "sampled",
                              "scattered",
                              "smoothed",
                              "space_share",
                              "separated",
                              "subregion",
                              "thickened",
                              "volume_dropped",
                              "welded",
                              "widened"};
    return finding.kind == "voxel_size_corrected" ||
           std::ranges::none_of(done, [&](const char* end) { return finding.kind.ends_with(end); });
}

QString sentence(QString words) {
    if (!words.isEmpty()) words[0] = words[0].toUpper();
    return words;
}

QString label_for(const std::string& key) {
    return sentence(text(key).replace('-', ' ').replace('_', ' '));
}

QString as_tooltip(const QString& plain) {
    return "<qt>" + plain.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString sizes_of(const Scene& scene) {
    if (scene.surface.empty()) return scene.sources.empty() ? "" : "No surface is extracted yet";
    const std::size_t regions = scene.legend.regions.size();
    std::string sizes = with_commas(regions) + (regions == 1 ? " region · " : " regions · ") +
                        count_of(scene.surface.size<3>(), 3);
    if (!scene.volume.empty()) sizes += " · " + count_of(scene.volume.size(), 4);
    return text(sizes);
}

QString listed(const std::vector<Finding>& findings) {
    constexpr std::size_t most = 3;  // to keep the banner small
    QString lines;
    std::set<std::string> kinds;
    for (const Finding& finding : findings) {
        if (kinds.size() < most && kinds.insert(finding.kind).second)
            lines += "\n• " + text(finding.message);
    }
    if (findings.size() > kinds.size())
        lines += QString("\n• and %1 more").arg(findings.size() - kinds.size());
    return lines;
}

QString outcome(const Scene& scene, const std::vector<Finding>& findings) {
    return sizes_of(scene) + listed(findings);
}

}  // namespace tomomesh::gui
