#include "tomomesh/io/zarr/ome.hpp"

#include <fmt/core.h>

#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/stream/values.hpp"
#include "tomomesh/io/zarr/store.hpp"

namespace tomomesh::io {
namespace {

using Json = nlohmann::json;

/// A level's scales and translations in the order in which they apply, and the axes of the result.
class OmeTransform {
public:
    OmeTransform(const Input& store, const OmeLevel& level)
        : axes(json_member(level.pyramid, "axes")), store_(store), pyramid_(level.pyramid) {
        for (const Json& step : json_member(level.entry, "coordinateTransformations")) add(step);
        if (pyramid_.contains("coordinateSystems") && axes.is_null())
            axes = pyramid_.at("coordinateSystems").at(0).at("axes");
        // From 0.6 on, the pyramid's own transformations lead to further systems, such as an atlas.
        const auto has_unit = [](const Json& axis) { return axis.contains("unit"); };
        for (const Json& step : json_member(pyramid_, "coordinateTransformations")) {
            if (!pyramid_.contains("coordinateSystems") || std::ranges::none_of(axes, has_unit))
                add(step);
        }
    }

    Json axes;
    std::vector<Json> steps;

private:
    void add(const Json& step) {
        const auto type = step.at("type").get<std::string>();
        if (type == "sequence") {
            for (const Json& part : step.at("transformations")) add(part);
        } else if (type == "scale" || type == "translation") {
            steps.push_back(step);
        } else if (type != "identity") {
            store_.fail(fmt::format("its transformation {} cannot be read", excerpt(type)),
                        "Save it with only a scale and a translation.");
        }
        const Json& output = json_member(step, "output");
        for (const Json& system : json_member(pyramid_, "coordinateSystems")) {
            if (system.at("name") == (output.is_object() ? json_member(output, "name") : output))
                axes = system.at("axes");
        }
    }

    const Input& store_;
    const Json& pyramid_;
};

/// `entries` are the places of x, y and z in the lists. All lengths get the unit of x.
void apply_ome_transform(const OmeTransform& transform, const std::array<std::size_t, 3>& entries,
                         ArrayImage& image) {
    Vec3 spacing{1, 1, 1};
    Vec3 origin;
    for (const Json& step : transform.steps) {
        const auto type = step.at("type").get<std::string>();
        for (std::size_t n = 0; n < 3; ++n) {
            const auto value = step.at(type).at(entries[n]).get<double>();
            origin[n] = type == "scale" ? origin[n] * value : origin[n] + value;
            if (type == "scale") spacing[n] *= value;
        }
    }
    const auto unit = [&](std::size_t n) {
        return transform.axes.is_array() && entries[n] < transform.axes.size()
                   ? unit_symbol(json_text(json_member(transform.axes[entries[n]], "unit")))
                   : "";
    };
    // A scale is required, so writers that know none enter 1.
    if (transform.steps.empty() ||
        (unit(0).empty() && spacing == Vec3{1, 1, 1} && origin == Vec3{}))
        return;
    for (std::size_t n = 0; n < 3; ++n) {
        spacing[n] *= unit_factor(unit(n), unit(0));
        origin[n] *= unit_factor(unit(n), unit(0));
    }
    image.placement = axis_aligned(spacing, origin);
    image.unit = unit(0);
}

}  // namespace

Json ome_pyramids(const Json& group) {
    const Json& pyramids = json_member(json_member(group, "attributes"), "multiscales");
    return pyramids.is_array() ? pyramids : Json::array();
}

ArrayImage describe_ome_level(const Input& store, const Json& array, const OmeLevel& level) {
    const ArrayShape shape = array_shape(store, array.at("shape"));
    const OmeTransform transform(store, level);
    Json attributes = array.at("attributes");
    if (array.contains("dimension_names"))
        attributes["dimension_names"] = array.at("dimension_names");
    attributes.emplace("transform", json_member(level.entry, "transform"));  // COSEM's
    // Before version 0.3, there were always these five axes.
    if (!level.pyramid.is_null() && shape.size() == 5) attributes["axes"] = "tczyx";
    if (!transform.axes.is_null()) attributes["axes"] = transform.axes;
    // In N5, some writers list the fastest axis first.
    const bool is_reversed = is_n5_array(array) && transform.axes.is_array() &&
                             json_member(transform.axes.at(0), "name") == "x";
    if (is_reversed) std::reverse(attributes["axes"].begin(), attributes["axes"].end());

    ArrayImage image = describe_array(store, shape, attributes);
    std::array entries = image.axes;
    for (std::size_t& entry : entries) entry = is_reversed ? shape.size() - 1 - entry : entry;
    apply_ome_transform(transform, entries, image);
    return image;
}

bool has_default_scale(const Input& store, const Json& pyramid) {
    const OmeLevel finest{pyramid, pyramid.at("datasets").at(0)};
    return std::ranges::all_of(OmeTransform(store, finest).steps, [](const Json& step) {
        const auto type = step.at("type").get<std::string>();
        return std::ranges::all_of(
            step.at(type), [&](const Json& value) { return value == (type == "scale" ? 1 : 0); });
    });
}

void place_on_ome_image(const Input& store, const std::filesystem::path& group,
                        ArrayImage& labels) {
    const Json pyramid = ome_pyramids(zarr_node(store, group)).at(0);
    std::optional<ArrayImage> under;  // the level of the labels' size, or else the finest
    for (const Json& entry : pyramid.at("datasets")) {
        const Json array = zarr_node(store, group / zarr_path(store, entry.at("path")));
        if (!array.contains("shape")) continue;
        const ArrayImage level = describe_ome_level(store, array, {pyramid, entry});
        if (!under || level.size == labels.size) under = level;
        if (level.size == labels.size) break;
    }
    if (!under || !under->placement) return;
    labels.placement = under->placement;
    labels.unit = under->unit;
    const auto ratio = [&](std::size_t n) {
        return static_cast<double>(under->size[n]) / static_cast<double>(labels.size[n]);
    };
    coarsen(labels, {ratio(0), ratio(1), ratio(2)});
}

void name_ome_labels(const Json& attributes, Image& image) {
    const Json table = attributes.value("image-label", Json::object());
    std::map<RegionId, Material> materials;
    for (const char* key : {"colors", "properties"}) {
        for (const Json& row : table.value(key, Json::array())) {
            const double label = row.value("label-value", 0.0);
            if (!is_tag(label) || label < 1) continue;
            Material& material = materials[static_cast<RegionId>(label)];
            if (row.contains("name") && row.at("name").is_string()) material.name = row.at("name");
            if (!row.contains("rgba") || !row.at("rgba").is_array()) continue;
            const auto part = [&](std::size_t n) {
                return row.at("rgba").at(n).get<double>() / 255;
            };
            material.colour = make_colour(part(0), part(1), part(2));
        }
    }
    image.materials.merge(materials);
}

}  // namespace tomomesh::io
