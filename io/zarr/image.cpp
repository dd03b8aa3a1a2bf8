#include "tomomesh/io/zarr/image.hpp"

#include <fmt/core.h>

#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/zarr/array.hpp"
#include "tomomesh/io/zarr/ome.hpp"
#include "tomomesh/io/zarr/store.hpp"

namespace tomomesh::io {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

/// Whether the name is that of a pyramid's level, such as "s2", "4" or "4-4-1".
bool is_level_name(const std::string& name) {
    return name.find_first_not_of("0123456789-", name.starts_with('s') ? 1 : 0) ==
           std::string::npos;
}

/// Finds the arrays below a node, finer levels first. Of an OME pyramid, only the finest counts.
void find_zarr_images(const Input& store, const fs::path& path, int depth,
                      std::vector<std::string>& images, const Progress& progress) {
    constexpr int deepest = 6;  // a plate's labels lie five down; links may go round in a circle
    if (depth > deepest) return;
    progress.check();
    const Json node = zarr_node(store, path);
    const Json pyramids = ome_pyramids(node);
    if (node.contains("shape")) {
        if (depth == 0 || node.at("shape").size() >= 3) images.push_back(path);
    } else if (!pyramids.empty()) {
        images.push_back(path / zarr_path(store, pyramids.at(0).at("datasets").at(0).at("path")));
        find_zarr_images(store, path / "labels", depth + 1, images, progress);
    } else {
        std::vector<std::string> names = store.names_inside(path);
        std::ranges::stable_sort(names, {}, [](const std::string& name) {
            return is_level_name(name) ? name.size() : 0;
        });
        for (const std::string& name : names) {
            if (!name.empty() && !name.starts_with('.'))
                find_zarr_images(store, path / name, depth + 1, images, progress);
        }
    }
}

/// A folder that an array lies in.
struct ZarrGroup {
    fs::path path;   // from the store; it may lead upwards
    fs::path array;  // from this folder
    Json node;

    const Json& attribute(const char* key) const {
        return json_member(json_member(node, "attributes"), key);
    }
};

/// From the nearest on.
std::vector<ZarrGroup> groups_above(const Input& store, const fs::path& array) {
    constexpr std::size_t most_groups = 4;  // an image lies above labels/cells/scale0/image
    std::vector<ZarrGroup> groups;
    fs::path whole = array.empty() ? whole_path_of(store) : whole_path_of(store) / array;
    fs::path path = array;
    fs::path name;
    while (groups.size() < most_groups && whole.has_relative_path()) {
        name = name.empty() ? whole.filename() : whole.filename() / name;
        whole = whole.parent_path();
        path = path.empty() || path.filename() == ".." ? path / ".." : path.parent_path();
        groups.push_back({path, name, zarr_node(store, path)});
        if (extension_of(whole) == ".zarr" || extension_of(whole) == ".n5") break;
    }
    return groups;
}

Vec3 xyz_in(const Json& list) {
    return {list.at(0).get<double>(), list.at(1).get<double>(), list.at(2).get<double>()};
}

/// The layer of a webKnossos dataset that holds an array; null if there is none.
Json webknossos_layer(const Json& dataset, const fs::path& array) {
    for (const Json& layer : json_member(dataset, "dataLayers")) {
        if (layer.at("name") == array.parent_path().native()) return layer;
    }
    return {};
}

Json webknossos_dataset(const Input& store, const fs::path& folder) {
    const std::optional<Input> file = store.inside(folder / webknossos_file);
    return file ? parse_json_object(*file, file->text()) : Json();
}

/// One array, with all that its groups say about it.
class ZarrImage {
public:
    ZarrImage(const Input& store, fs::path path)
        : store_(store),
          path_(std::move(path)),
          node_(zarr_node(store, path_)),
          groups_(groups_above(store, path_)) {
        if (!node_.contains("shape"))
            store.fail(fmt::format("its array {} is missing", excerpt(path_.native())), cut_short);
        find_ome_level();
        if (groups_.size() > 1) dataset_ = webknossos_dataset(store, groups_[1].path);
        if (!dataset_.is_null()) name_webknossos_axes();
        layout_ = describe_ome_level(store, node_, level_);
        if (!dataset_.is_null()) {
            place_as_webknossos();
        } else if (!groups_.empty()) {
            place_n5_level();
            place_on_parent_image();
        }
    }

    Scene read(const Crop& crop, std::vector<Finding> notes, Progress& progress) const {
        if (layout_.has_channels) notes.push_back(first_channel_note());
        const bool is_whole = crop.first == Crop{}.first && crop.last == Crop{}.last;
        Image image = read_zarr_array(store_, path_, node_, layout_, is_whole ? filled_ : crop,
                                      notes, progress);
        if (!level_.pyramid.is_null()) name_ome_labels(ome_attributes_, image);
        clear_unknown_voxels(image, notes);
        return source_scene(store_, {.content = std::move(image), .unit = layout_.unit}, notes);
    }

private:
    const Json& own(const char* key) const { return json_member(node_.at("attributes"), key); }

    void find_ome_level() {
        for (const ZarrGroup& group : groups_) {
            for (const Json& pyramid : ome_pyramids(group.node)) {
                for (const Json& entry : pyramid.at("datasets")) {
                    if (fs::path(entry.at("path").get<std::string>() + "/").lexically_normal() !=
                        group.array / "")
                        continue;
                    level_ = {pyramid, entry};
                    ome_attributes_ = group.node.at("attributes");
                    return;
                }
            }
        }
    }

    /// N5's pyramids give the finest voxel size, often only in their group, and each level's
    /// factors.
    void place_n5_level() {
        const ZarrGroup& group = groups_[0];
        if (!is_n5_array(node_) || !level_.pyramid.is_null() || !own("transform").is_null() ||
            !own("resolution").is_null())
            return;
        const std::string name = group.array;
        const std::int64_t level =
            name.starts_with('s') ? parse_integer(name.substr(1)).value_or(-1) : -1;
        Json factors = own("downsamplingFactors");
        if (!layout_.placement && !group.node.is_null()) {
            for (const Json* all :
                 {&group.attribute("downsamplingFactors"), &group.attribute("scales")}) {
                if (factors.is_null() && all->is_array() && level >= 0 && level < std::ssize(*all))
                    factors = all->at(static_cast<std::size_t>(level));
            }
            if (factors.is_null() && level != 0) return;
            Json attributes = node_.at("attributes");
            for (const char* key : {"pixelResolution", "resolution", "offset", "units"}) {
                if (!group.attribute(key).is_null()) attributes.emplace(key, group.attribute(key));
            }
            layout_ = describe_array(store_, array_shape(store_, node_.at("shape")), attributes);
        }
        if (!factors.is_null()) coarsen(layout_, xyz_in(factors));
    }

    /// Labels that have no voxel size of their own lie on the image whose "labels" they are.
    void place_on_parent_image() {
        for (const ZarrGroup& group : groups_) {
            if (*group.array.begin() != "labels" || ome_pyramids(group.node).empty()) continue;
            if (!layout_.placement || (level_.entry.contains("coordinateTransformations") &&
                                       has_default_scale(store_, level_.pyramid)))
                place_on_ome_image(store_, group.path, layout_);
            return;
        }
    }

    /// An array is named after its magnification: "2", or "2-2-1" for x, y and z.
    std::optional<Vec3> magnification() const {
        std::string name = groups_[0].array;
        std::ranges::replace(name, '-', ' ');
        const std::vector<double> sides = numbers_in(name);
        if ((sides.size() != 1 && sides.size() != 3) || !(std::ranges::min(sides) >= 1)) return {};
        return Vec3{sides.front(), sides[sides.size() / 2], sides.back()};
    }

    void name_webknossos_axes() {
        const std::size_t rank = node_.at("shape").size();
        std::string letters = rank == 3 ? "xyz" : "cxyz";
        const Json layer = webknossos_layer(dataset_, groups_[1].array);
        const Json& levels = json_member(layer, "mags");
        if (!levels.empty() && json_member(levels.at(0), "axisOrder").is_object()) {
            letters.assign(rank, '?');
            for (const auto& [axis, place] : levels.at(0).at("axisOrder").items()) {
                if (axis.size() == 1 && place.get<std::size_t>() < rank)
                    letters[place.get<std::size_t>()] = axis[0];
            }
        }
        node_["attributes"].emplace("DIMENSION_LABELS", letters);  // the least in rank
    }

    /// The array starts at the dataset's zero, and is empty outside its layer's bounding box.
    void place_as_webknossos() {
        const std::optional<Vec3> factors = magnification();
        if (!factors) return;
        if (const Json& scale = json_member(dataset_, "scale");
            !layout_.placement && !scale.is_null()) {
            layout_.placement =
                axis_aligned(xyz_in(scale.is_object() ? scale.at("factor") : scale));
            layout_.unit = unit_symbol(scale.is_object() ? scale.value("unit", "nm") : "nm");
            coarsen(layout_, *factors);
        }
        const Json box = json_member(webknossos_layer(dataset_, groups_[1].array), "boundingBox");
        if (box.is_null()) return;
        const Vec3 low = xyz_in(box.at("topLeft"));
        const Vec3 high = low + xyz_in({box.at("width"), box.at("height"), box.at("depth")});
        for (std::size_t n = 0; n < 3; ++n) {
            const auto index = [&](double at) {
                return static_cast<std::size_t>(
                    std::clamp(at / (*factors)[n], 0.0, static_cast<double>(layout_.size[n] - 1)));
            };
            if (!(high[n] > low[n])) continue;
            filled_.first[n] = index(low[n]);
            filled_.last[n] = std::max(filled_.first[n], index(high[n] - 1));
        }
    }

    /// CellMap has a value for the voxels that nobody has looked at.
    void clear_unknown_voxels(Image& image, std::vector<Finding>& notes) const {
        const Json* unknown = own("cellmap").is_null() && !groups_.empty()
                                  ? &groups_[0].attribute("cellmap")
                                  : &own("cellmap");
        for (const char* key : {"annotation", "annotation_type", "encoding", "unknown"})
            unknown = &json_member(*unknown, key);
        if (!unknown->is_number() || *unknown == 0) return;
        auto value = unknown->get<double>();
        for (const auto& [label, material] : image.materials) {
            if (value >= INT32_MAX && material.name == unknown->dump()) value = label;
        }
        std::size_t count = 0;
        std::visit(
            [&](auto& voxels) {
                for (auto& voxel : voxels) {
                    if (voxel != value) continue;
                    voxel = 0;
                    ++count;
                }
            },
            image.voxels);
        if (count == 0) return;
        notes.push_back(
            {"unknown_voxels",
             fmt::format("{} voxels have the value {}, which it declares as unknown; they "
                         "count as background",
                         count, unknown->dump()),
             count});
    }

    const Input& store_;
    fs::path path_;
    Json node_;
    std::vector<ZarrGroup> groups_;
    OmeLevel level_;
    Json ome_attributes_;
    Json dataset_;  // of webKnossos
    ArrayImage layout_;
    Crop filled_;
};

}  // namespace

Scene read_zarr_or_n5(const Input& store, const ReadOptions& options, Progress& progress) {
    Scene scene;
    trusting_metadata(store, is_n5(store) ? "N5" : "Zarr", [&] {
        std::vector<std::string> images;
        find_zarr_images(store, {}, 0, images, progress);
        if (images.empty()) {
            store.fail(
                "there is no Zarr or N5 array of three dimensions",
                "Name the folder that holds zarr.json, .zarray or attributes.json. Unpack an "
                "archive first, and download from webKnossos as Zarr.");
        }
        const Json dataset = webknossos_dataset(store, {});
        const std::string path = std::ranges::max(images, {}, [&](const std::string& image) {
            return std::pair(
                json_member(webknossos_layer(dataset, image), "category") == "segmentation",
                is_named_like_labels(image));
        });
        std::vector<Finding> notes;
        if (images.size() > 1) notes.push_back(other_images_note(path, images));
        scene = ZarrImage(store, path).read(options.crop, notes, progress);
    });
    return scene;
}

}  // namespace tomomesh::io
