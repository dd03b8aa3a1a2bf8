#pragma once

#include <string>

#include "tomomesh/model/scene.hpp"

// The unit of length of a scene: saying it, converting it, and keeping it in a file.

namespace tomomesh::io {

class Input;
class OutputFile;

/// Our spelling of a unit as the user typed it, such as "um" for "microns". Empty stays empty.
/// @throws UsageError if it is no unit of length.
std::string parse_unit(const std::string& text);

/// Says which unit the coordinates are in. A finding tells if the scene had another.
Report declare_unit(Scene& scene, const std::string& unit);

/// What lengths in one known unit are multiplied by, to be in another.
double conversion_factor(std::string_view from, std::string_view to);

/// Scales the scene into this unit.
/// Precondition: it has a known one.
Report convert_unit(Scene& scene, const std::string& unit);

/// For a text format with no place for a unit: ends the file with a comment that names it, between
/// the format's own marks. Writes nothing if the scene has no unit.
void write_unit_comment(const Scene& scene, OutputFile& file, std::string_view opening,
                        std::string_view closing = {});

/// The unit in such a comment, or nothing.
std::string read_unit_comment(const Input& input);

}  // namespace tomomesh::io
