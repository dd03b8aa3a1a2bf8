#pragma once

#include <QString>

#include "tomomesh/model/scene.hpp"
#include "tomomesh/model/selection.hpp"

// Plain text for the user.

namespace tomomesh::gui {

inline QString text(const std::string& utf8) {
    return QString::fromStdString(utf8);
}

/// "µm" for "um".
QString unit_text(const std::string& unit);

/// "Area, nm²" for a power of 2; the label alone for a power of 0, or if the unit is not known.
QString with_unit(const QString& label, const std::string& unit, int power);

/// In the unit that suits it: "10 µm" for 100000 angstrom.
QString length_text(double length, const std::string& unit);

/// The unit that suits a scene of this size, as its scale bar has it. Tables and colour scales use
/// it, so that an image in angstroms has its volumes in nm³.
struct ReadingUnit {
    std::string name{};
    double per_scene_unit = 1;

    ReadingUnit() = default;
    ReadingUnit(const std::string& scene_unit, const Box& scene);

    /// A value that is measured in this power of the scene's unit.
    double of(double value, int power) const { return value * std::pow(per_scene_unit, power); }
};

/// Whether a finding tells of something to check, and not just of something that was done.
bool is_warning(const Finding& finding);

/// Four significant digits.
QString number(double value);

/// "1 vertex", "12,000 edges".
std::string count_of(std::size_t count, std::size_t level);

/// "2 vertices, 1 edge"; "nothing".
std::string describe(const Selection& selection);

/// "12,000".
std::string with_commas(std::size_t count);

/// "Edge length" for "edge-length" or "edge_length".
QString label_for(const std::string& key);

/// With its first letter in upper case.
QString sentence(QString words);

/// For a tooltip, which would otherwise take a user's name for markup.
QString as_tooltip(const QString& plain);

/// "3 regions · 12,000 triangles".
QString sizes_of(const Scene& scene);

/// The first finding of each of the first few kinds, each on a new line.
QString listed(const std::vector<Finding>& findings);

/// The scene's sizes, and the findings.
QString outcome(const Scene& scene, const std::vector<Finding>& findings);

}  // namespace tomomesh::gui
