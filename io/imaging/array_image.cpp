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
    const Json& cosem = json_member(attributes, "transform");
    const Json cosem_axes =
        json_member(cosem, "ordering") == "F" ? Json() : json_member(cosem, "axes");
    for (const Json* names :
         {&tags, &json_member(attributes, "axes"), &json_member(attributes, "dimension_names"),
          &json_member(attributes, "_ARRAY_DIMENSIONS"), &json_member(attributes, "axis_names"),
          &json_member(attributes, "DIMENSION_LABELS"), &cosem_axes}) {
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

/// Lists in the attributes that place an array in space.
struct PlacingLists {
    const Json& spacing;
    const Json& origin;
    const Json& units;
    std::array<std::size_t, 3> axes;  // the entries for x, y and z
    std::size_t rank = 3;
    bool origin_is_corner = false;  // of the first voxel, and not its centre
};

/// Returns whether the lists give a voxel size.
bool place_by_lists(const PlacingLists& lists, ArrayImage& image) {
    const ArrayImage order{.axes = lists.axes};
    std::optional<Vec3> spacing = spatial_vector(lists.spacing, order, lists.rank);
    if (!spacing || !(std::min({spacing->x, spacing->y, spacing->z}) > 0)) return false;
    std::optional<Vec3> given = spatial_vector(lists.origin, order, lists.rank);
    if (given && lists.origin_is_corner) *given += *spacing / 2;
    Vec3 origin = given.value_or(Vec3{});
    if (const auto units = spatial_entries(lists.units, order, lists.rank)) {
        image.unit = unit_symbol(json_text(*units->front()));
        for (std::size_t n = 0; n < 3; ++n) {
            const double factor = unit_factor(json_text(*(*units)[n]), image.unit);
            (*spacing)[n] *= factor;
            origin[n] *= factor;
        }
    }
    image.placement = axis_aligned(*spacing, origin);
    return true;
}

bool place_as_cosem(const Json& transform, ArrayImage& image) {
    const Json& scale = json_member(transform, "scale");
    const std::string letters =
        axis_letters({{"axes", json_member(transform, "axes")}}, scale.size());
    std::array<std::size_t, 3> axes{2, 1, 0};
    if (letters.find('z') < letters.size())
        axes = {letters.find('x'), letters.find('y'), letters.find('z')};
    return place_by_lists(
        {scale, json_member(transform, "translate"), json_member(transform, "units"), axes,
         std::max<std::size_t>(letters.size(), 3)},
        image);
}

void place_by_attributes(const Json& attributes, std::size_t rank, ArrayImage& image) {
    const auto member = [&](const char* key) -> const Json& {
        return json_member(attributes, key);
    };
    if (place_by_lists({member("element_size_um"), Json(), Json("um"), {2, 1, 0}}, image)) return;
    if (place_as_cosem(member("transform"), image)) return;
    const Json tags = ilastik_axis_tags(attributes);
    const Json& units = member(attributes.contains("units") ? "units" : "unit");
    for (const Json* spacing : {&member("voxel_size"), &member("resolution"), &tags}) {
        if (place_by_lists({*spacing, member("offset"), units, image.axes, rank, true}, image))
            return;
    }
    const Json& pixel = member("pixelResolution");
    place_by_lists({pixel.is_object() ? json_member(pixel, "dimensions") : pixel,
                    Json(),
                    json_member(pixel, "unit"),
                    {0, 1, 2},
                    rank},
                   image);
}

}  // namespace

double element_count(const ArrayShape& shape) {
    double product = 1;
    for (const std::size_t count : shape) product *= static_cast<double>(count);
    return product;
}

Scalar array_scalar(const Input& input, std::string_view name) {
    static const std::map<Scalar, std::string_view> spellings{
        {Scalar::i8, " i1 int8 "},     {Scalar::u8, " u1 uint8 b1 bool "},
        {Scalar::i16, " i2 int16 "},   {Scalar::u16, " u2 uint16 "},
        {Scalar::i32, " i4 int32 "},   {Scalar::u32, " u4 uint32 "},
        {Scalar::i64, " i8 int64 "},   {Scalar::u64, " u8 uint64 "},
        {Scalar::f16, " f2 float16 "}, {Scalar::f32, " f4 float32 "},
        {Scalar::f64, " f8 float64 "}};
    const std::string word =
        " " + lower_case(name.substr(name.find_first_of("<>|=") == 0 ? 1 : 0)) + " ";
    for (const auto& [type, list] : spellings) {
        if (list.find(word) != std::string_view::npos) return type;
    }
    input.fail(fmt::format("its voxels are of the type {}, which cannot be read", excerpt(name)),
               "Save it with plain integers or floats.");
}

void coarsen(ArrayImage& image, const Vec3& factors) {
    if (!image.placement) return;
    Grid& grid = *image.placement;
    grid.origin = grid.position((factors - Vec3{1, 1, 1}) / 2);
    for (std::size_t n = 0; n < 3; ++n) grid.steps[n] = factors[n] * grid.steps[n];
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

ArrayShape array_shape(const Input& input, const Json& list) {
    constexpr std::size_t most_dimensions = 32;  // as in NumPy
    if (!list.is_array() || list.size() > most_dimensions ||
        !std::ranges::all_of(list, &Json::is_number_unsigned))
        input.fail("a shape in its metadata is no list of counts", "Save the image again.");
    return list.get<ArrayShape>();
}

ArrayShape chunk_shape(const Input& input, const Json& list, std::size_t rank) {
    constexpr double most_items = 1e15;  // keeps every offset within 64 bits
    ArrayShape shape = array_shape(input, list);
    if (shape.size() != rank || element_count(shape) < 1 || element_count(shape) > most_items)
        input.fail("its chunks have an impossible shape", "Save the image again.");
    return shape;
}

void fill_block(ImageBuilder& builder, const VoxelBlock& block, std::uint64_t bits) {
    builder.add_block({block.first, block.size}, std::bit_cast<std::array<char, 8>>(bits).data());
}

void read_chunks(ImageBuilder& builder, const std::array<std::size_t, 3>& size, std::uint64_t fill,
                 std::vector<Finding>& notes, Progress& progress,
                 const std::function<bool(const VoxelBlock&)>& add_chunk) {
    const Crop& crop = builder.crop();
    bool found = false;
    for_each_block(crop, size, progress, [&](const VoxelBlock& block) {
        progress.update(
            static_cast<double>(std::max(block.first[2], crop.first[2]) - crop.first[2]) /
            static_cast<double>(crop.size(2)));
        if (add_chunk(block)) {
            found = true;
        } else {
            fill_block(builder, block, fill);
        }
    });
    if (!found)
        notes.push_back(
            {"chunks_missing", "no chunk was found, so all voxels have the fill value"});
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
