#include "tomomesh/io/imaging/source_scene.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/model/sources/numbered_labels.hpp"

namespace tomomesh::io {
namespace {

struct LengthUnit {
    std::string_view symbol;
    double metres;
    std::string_view spellings;  // in lower case, with a blank on either side
};

constexpr std::array<LengthUnit, 8> unit_spellings{{
    {"pm", 1e-12, " pm picometer picometre "},
    {"angstrom", 1e-10, " a angstrom \u00C5 \u00E5 \u212B \\u00c5 \\u212b "},
    {"nm", 1e-9, " nm nanometer nanometre "},
    {"um", 1e-6, " um micron micrometer micrometre \u00B5m \u03BCm \\u00b5m "},
    {"mm", 1e-3, " mm millimeter millimetre "},
    {"cm", 1e-2, " cm centimeter centimetre "},
    {"m", 1, " m meter metre "},
    {"km", 1e3, " km kilometer kilometre "},
}};

LengthUnit find_unit(std::string_view name) {
    std::string word = lower_case(to_utf8(trimmed(name)));
    if (word.size() > 3 && word.ends_with('s')) word.pop_back();
    word = " " + word + " ";
    for (const LengthUnit& unit : unit_spellings) {
        if (unit.spellings.find(word) != std::string_view::npos) return unit;
    }
    return {"", 0, ""};
}

}  // namespace

double elongation(const Vec3& spacing) {
    const auto [shortest, longest] = std::minmax({spacing.x, spacing.y, spacing.z});
    return is_finite(spacing) && shortest > 0 ? longest / shortest
                                              : std::numeric_limits<double>::infinity();
}

Scene source_scene(const Input& input, Source source, std::vector<Finding> notes) {
    if (const Image* image = source.image();
        image != nullptr && elongation(image->grid.spacing()) > most_elongation) {
        notes.push_back(
            {"voxel_size_doubtful", fmt::format("its header gives voxels of {}, which is probably "
                                                "wrong; set the true size with --voxel-size",
                                                to_string(image->grid.spacing()))});
    }
    if (source.image() != nullptr && numbered_labels(*source.image())) {
        notes.push_back(
            std::holds_alternative<std::vector<float>>(source.image()->voxels)
                ? Finding{"labels_renumbered",
                          "its values are constant over patches, so they are read as labels and "
                          "given whole numbers unless --level is given"}
                : Finding{
                      "edges_hardened",
                      "its labels have soft edges, which are cut halfway unless --level is given"});
    }
    const std::filesystem::path& path = input.path();
    source.name = to_utf8((path.has_filename() ? path : path.parent_path()).filename().native());
    // What is named after a source drops one extension, and ".ome.zarr" counts as one.
    if (input.is_folder() && extension_of(input.stem()) == ".ome")
        source.name = to_utf8(input.stem());
    if (!input.part().empty()) source.name += "/" + to_utf8(input.part());
    for (Finding& note : notes) note.message = source.name + ": " + note.message;
    Scene scene;
    scene.unit = source.unit;
    scene.notes = std::move(notes);
    scene.sources.push_back(std::make_shared<Source>(std::move(source)));
    return scene;
}

std::string unit_symbol(std::string_view name) {
    return std::string(find_unit(name).symbol);
}

double unit_length(std::string_view name) {
    return find_unit(name).metres;
}

double unit_factor(std::string_view from, std::string_view to) {
    return unit_length(from) > 0 && unit_length(to) > 0 ? unit_length(from) / unit_length(to) : 1;
}

Finding first_channel_note() {
    return {"channels_left_out", "only the first channel and time were read"};
}

std::optional<Rgb> make_colour(double red, double green, double blue) {
    const auto fits = [](double part) { return part >= 0 && part <= 1; };
    if (!fits(red) || !fits(green) || !fits(blue)) return {};
    return Rgb{static_cast<float>(red), static_cast<float>(green), static_cast<float>(blue)};
}

std::vector<double> numbers_in(std::string_view text) {
    constexpr std::string_view dividers = " \t\r\n,()\"";
    std::vector<double> numbers;
    for (std::size_t at = text.find_first_not_of(dividers); at < text.size();) {
        const std::size_t end = text.find_first_of(dividers, at);
        const auto number = parse_number(text.substr(at, end - at));
        if (!number) break;
        numbers.push_back(*number);
        at = text.find_first_not_of(dividers, end);
    }
    return numbers;
}

}  // namespace tomomesh::io
