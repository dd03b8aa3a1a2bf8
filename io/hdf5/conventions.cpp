#include "tomomesh/io/hdf5/conventions.hpp"

#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "tomomesh/io/hdf5/datasets.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

using Json = nlohmann::json;

Json group_attributes(const std::vector<DatasetEntry>& all, const std::string& group) {
    const auto found = std::ranges::find(all, group + "/", &DatasetEntry::path);
    return found == all.end() ? Json() : Json::parse(found->attributes, nullptr, false);
}

/// A number, which may be spelled as text.
double attribute_number(const Json& attributes, const std::string& key, double otherwise) {
    const Json& value = json_member(attributes, key);
    return value.is_number() ? value.get<double>()
                             : parse_number(json_text(value)).value_or(otherwise);
}

/// EMAN2 compresses an image by spreading a range of its values over the integers of so many bits.
void describe_as_eman2(const Json& group, DatasetImage& image) {
    const auto number = [&](const std::string& key, double otherwise = 0) {
        return attribute_number(group, "EMAN." + key, otherwise);
    };
    const double side = number("apix_x", 1);
    const Vec3 spacing{side, number("apix_y", side), number("apix_z", side)};
    // One angstrom is what EMAN2 enters when it knows no voxel size.
    if (spacing != Vec3{1, 1, 1} && std::min({spacing.x, spacing.y, spacing.z}) > 0) {
        image.layout.placement =
            axis_aligned(spacing, {number("origin_x"), number("origin_y"), number("origin_z")});
        image.layout.unit = "angstrom";
    }
    const double bits = number("stored_renderbits");
    if (bits < 1 || image.type >= Scalar::f32) return;
    image.intercept = number("stored_rendermin");
    image.slope = (number("stored_rendermax") - image.intercept) / (std::exp2(bits) - 1);
}

/// Imaris pads each level to whole chunks. Its extents run between the outer faces of the voxels.
void describe_as_imaris(const Input& input, const Json& level, const Json& whole,
                        ArrayImage& image) {
    std::array<double, 3> size{};
    Vec3 spacing;
    Vec3 origin;
    for (std::size_t n = 0; n < 3; ++n) {
        const std::string letter(1, "XYZ"[n]);
        const auto padded = static_cast<double>(image.size[n]);
        size[n] = attribute_number(level, "ImageSize" + letter,
                                   std::min(attribute_number(whole, letter, padded), padded));
        if (size[n] > padded)
            input.fail("its ImageSize" + letter + " promises more voxels than it holds");
        const double low = attribute_number(whole, "ExtMin" + std::to_string(n), NAN);
        spacing[n] = (attribute_number(whole, "ExtMax" + std::to_string(n), NAN) - low) / size[n];
        origin[n] = low + spacing[n] / 2;
    }
    image.size = checked_size(input, size);
    if (!(spacing.x > 0 && spacing.y > 0 && spacing.z > 0)) return;
    image.placement = axis_aligned(spacing, origin);
    image.unit = whole.contains("Unit") ? unit_symbol(json_text(whole.at("Unit"))) : "um";
}

/// BigDataViewer has a setup's voxel size in the XML file beside, and each level's factors in a
/// table.
void place_as_big_data_viewer(const Input& input, const std::string& setup,
                              const std::string& level, ArrayImage& image) {
    const std::optional<Input> file = input.beside(input.stem() + ".xml");
    if (!file || !file->opening_contains("<SpimData")) return;
    pugi::xml_document document;
    document.load_buffer(file->bytes().data(), file->bytes().size());
    for (const pugi::xml_node view :
         document.first_element_by_path("SpimData/SequenceDescription/ViewSetups")
             .children("ViewSetup")) {
        const std::vector<double> sides = numbers_in(view.child("voxelSize").child_value("size"));
        if (parse_integer(trimmed(view.child_value("id"))) != parse_integer(setup.substr(1)) ||
            sides.size() != 3)
            continue;
        const std::string path = "/" + setup + "/resolutions";
        const std::vector<double> factors = read_datasets(input, {path})[path].values;
        const auto row = static_cast<std::size_t>(parse_integer(level).value_or(-1));
        image.unit = unit_symbol(view.child("voxelSize").child_value("unit"));
        if (row >= factors.size() / 3 || (image.unit.empty() && sides == std::vector<double>(3, 1)))
            continue;
        image.placement = axis_aligned({sides[0], sides[1], sides[2]});
        coarsen(image, {factors[3 * row], factors[3 * row + 1], factors[3 * row + 2]});
    }
}

}  // namespace

DatasetImage describe_dataset(const Input& input, const DatasetEntry& dataset,
                              const std::vector<DatasetEntry>& all) {
    DatasetImage image{
        describe_array(input, dataset.shape, Json::parse(dataset.attributes, nullptr, false)),
        *dataset.type};
    const std::filesystem::path path = dataset.path;
    const Json group = group_attributes(all, path.parent_path());
    describe_as_eman2(group, image);
    if (dataset.path.starts_with("/DataSet/ResolutionLevel") || group.contains("ImageSizeX"))
        describe_as_imaris(input, group, group_attributes(all, "/DataSetInfo/Image"), image.layout);

    // BigDataViewer's paths read /t00000/s00/0/cells, for a time, a setup and a level.
    const std::vector<std::string> steps(path.begin(), path.end());
    if (steps.size() == 5 && steps[1].starts_with('t') && steps[2].starts_with('s') &&
        steps[4] == "cells") {
        // Java has no unsigned numbers. Only newer files name the true type.
        if (image.type == Scalar::i16 &&
            json_member(group_attributes(all, "/" + steps[2]), "dataType") != "int16")
            image.type = Scalar::u16;
        if (!image.layout.placement)
            place_as_big_data_viewer(input, steps[2], steps[3], image.layout);
    }
    return image;
}

}  // namespace tomomesh::io
