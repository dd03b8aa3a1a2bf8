#include "tomomesh/io/mesh/arrays.hpp"

#include <fmt/core.h>

#include "tomomesh/io/stream/values.hpp"

namespace tomomesh::io {

std::vector<Vec3> points_of(const std::vector<double>& values, const Fail& fail) {
    std::vector<Vec3> points(values.size() / 3);
    for (std::size_t i = 0; i < 3 * points.size(); ++i) {
        if (!is_coordinate(values[i]))
            fail(fmt::format("at point {}, {}", i / 3, coordinate_fault(values[i])));
        points[i / 3][i % 3] = values[i];
    }
    return points;
}

std::vector<std::uint32_t> indices_of(std::span<const double> values, std::size_t size,
                                      const Fail& fail) {
    std::vector<std::uint32_t> indices;
    indices.reserve(values.size());
    for (const double value : values) {
        if (!is_tag(value)) fail(fmt::format("{} is not a valid vertex index", value));
        if (value < 0 || value >= static_cast<double>(size))
            fail(vertex_fault(static_cast<std::int64_t>(value), size, 0));
        indices.push_back(static_cast<std::uint32_t>(value));
    }
    return indices;
}

std::int32_t tag_or_zero(double value) {
    return is_tag(value) ? static_cast<std::int32_t>(value) : 0;
}

std::vector<std::int32_t> tags_of(const std::vector<double>& values, std::size_t cells,
                                  const Fail& fail) {
    if (values.size() != cells)
        fail(fmt::format("there are {} cells, but {} tags", cells, values.size()));
    std::vector<std::int32_t> tags(cells);
    for (std::size_t i = 0; i < cells; ++i) tags[i] = tag_or_zero(values[i]);
    return tags;
}

std::string text_of(const std::vector<double>& values) {
    std::string text;
    for (const double value : values)
        text += is_tag(value) ? static_cast<char>(static_cast<int>(value)) : '?';
    return text;
}

}  // namespace tomomesh::io
