#pragma once

#include <QColor>
#include <set>

#include "tomomesh/gui/document/extents.hpp"
#include "tomomesh/gui/document/summary.hpp"
#include "tomomesh/gui/document/wording.hpp"

// How the scene is drawn. A project keeps it, but it is no part of the scene, or of undo.

namespace tomomesh::gui {

enum class Style { shaded, wireframe, see_through };
enum class Colouring { region, marker, quality, size, field };

struct Display {
    bool visible = true;
    std::optional<float> opacity{};  // unless set, enclosing regions are see-through
};

/// Hides what lies on the side that its normal points to.
struct Cut {
    Vec3 normal{1, 0, 0};
    double offset = 0;

    bool hides(const Vec3& point) const { return dot(point, normal) > offset; }
};

struct Slice {
    bool shown = false;
    std::size_t image = 0;  // among the scene's images; beyond them, the second tomogram
    std::size_t axis = 2;
    double position = 0.5;  // from the first slice to the last
};

struct Look {
    Style style = Style::shaded;
    bool edges = true;
    bool light = false;  // the background
    Colouring colouring = Colouring::region;
    std::size_t field = 0;
    std::optional<std::pair<double, double>> range;  // of the scale, in place of its own
    std::map<RegionId, Display> regions;
    std::map<MarkerId, Display> markers;
    std::optional<Cut> cut;
    bool flat_cut = false;    // through the elements, and not between them
    std::vector<Vec3> ruler;  // its ends, as far as they have been set
    Slice slice;
    std::set<RegionId> ignored_labels;  // are not drawn before extraction

    Display of_region(RegionId id) const;
    Display of_marker(MarkerId id) const;
    float region_opacity(RegionId id, const Extents& extents) const;
};

/// The legend's colour, or else one from a palette that is safe for the colour-blind. No two get
/// the same from it: beyond the palette, they go round the hues, and with the scene's extents those
/// that touch lie far apart.
Rgb region_colour(const Legend& legend, RegionId id, const Extents& extents = {});
Rgb marker_colour(const Legend& legend, MarkerId id);

/// Whether a marker's walls were added to close something, and not seen in the input.
bool is_inferred(const Legend& legend, MarkerId id);
Rgb inferred_colour();

Rgb selection_colour();
Rgb colour_of(select::Neighbourhood neighbourhood);

inline constexpr QColor accent_colour(64, 200, 184);
inline constexpr QColor text_on_colour(14, 16, 20);

QColor to_colour(const Rgb& rgb);

/// `share` runs from 0 for `under` to 1 for `over`.
Rgb mixed(const Rgb& under, const Rgb& over, float share);
Rgb dimmed(const Rgb& colour, float factor);

/// Maps numbers to colours: viridis, or blue to red about zero.
struct Scale {
    std::string title;
    double low = 0;
    double high = 1;
    bool diverging = false;
    int length_power = 0;
    std::vector<double> areas{};  // of the walls on show, for equal steps from `low` to `high`
    double least = 0;             // of the values, which may lie beyond the ends
    double most = 0;
    ReadingUnit unit{};

    /// `share` runs from 0 at `low` to 1 at `high`.
    Rgb colour(double share) const;
};

}  // namespace tomomesh::gui
