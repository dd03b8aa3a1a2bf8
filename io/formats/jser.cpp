#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/tracings/series.hpp"

// PyReconstruct's series. It has the keys "series" and "sections", or in early versions one key for
// each of Reconstruct's files. Traces lie in their image, and an alignment gives each section's
// affine map.

namespace tomomesh::io {
namespace {

/// A trace is an object with these members, or a list of them in this order, perhaps after its
/// name.
const nlohmann::json& jser_member(const nlohmann::json& trace, const std::string& key) {
    constexpr std::array<std::string_view, 5> keys{"x", "y", "color", "closed", "negative"};
    if (trace.is_object()) return json_member(trace, key);
    return trace.at(static_cast<std::size_t>(std::ranges::find(keys, key) - keys.begin()) +
                    (trace.at(0).is_string() ? 1 : 0));
}

TracedSection read_jser_section(const Input& input, const nlohmann::json& json, std::int64_t number,
                                const std::string& alignment) {
    const std::string place = fmt::format("section {}", number);
    TracedSection section{json.at("thickness").get<double>(), json.value("mag", 0.0)};
    if (json.value("calgrid", false)) return section;  // its traces measure a grating
    std::array<double, 6> map{1, 0, 0, 0, 1, 0};
    if (alignment != "no-alignment") {
        const nlohmann::json& given = json_member(json_member(json, "tforms"), alignment);
        if (given.is_null())
            input.fail_at(place, "it lacks the alignment " + alignment,
                          "Choose another in PyReconstruct, and save.");
        given.get_to(map);
    }
    for (const auto& [name, traces] : json_member(json, "contours").items()) {
        for (const nlohmann::json& stored : traces) {
            const auto x = jser_member(stored, "x").get<std::vector<double>>();
            const auto y = jser_member(stored, "y").get<std::vector<double>>();
            if (x.size() != y.size())
                input.fail_at(
                    place, "a trace of " + name + " has different numbers of x and y coordinates");
            constexpr double brightest = 255;
            const auto [red, green, blue] =
                jser_member(stored, "color").get<std::array<double, 3>>();
            Trace trace{name,
                        {},
                        make_colour(red / brightest, green / brightest, blue / brightest),
                        jser_member(stored, "closed").get<bool>(),
                        jser_member(stored, "negative") == true};
            for (std::size_t i = 0; i < x.size(); ++i)
                trace.points.push_back({map[0] * x[i] + map[1] * y[i] + map[2],
                                        map[3] * x[i] + map[4] * y[i] + map[5], 0});
            section.traces.push_back(std::move(trace));
        }
    }
    return section;
}

Scene read_jser(const Input& input, const ReadOptions&, Progress& progress) {
    const nlohmann::json root = parse_json_object(input, input.text());
    std::map<std::int64_t, TracedSection> sections;
    trusting_metadata(input, "PyReconstruct", [&] {
        const nlohmann::json* series = &json_member(root, "series");
        std::map<std::int64_t, const nlohmann::json*> stored;
        for (std::int64_t number = 0; const nlohmann::json& section : json_member(root, "sections"))
            stored[number++] = &section;
        for (const auto& [key, value] : root.items()) {
            if (key.ends_with(".ser")) series = &value;
            if (const auto number = parse_integer(key.substr(key.rfind('.') + 1)))
                stored[*number] = &value;
        }
        const std::string alignment = json_text(json_member(*series, "alignment"));
        for (const auto& [number, section] : stored) {
            progress.check();
            if (!section->is_null())
                sections[number] = read_jser_section(input, *section, number,
                                                     alignment.empty() ? "default" : alignment);
        }
    });
    return series_scene(input, sections, "um");
}

}  // namespace

Format jser_format() {
    return {.name = "PyReconstruct series",
            .extensions = {".jser"},
            .kind = FormatKind::source,
            .read = read_jser};
}

}  // namespace tomomesh::io
