#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tomomesh/base/vec3.hpp"
#include "tomomesh/io/stream/input.hpp"

// Lists of places, such as picked particles or the centres of vesicles.

namespace tomomesh::io {

/// RELION's rot, tilt and psi, in degrees.
using EulerAngles = Vec3;

struct PointRow {
    Vec3 position{};

    // The rest come from a STAR file. The particle lies at `position` less its shifts, which are
    // measured in the axes of its subtomogram.
    Vec3 shift{};  // in the unit of the position
    Vec3 shift_angstroms{};
    double pixel_size = 0;  // in angstroms; 0 if it is not given
    EulerAngles angles{};
    EulerAngles subtomogram_angles{};
    std::string tomogram{};
};

struct PointTable {
    std::vector<PointRow> rows;
    std::string unit;         // of the positions; empty if the file does not say
    bool in_pixels = false;   // of the tomogram
    bool is_centred = false;  // on the middle of the tomogram
};

// Both throw an InputError that gives the place, and return at least one row.

/// A table with columns that are headed x, y and z, or with just three columns of numbers.
PointTable read_csv_points(const Input& input);

/// The particles of RELION 3 to 5, or of Warp.
PointTable read_star_points(const Input& input);

/// Either, by the content.
PointTable read_points(const Input& input);

}  // namespace tomomesh::io
