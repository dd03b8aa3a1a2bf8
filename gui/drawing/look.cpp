#include "tomomesh/gui/drawing/look.hpp"

#include <algorithm>
#include <span>

namespace tomomesh::gui {
namespace {

// From Paul Tol's light and muted schemes.
constexpr std::array<unsigned, 11> region_palette{0x77aadd, 0xee8866, 0x44bb99, 0xeedd88,
                                                  0xcc6677, 0xbbcc33, 0x99ddff, 0xffaabb,
                                                  0xaa4499, 0x999933, 0x117733};
constexpr std::array<unsigned, 9> viridis{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                          0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
constexpr std::array<unsigned, 5> blue_to_red{0x2166ac, 0x67a9cf, 0xf0f0f0, 0xef8a62, 0xb2182b};

Rgb rgb_of(unsigned hex) {
    const auto channel = [hex](unsigned shift) {
        return static_cast<float>((hex >> shift) & 255U) / 255;
    };
    return {channel(16), channel(8), channel(0)};
}

/// The golden angle keeps any few numbers in a row far apart, and three tones part those that are
/// not.
Rgb colour_beyond_palette(std::int32_t id, std::optional<float> hue = {}) {
    constexpr double golden_turn = 0.381966;
    constexpr std::array<std::pair<float, float>, 3> tones{
        {{0.62F, 0.92F}, {0.38F, 0.78F}, {0.8F, 0.68F}}};
    const auto [saturation, value] = tones.at(static_cast<std::size_t>(id) % tones.size());
    const QColor colour =
        QColor::fromHsvF(hue.value_or(std::fmod(id * golden_turn, 1)), saturation, value);
    return {colour.redF(), colour.greenF(), colour.blueF()};
}

template <class Entry>
Rgb colour_in(const std::map<std::int32_t, Entry>& table, std::int32_t id) {
    if (id <= 0) return rgb_of(0xaab0b8);
    const auto found = table.find(id);
    if (found != table.end() && found->second.colour) {
        // The pieces of an object all get its colour, but a few regions are to be told apart.
        const bool is_repeated = table.size() <= region_palette.size() &&
                                 std::any_of(table.begin(), found, [&](const auto& row) {
                                     return row.second.colour == found->second.colour;
                                 });
        if (!is_repeated) return *found->second.colour;
    }
    const auto place = static_cast<std::size_t>(id - 1);
    if (place < region_palette.size()) return rgb_of(region_palette.at(place));
    if (found == table.end() || table.size() > region_palette.size())
        return colour_beyond_palette(id);
    // A few high numbers take the colours that the low ones leave over.
    auto rank = std::distance(table.upper_bound(std::int32_t{region_palette.size()}), found);
    for (std::int32_t spare = 1;; ++spare) {
        if (!table.contains(spare) && rank-- == 0)
            return rgb_of(region_palette.at(static_cast<std::size_t>(spare - 1)));
    }
}

Display find_display(const std::map<std::int32_t, Display>& table, std::int32_t id) {
    const auto found = table.find(id);
    return found == table.end() ? Display{} : found->second;
}

}  // namespace

Display Look::of_region(RegionId id) const {
    return find_display(regions, id);
}

Display Look::of_marker(MarkerId id) const {
    return find_display(markers, id);
}

float Look::region_opacity(RegionId id, const Extents& extents) const {
    constexpr float enclosing_opacity = 0.2F;  // so that the regions within show
    const bool is_see_through =
        !cut && colouring == Colouring::region && std::ranges::count(extents.enclosing, id) > 0;
    return of_region(id).opacity.value_or(is_see_through ? enclosing_opacity : 1);
}

Rgb region_colour(const Legend& legend, RegionId id, const Extents& extents) {
    // Among many bodies, the space between them must not look like one of them.
    const auto found = legend.regions.find(id);
    if (legend.regions.size() <= region_palette.size() || found == legend.regions.end() ||
        found->second.colour)
        return colour_in(legend.regions, id);
    if (found->second.name == "space") return colour_in(legend.regions, outside);
    return extents.hues.contains(id) ? colour_beyond_palette(id, extents.hues.at(id))
                                     : colour_in(legend.regions, id);
}

Rgb marker_colour(const Legend& legend, MarkerId id) {
    return colour_in(legend.markers, id);
}

bool is_inferred(const Legend& legend, MarkerId id) {
    const auto found = legend.markers.find(id);
    return found != legend.markers.end() && found->second.kind == MarkerKind::cap;
}

Rgb inferred_colour() {
    return rgb_of(0xff40e0);
}

Rgb selection_colour() {
    return rgb_of(0xffe100);
}

Rgb colour_of(select::Neighbourhood neighbourhood) {
    return rgb_of(
        std::array{0xff6a00U, 0x00e1ffU, 0xff40e0U}.at(static_cast<std::size_t>(neighbourhood)));
}

QColor to_colour(const Rgb& rgb) {
    const auto bound = [](float channel) { return std::clamp(channel, 0.0F, 1.0F); };
    return QColor::fromRgbF(bound(rgb[0]), bound(rgb[1]), bound(rgb[2]));
}

Rgb mixed(const Rgb& under, const Rgb& over, float share) {
    return {std::lerp(under[0], over[0], share), std::lerp(under[1], over[1], share),
            std::lerp(under[2], over[2], share)};
}

Rgb dimmed(const Rgb& colour, float factor) {
    return {factor * colour[0], factor * colour[1], factor * colour[2]};
}

Rgb Scale::colour(double share) const {
    using Stops = std::span<const unsigned>;
    const Stops stops = diverging ? Stops(blue_to_red) : Stops(viridis);
    const double along = std::clamp(share, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(along), stops.size() - 2);
    const auto weight = static_cast<float>(along - static_cast<double>(below));
    return mixed(rgb_of(stops[below]), rgb_of(stops[below + 1]), weight);
}

}  // namespace tomomesh::gui
