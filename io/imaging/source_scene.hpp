#pragma once

#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/model/source.hpp"

namespace tomomesh {

/// A scene of this one source, which is named after the input, as is each note.
Scene source_scene(const Input& input, Source source, std::vector<Finding> notes = {});

/// Our spelling of a unit of length, such as "um" for "microns". Empty for pixels and the unknown.
std::string unit_symbol(std::string_view name);

/// The length of a unit in metres; 0 if it is unknown.
double unit_length(std::string_view name);

/// Nothing unless each part is from 0 to 1.
std::optional<Rgb> make_colour(double red, double green, double blue);

/// The numbers in a text, whatever blanks, commas, quotes and brackets divide them. Stops at the
/// first word that is no number.
std::vector<double> numbers_in(std::string_view text);

}  // namespace tomomesh
