#include "tomomesh/io/imaging/array_image.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

using Json = nlohmann::json;

/// ilastik describes the axes in JSON that is itself the text of an attribute.
Json ilastik_axis_tags(const Json& attributes) {
    Json tags = Json::parse(json_text(json_member(attributes, "axistags")), nullptr, false);
    return tags.contains("axes") && tags["axes"].is_array() ? std::move(tags["axes"]) : Json();
}

/// A letter for each dimension, or none.
std::string axis_letters(const Json& attributes, std::size_t rank) {
    const Json tags = ilastik_axis_tags(attributes);
    for (const Json* names :
         {&tags, &json_member(attributes, "axes"), &json_member(attributes, "dimension_names"),
          &json_member(attributes, "_ARRAY_DIMENSIONS"), &json_member(attributes, "axis_names"),
          &json_member(attributes, "DIMENSION_LABELS")}) {
        std::string letters;
        for (const Json& axis : *names) {
            const std::string name = json_text(axis) + json_text(json_member(axis, "key")) +
                                     json_text(json_member(axis, "name"));
            letters += names->is_string() || name.size() == 1 ? lower_case(name) : "?";
        }
        if (letters.size() == rank && letters.find('x') < rank && letters.find('y') < rank)
            return letters;
    }
    return {};
}

/// The dimensions that are x, y and z; fewer if there are not so many.
ArrayShape spatial_dimensions(const ArrayShape& shape, const std::string& letters) {
    constexpr std::size_t most_channels = 4;  // where they come last, as colours do
    ArrayShape found;
    for (const char letter : {'x', 'y', 'z'}) {
        if (letters.find(letter) < letters.size()) found.push_back(letters.find(letter));
    }
    ArrayShape others;  // fastest first
    for (std::size_t n = shape.size(); n-- > 0;) {
        if ((shape[n] > 1 || shape.size() == 3) && std::ranges::count(found, n) == 0)
            others.push_back(n);
    }
    // Sections are often saved as times.
    if (found.size() == 3 && shape[found[2]] == 1 && others.size() == 1 &&
        letters[others[0]] == 't')
        found.pop_back();
    if (found.empty() && others.size() > 3 && shape[others[0]] <= most_channels)
        others.erase(others.begin());
    found.insert(found.end(), others.begin(), others.end());
    found.resize(std::min<std::size_t>(found.size(), 3));
    return found;
}

/// From a list with an entry for each dimension, or for each of those in space.
std::optional<std::array<const Json*, 3>> spatial_entries(const Json& list, const ArrayImage& image,
                                                          std::size_t rank) {
    if (list.is_primitive()) return std::array{&list, &list, &list};
    if (!list.is_array() || (list.size() != rank && list.size() != 3)) return {};
    std::array<const Json*, 3> entries{};
    for (std::size_t n = 0; n < 3; ++n) {
        const auto before =
            std::ranges::count_if(image.axes, [&](std::size_t a) { return a < image.axes[n]; });
        entries[n] = &list[list.size() == rank ? image.axes[n] : static_cast<std::size_t>(before)];
    }
    return entries;
}

std::optional<Vec3> spatial_vector(const Json& list, const ArrayImage& image, std::size_t rank) {
    const auto entries = spatial_entries(list, image, rank);
    Vec3 vector;
    for (std::size_t n = 0; n < 3; ++n) {
        if (!entries) return {};
        const Json& entry = *(*entries)[n];
        const Json& number = entry.is_object() ? json_member(entry, "resolution") : entry;
        if (!number.is_number()) return {};
        vector[n] = number.get<double>();
    }
    return vector;
}

void place_by_attributes(const Json& attributes, std::size_t rank, ArrayImage& image) {
    const auto is_spacing = [](const std::optional<Vec3>& v) {
        return v && std::min({v->x, v->y, v->z}) > 0;
    };
    if (const auto fiji =
            spatial_vector(json_member(attributes, "element_size_um"), {.axes = {2, 1, 0}}, 3);
        is_spacing(fiji)) {
        image.placement = axis_aligned(*fiji);
        image.unit = "um";
        return;
    }
    const Json tags = ilastik_axis_tags(attributes);
    for (const Json* list :
         {&json_member(attributes, "voxel_size"), &json_member(attributes, "resolution"), &tags}) {
        std::optional<Vec3> spacing = spatial_vector(*list, image, rank);
        if (!is_spacing(spacing)) continue;
        Vec3 origin =
            spatial_vector(json_member(attributes, "offset"), image, rank).value_or(Vec3{});
        if (const auto units = spatial_entries(
                json_member(attributes, attributes.contains("units") ? "units" : "unit"), image,
                rank)) {
            image.unit = unit_symbol(json_text(*units->front()));
            for (std::size_t n = 0; n < 3; ++n) {
                const double factor = unit_factor(json_text(*(*units)[n]), image.unit);
                (*spacing)[n] *= factor;
                origin[n] *= factor;
            }
        }
        image.placement = axis_aligned(*spacing, origin);
        return;
    }
}

}  // namespace

double element_count(const ArrayShape& shape) {
    double product = 1;
    for (const std::size_t count : shape) product *= static_cast<double>(count);
    return product;
}

ArrayImage describe_array(const Input& input, const ArrayShape& shape, const Json& attributes) {
    const ArrayShape found = spatial_dimensions(shape, axis_letters(attributes, shape.size()));
    if (found.size() < 3 || std::ranges::count(shape, 0U) > 0)
        input.fail("the array does not extend in three dimensions",
                   "Save all sections as one array.");
    ArrayImage image{.axes = {found[0], found[1], found[2]}};
    const auto side = [&](std::size_t n) { return static_cast<double>(shape[found[n]]); };
    image.size = checked_size(input, {side(0), side(1), side(2)});
    for (std::size_t n = 0; n < shape.size(); ++n)
        image.has_channels =
            image.has_channels || (shape[n] > 1 && std::ranges::count(found, n) == 0);
    place_by_attributes(attributes, shape.size(), image);
    return image;
}

void for_each_block(const Crop& crop, const std::array<std::size_t, 3>& size, Progress& progress,
                    const std::function<void(const VoxelBlock&)>& visit) {
    const auto start = [&](std::size_t n) { return crop.first[n] / size[n] * size[n]; };
    for (std::size_t k = start(2); k <= crop.last[2]; k += size[2]) {
        for (std::size_t j = start(1); j <= crop.last[1]; j += size[1]) {
            progress.check();
            for (std::size_t i = start(0); i <= crop.last[0]; i += size[0])
                visit({{i, j, k}, size});
        }
    }
}

ArrayShape strides_of(const ArrayShape& shape, std::size_t item_bytes, const ArrayShape& order) {
    ArrayShape strides(shape.size());
    for (std::size_t n = shape.size(); n-- > 0;) {
        const std::size_t dimension = order.empty() ? n : order[n];
        strides[dimension] = item_bytes;
        item_bytes *= shape[dimension];
    }
    return strides;
}

bool is_named_like_labels(std::string_view path) {
    const std::string name = lower_case(path);
    return std::ranges::any_of(std::array{"label", "seg", "mask"}, [&](const char* word) {
        return name.find(word) != std::string::npos;
    });
}

std::string some_names(const std::vector<std::string>& names) {
    constexpr std::size_t shown = 8;  // keeps a message to a few lines
    std::string list;
    for (std::size_t i = 0; i < std::min(names.size(), shown); ++i)
        list += fmt::format("{}\"{}\"", i > 0 ? ", " : "", names[i]);
    return names.size() > shown ? list + fmt::format(" and {} more", names.size() - shown) : list;
}

Finding other_images_note(const std::string& chosen, const std::vector<std::string>& all) {
    std::vector<std::string> others = all;
    std::erase(others, chosen);
    return {"images_left_out",
            fmt::format("{} was read; for another image, add its name to the path: {}",
                        some_names({chosen}), some_names(others)),
            others.size()};
}

}  // namespace tomomesh::io
