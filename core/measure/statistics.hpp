#pragma once

#include <optional>
#include <span>

#include "tomomesh/model/surface.hpp"

namespace tomomesh::measure {

/// A value at a corner of a triangle, weighted by a third of the triangle's area.
struct Sample {
    double value = 0;
    double area = 0;
};

/// The finite values at the corners of these triangles. Vertices flagged in `left_out` are skipped.
std::vector<Sample> samples_on(const Surface& surface, std::span<const Triangle> triangles,
                               const std::vector<double>& values,
                               const std::vector<char>& left_out);

/// Statistics of samples. The mean, deviation and median are weighted by area.
struct Statistics {
    double mean = 0;
    double deviation = 0;  // the standard deviation
    double min = 0;
    double median = 0;
    double max = 0;
};

/// Nothing if the samples have no area.
std::optional<Statistics> statistics_of(std::vector<Sample> samples);

}  // namespace tomomesh::measure
