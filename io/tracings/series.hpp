#pragma once

#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/model/scene.hpp"

// A series of traced sections, as Reconstruct (Fiala 2005) and PyReconstruct keep them.

namespace tomomesh::io {

struct Trace {
    std::string object;
    std::vector<Vec3> points;  // aligned; z is not used
    std::optional<Rgb> colour;
    bool is_closed = true;
    bool is_negative = false;  // takes its area away from the object
};

struct TracedSection {
    double thickness = 0;
    double pixel = 0;  // zero if the section has no image
    std::vector<Trace> traces{};
};

/// Stacks the sections by their numbers, each as thick as it says, with one object for each name.
/// @throws InputError if a thickness or a point is impossible, or there is no trace.
Scene series_scene(const Input& input, const std::map<std::int64_t, TracedSection>& sections,
                   const std::string& unit);

}  // namespace tomomesh::io
