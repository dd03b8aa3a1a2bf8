#include "tomomesh/io/tracings/series.hpp"

#include <fmt/core.h>

#include "tomomesh/contours/section_shape.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/scanner.hpp"

namespace tomomesh::io {
namespace {

double median_of(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

/// A contour model takes any contour within another as a hole. So a trace is kept only where that
/// is what it means: a negative one in the object, and a positive one outside it or in a hole.
/// Returns how many negative traces were in nothing.
std::size_t keep_alternating(std::vector<const Trace*>& traces) {
    std::ranges::stable_sort(traces, std::greater<>(),
                             [](const Trace* trace) { return contours::area(trace->points); });
    std::vector<const Trace*> kept;
    std::size_t stray = 0;
    for (const Trace* trace : traces) {
        const auto around = std::find_if(kept.rbegin(), kept.rend(), [&](const Trace* other) {
            return other->is_closed && contours::encloses(other->points, trace->points);
        });
        const bool is_in_object = around != kept.rend() && !(*around)->is_negative;
        if (!trace->is_closed || is_in_object == trace->is_negative) {
            kept.push_back(trace);
        } else if (trace->is_negative) {
            ++stray;
        }
    }
    traces = std::move(kept);
    return stray;
}

}  // namespace

Scene series_scene(const Input& input, const std::map<std::int64_t, TracedSection>& sections,
                   const std::string& unit) {
    std::vector<double> thicknesses;
    std::vector<double> pixels;
    std::map<std::string, ContourObject> objects;
    for (const auto& [number, section] : sections) {
        const std::string place = fmt::format("section {}", number);
        if (!(section.thickness > 0) || !is_coordinate(1 / section.thickness) ||
            !is_coordinate(section.thickness))
            input.fail_at(place, fmt::format("its thickness is {}", section.thickness),
                          "Set it in the list of sections.");
        thicknesses.push_back(section.thickness);
        if (section.pixel > 0 &&
            elongation({section.pixel, section.pixel, section.thickness}) < 10 * most_elongation)
            pixels.push_back(section.pixel);
        for (const Trace& trace : section.traces) {
            if (!std::ranges::all_of(trace.points, [](const Vec3& p) {
                    return is_coordinate(p.x) && is_coordinate(p.y);
                }))
                input.fail_at(place, "a trace of " + trace.object + " lies nowhere",
                              "Check the section's alignment.");
            if (!trace.points.empty())
                objects.try_emplace(trace.object, ContourObject{trace.object, trace.colour});
        }
    }
    if (objects.empty())
        input.fail("the series has no traces", "Trace an object, and save it again.");
    // Tracings are made at about this many pixels to the thickness of a section.
    constexpr double usual_pixels_per_section = 25;
    const double thickness = median_of(thicknesses);
    const double pixel = pixels.empty() ? thickness / usual_pixels_per_section : median_of(pixels);

    std::size_t stray = 0;
    double bottom = -sections.begin()->second.thickness / 2;
    for (const auto& [number, section] : sections) {
        const double z = (bottom + section.thickness / 2) / thickness;
        bottom += section.thickness;
        std::map<std::string, std::vector<const Trace*>> by_object;
        for (const Trace& trace : section.traces) {
            if (!trace.points.empty()) by_object[trace.object].push_back(&trace);
        }
        for (auto& [name, traces] : by_object) {
            stray += keep_alternating(traces);
            for (const Trace* trace : traces) {
                Contour& contour =
                    objects.at(name).contours.emplace_back(Contour{.open = !trace->is_closed});
                for (const Vec3& p : trace->points)
                    contour.points.push_back({p.x / pixel, p.y / pixel, z});
            }
        }
    }
    ContourModel model{{pixel, pixel, thickness}};
    for (auto& [name, object] : objects) model.objects.push_back(std::move(object));
    std::vector<Finding> notes;
    if (stray > 0) {
        notes.push_back(
            {"contours_left_out",
             fmt::format("left out {} negative traces that lie in no trace of their object", stray),
             stray});
    }
    return source_scene(input, {.content = std::move(model), .unit = unit}, notes);
}

}  // namespace tomomesh::io
