#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tomomesh {

using RegionId = std::int32_t;
using MarkerId = std::int32_t;
using Rgb = std::array<float, 3>;  // each from 0 to 1

/// The space around everything. It has no entry in a legend.
inline constexpr RegionId outside = 0;
inline constexpr MarkerId unmarked = 0;

/// A compartment. Until a surface is repaired, each object of the input stands as one region.
struct Region {
    std::string name{};
    std::string object{};  // the object or label of the input that it came from
    std::optional<Rgb> colour{};
    bool keeps_number = false;  // the number came with the input, as an image's label does
    bool hole = false;          // left empty of tetrahedra
    double max_volume = 0;      // of a tetrahedron; 0 for no limit
    double edge_length = 0;     // in it and on its walls; 0 for automatic

    friend bool operator==(const Region&, const Region&) = default;
};

enum class MarkerKind {
    given,     // came with the input or was painted; survives every step
    wall,      // made for a pair of adjacent regions
    cap,       // closes a hole, or a label at the image's edge
    box_side,  // a side of the clipping box
};

/// A named set of wall triangles, on which a solver sets a boundary condition.
struct Marker {
    std::string name{};
    MarkerKind kind = MarkerKind::given;
    std::vector<std::string> groups{};  // the input's face groups that it combines
    std::optional<Rgb> colour{};
    double edge_length = 0;  // 0 for automatic

    friend bool operator==(const Marker&, const Marker&) = default;
};

/// What the region and marker numbers of a scene mean. Numbers are positive.
struct Legend {
    std::map<RegionId, Region> regions;
    std::map<MarkerId, Marker> markers;

    /// Adds an entry under the number after the highest. A name that is taken gets a suffix.
    RegionId add(Region region);
    MarkerId add(Marker marker);

    /// "outside" for 0; "region_N" or "marker_N" where there is no name.
    std::string region_name(RegionId id) const;
    std::string marker_name(MarkerId id) const;

    /// Looks up by name or, failing that, by number.
    /// @throws InputError if there is no match. The message lists the known names.
    RegionId find_region(const std::string& name_or_number) const;
    MarkerId find_marker(const std::string& name_or_number) const;

    /// Whether tetrahedra fill this region.
    bool is_meshed(RegionId id) const;

    friend bool operator==(const Legend&, const Legend&) = default;
};

}  // namespace tomomesh
