#pragma once

#include <map>
#include <memory>

#include "tomomesh/model/field.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"
#include "tomomesh/model/tetrahedra.hpp"

namespace tomomesh {

struct Source;  // an image, a set of contours or a molecule: see source.hpp

/// The steps from one voxel of an image to the next, along each of its axes.
using VoxelSteps = std::array<Vec3, 3>;

/// Voxels whose sides differ by less than this ratio are taken as cubes.
inline constexpr double cubic_voxel_ratio = 1.05;

/// Everything that an operation works on. A copy has the same handles.
struct Scene {
    Surface surface;
    /// The tetrahedra. If there are any, `surface` holds their walls.
    Tetrahedra volume;
    Legend legend;

    /// Inputs that are not surfaces, and whether `surface` holds what was extracted from them.
    std::vector<std::shared_ptr<const Source>> sources;
    bool extracted = false;

    /// The voxel of a label image, set while the surface is still as it was extracted from that
    /// image. The voxel size, and not the edge length, then says how much detail there is to keep.
    std::optional<VoxelSteps> voxel;

    /// The surface has no crossings, and each triangle knows its true regions and its marker.
    bool repaired = false;

    std::vector<Field> surface_fields;
    std::vector<Field> volume_fields;

    std::string unit;            // of length, such as "nm"; empty if the input does not say
    std::vector<Finding> notes;  // what was assumed or left out while reading

    /// The `length_power` of each field that has one, by the field's name. Files store the powers
    /// separately from the values.
    std::map<std::string, int> length_powers() const {
        std::map<std::string, int> powers;
        for (const auto* fields : {&surface_fields, &volume_fields}) {
            for (const Field& field : *fields) {
                if (field.length_power) powers[field.name] = *field.length_power;
            }
        }
        return powers;
    }

    void set_length_powers(const std::map<std::string, int>& powers) {
        for (auto* fields : {&surface_fields, &volume_fields}) {
            for (Field& field : *fields) {
                if (powers.contains(field.name)) field.length_power = powers.at(field.name);
            }
        }
    }

    /// Drops everything that was derived from the surface. Call this after editing the surface.
    void surface_changed() {
        volume = {};
        voxel.reset();
        surface_fields.clear();
        volume_fields.clear();
    }
};

}  // namespace tomomesh
