#include <fmt/core.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/stream/xml.hpp"
#include "tomomesh/io/tracings/series.hpp"

// Reconstruct's series: NAME.ser, and beside it an XML file NAME.N for each section.

namespace tomomesh::io {
namespace {

/// Takes a point of the aligned section to where a trace stores it, by a polynomial with the terms
/// 1, x, y, xy, x² and y². Reconstruct's "dim" says how many of those count.
class SectionMap {
public:
    SectionMap(const XmlFile& file, pugi::xml_node transform) {
        const std::size_t terms = file.index(transform, "dim", coefficients_[0].size() + 1);
        for (std::size_t axis = 0; axis < 2; ++axis) {
            const std::vector<double> given =
                numbers_in(transform.attribute(axis == 0 ? "xcoef" : "ycoef").value());
            if (given.size() < terms)
                file.fail(transform, "the transform has too few coefficients");
            std::array<double, 6>& own = coefficients_[axis];
            if (terms > 2) own = {};
            // With two terms, the second scales the map's own axis.
            for (std::size_t i = 0; i < terms; ++i)
                own[terms == 2 && i == 1 ? 1 + axis : i] = given[i];
        }
    }

    /// By Newton's method. Not finite if there is no such point.
    Vec3 aligned(const Vec3& stored) const {
        constexpr int steps = 12;  // an alignment is all but affine, so a few give every digit
        const auto& [a, b] = coefficients_;
        Vec3 p;
        for (int step = 0; step < steps; ++step) {
            const auto value = [&](const auto& c) {
                return c[0] + c[1] * p.x + c[2] * p.y + c[3] * p.x * p.y + c[4] * p.x * p.x +
                       c[5] * p.y * p.y;
            };
            const auto slope = [&](const auto& c) {
                return Vec3{c[1] + c[3] * p.y + 2 * c[4] * p.x, c[2] + c[3] * p.x + 2 * c[5] * p.y,
                            0};
            };
            const Vec3 u = slope(a);
            const Vec3 v = slope(b);
            p += cross((stored.x - value(a)) * v - (stored.y - value(b)) * u, {0, 0, 1}) /
                 cross(u, v).z;
        }
        return p;
    }

private:
    std::array<std::array<double, 6>, 2> coefficients_{{{0, 1}, {0, 0, 1}}};
};

/// A closed trace that runs clockwise is negative.
Trace read_ser_trace(const XmlFile& file, pugi::xml_node contour, const SectionMap& map) {
    Trace trace{
        contour.attribute("name").value(), {}, {}, contour.attribute("closed").as_bool(true)};
    const std::vector<double> colour = numbers_in(contour.attribute("border").value());
    if (colour.size() == 3) trace.colour = make_colour(colour[0], colour[1], colour[2]);
    const std::string_view text = contour.attribute("points").value();
    const std::vector<double> numbers = numbers_in(text);
    if (numbers.size() % 2 != 0 || std::cmp_less(numbers.size(), 2 * std::ranges::count(text, ',')))
        file.fail(contour, "the points of " + trace.object + " are not pairs of numbers");
    double twice_area = 0;
    for (std::size_t i = 0; i < numbers.size(); i += 2) {
        const std::size_t next = (i + 2) % numbers.size();
        twice_area += numbers[i] * numbers[next + 1] - numbers[next] * numbers[i + 1];
        trace.points.push_back(map.aligned({numbers[i], numbers[i + 1], 0}));
    }
    trace.is_negative = trace.is_closed && twice_area < 0;
    return trace;
}

TracedSection read_ser_section(const Input& input) {
    const XmlFile file(input, "Section");
    TracedSection section{file.coordinate(file.root(), "thickness")};
    for (const pugi::xml_node transform : file.root().children("Transform")) {
        // The contour beside an image is only that image's outline.
        if (const pugi::xml_node image = transform.child("Image")) {
            section.pixel = image.attribute("mag").as_double();
            continue;
        }
        const SectionMap map(file, transform);
        for (const pugi::xml_node contour : transform.children("Contour"))
            section.traces.push_back(read_ser_trace(file, contour, map));
    }
    return section;
}

Scene read_reconstruct(const Input& input, const ReadOptions&, Progress& progress) {
    const XmlFile series(input, "Series");
    const std::string prefix = input.stem() + ".";
    std::map<std::int64_t, TracedSection> sections;
    for (const std::string& name : input.names_beside()) {
        progress.check();
        const auto number =
            name.starts_with(prefix) ? parse_integer(name.substr(prefix.size())) : std::nullopt;
        if (const auto file = number ? input.beside(name) : std::nullopt)
            sections[number.value_or(0)] = read_ser_section(*file);
    }
    if (sections.empty())
        input.fail(fmt::format("no section, such as {}1, lies beside it", prefix),
                   "Keep the series' files in one folder.");
    return series_scene(input, sections, unit_symbol(series.root().attribute("units").value()));
}

}  // namespace

Format reconstruct_format() {
    return {.name = "Reconstruct series",
            .extensions = {".ser"},
            .kind = FormatKind::source,
            .read = read_reconstruct};
}

}  // namespace tomomesh::io
