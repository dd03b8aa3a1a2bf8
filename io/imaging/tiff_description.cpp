#include "tomomesh/io/imaging/tiff_description.hpp"

#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "tomomesh/io/imaging/image_builder.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh {
namespace {

double positive_or(std::string_view text, double otherwise) {
    const double value = parse_number(trimmed(text)).value_or(0);
    return value > 0 && std::isfinite(value) ? value : otherwise;
}

std::size_t count_in(std::string_view text) {
    return static_cast<std::size_t>(
        std::clamp<double>(positive_or(text, 1), 1, Grid::longest_side));
}

/// The factor from one unit to another; 1 if either is unknown.
double conversion(std::string_view from, std::string_view to) {
    return unit_length(from) > 0 && unit_length(to) > 0 ? unit_length(from) / unit_length(to) : 1;
}

/// `order` names the dimensions from the fastest, as "CZT". Where only one has several entries, it
/// is taken as z whatever its name, since writers often leave the name to chance.
void find_sections(std::string_view order, const std::map<char, std::size_t>& counts,
                   TiffDescription& found) {
    if (std::ranges::count_if(counts, [](const auto& row) { return row.second > 1; }) < 2) return;
    found.sections = counts.at('Z');
    for (const auto& [name, count] : counts) {
        if (order.find(name) < order.find('Z')) found.stride *= count;
    }
}

void place(Vec3 spacing, const Vec3& origin_in_voxels, TiffDescription& found) {
    found.lacks_z_spacing = spacing.z == 0;
    if (found.lacks_z_spacing) spacing.z = spacing.x;
    found.placement = axis_aligned(spacing);
    found.placement->origin = found.placement->position(origin_in_voxels);
}

TiffDescription from_imagej(std::string_view text, const std::array<double, 2>& resolution) {
    const auto value = [&](const std::string& key) {
        const std::size_t at = text.find("\n" + key + "=");
        const std::string_view rest =
            at == std::string_view::npos ? "" : text.substr(at + key.size() + 2);
        return rest.substr(0, rest.find('\n'));
    };
    const auto offset = [&](const std::string& key) {
        return -parse_number(value(key)).value_or(0);
    };
    TiffDescription found{.unit = unit_symbol(value("unit")), .images = count_in(value("images"))};
    find_sections("CZT",
                  {{'C', count_in(value("channels"))},
                   {'Z', count_in(value("slices"))},
                   {'T', count_in(value("frames"))}},
                  found);
    const auto pixel = [&](std::size_t axis) {
        return resolution[axis] > 0 ? 1 / resolution[axis] : 1;
    };
    // ImageJ leaves out a spacing of 1.
    const Vec3 spacing{pixel(0), pixel(1) * conversion(value("yunit"), found.unit),
                       positive_or(value("spacing"), 1) * conversion(value("zunit"), found.unit)};
    if (!found.unit.empty() || spacing != Vec3{1, 1, 1}) {
        place(spacing, {offset("xorigin"), offset("yorigin"), offset("zorigin")}, found);
    }
    return found;
}

TiffDescription from_ome(const std::string& text) {
    pugi::xml_document document;
    document.load_string(text.c_str());
    const pugi::xml_node pixels = document.find_node([](const pugi::xml_node& node) {
        const std::string_view name = node.name();
        return name == "Pixels" || name.ends_with(":Pixels");
    });
    const auto value = [&](const std::string& key, const char* otherwise = "") {
        return pixels.attribute(key.c_str()).as_string(otherwise);
    };
    TiffDescription found;
    find_sections(value("DimensionOrder"),
                  {{'C', count_in(value("SizeC"))},
                   {'Z', count_in(value("SizeZ"))},
                   {'T', count_in(value("SizeT"))}},
                  found);
    const std::string unit = unit_symbol(value("PhysicalSizeXUnit", "um"));
    const auto length = [&](const std::string& key) {
        return positive_or(value(key), 0) * conversion(value(key + "Unit", "um"), unit);
    };
    const Vec3 spacing{length("PhysicalSizeX"), length("PhysicalSizeY"), length("PhysicalSizeZ")};
    if (spacing.x > 0 && spacing.y > 0) {
        found.unit = unit;
        place(spacing, {}, found);
    }
    return found;
}

/// tifffile gives the shape of the array that it saved, slowest first, and may name its axes.
/// Unless one is named Z, the sections are taken to be the fastest that runs across pages.
TiffDescription from_tifffile(const std::string& text, const std::array<std::size_t, 3>& size) {
    const auto json = nlohmann::json::parse(text, nullptr, false);
    if (!json.contains("shape") || !json.at("shape").is_array()) return {};
    std::vector<std::size_t> shape;
    for (const auto& count : json.at("shape")) {
        if (!count.is_number_unsigned() || count.get<std::size_t>() == 0) return {};
        shape.push_back(count.get<std::size_t>());
    }
    while (size[0] > 1 && !shape.empty() && shape.back() == 1) shape.pop_back();
    if (shape.size() < 4 || shape.back() != size[0] || shape[shape.size() - 2] != size[1])
        return {};
    shape.resize(shape.size() - 2);

    const bool has_axes = json.contains("axes") && json.at("axes").is_string();
    const std::size_t z =
        has_axes ? json.at("axes").get<std::string>().find('Z') : std::string::npos;
    TiffDescription found;
    std::size_t pages = 1;
    for (std::size_t axis = shape.size(); axis-- > 0;) {
        if (shape[axis] > size[2] / pages) return {};
        if (axis == z || (found.sections == 0 && shape[axis] > 1)) {
            found.sections = shape[axis];
            found.stride = pages;
        }
        pages *= shape[axis];
    }
    if (std::ranges::count_if(shape, [](std::size_t count) { return count > 1; }) < 2) return {};
    return found;
}

}  // namespace

TiffDescription parse_tiff_description(const std::string& text,
                                       const std::array<double, 2>& resolution,
                                       const std::array<std::size_t, 3>& size) {
    constexpr std::string_view amira = "BoundingBox ";
    if (text.starts_with("ImageJ=")) return from_imagej(text, resolution);
    if (text.starts_with(amira))
        return {grid_in_bounding_box(numbers_in(text.substr(amira.size())), size)};
    if (text.starts_with('{')) return from_tifffile(text, size);
    if (text.find("OME") != std::string::npos) return from_ome(text);
    return {};
}

}  // namespace tomomesh
