#pragma once

#include <map>
#include <memory>

#include "tomomesh/model/field.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"
#include "tomomesh/model/volume_mesh.hpp"

namespace tomomesh {

struct Source;  // an image, a set of contours or a molecule: see source.hpp

/// Everything that an operation works on. A copy has the same handles.
struct Scene {
    Surface surface;
    VolumeMesh volume;  // if not empty, `surface` holds its walls
    Legend legend;

    /// Inputs that are not surfaces, and whether `surface` holds what was extracted from them.
    std::vector<std::shared_ptr<const Source>> sources;
    bool extracted = false;

    /// The surface has no crossings, and each triangle knows its true regions and its marker.
    bool repaired = false;

    std::vector<Field> surface_fields;
    std::vector<Field> volume_fields;

    std::string unit;            // of length, such as "nm"; empty if the input does not say
    std::vector<Finding> notes;  // what was assumed or left out while reading

    /// Of the fields that have one, by their name. Files keep these apart from the values.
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

    /// To be called after the surface was edited: drops what was derived from it.
    void surface_changed() {
        volume = {};
        surface_fields.clear();
        volume_fields.clear();
    }
};

}  // namespace tomomesh
