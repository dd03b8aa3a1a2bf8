#include "tomomesh/io/merge.hpp"

#include <fmt/core.h>

#include "tomomesh/model/legend_adder.hpp"
#include "tomomesh/model/lengths.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/sources/source.hpp"
#include "tomomesh/model/transform.hpp"

namespace tomomesh::io {
namespace {

class Merger {
public:
    explicit Merger(const std::vector<NamedScene>& parts) {
        for (const NamedScene& part : parts) {
            for (const auto& [id, region] : part.scene.legend.regions) ++uses_[region.name];
        }
    }

    void add(const NamedScene& part) {
        const Scene& scene = part.scene;
        add_surface(part);
        all_.sources.insert(all_.sources.end(), scene.sources.begin(), scene.sources.end());
        all_.notes.insert(all_.notes.end(), scene.notes.begin(), scene.notes.end());
        if (!scene.volume.empty()) {
            all_.notes.push_back(
                {"tetrahedra_left_out",
                 part.name + ": only its walls are used, since it is opened with other files"});
        }
        if (!scene.surface_fields.empty() || !scene.volume_fields.empty()) {
            all_.notes.push_back(
                {"fields_left_out",
                 part.name +
                     ": its vertex values are left out, since it is opened with other files"});
        }
        if (all_.unit.empty()) all_.unit = scene.unit;
    }

    Scene finish() {
        all_.surface = build_surface(triangles_);
        return std::move(all_);
    }

private:
    void add_surface(const NamedScene& part) {
        std::map<RegionId, RegionId> regions{{outside, outside}};
        for (auto [id, region] : part.scene.legend.regions) {
            if (uses_[region.name] > 1 && region.name != part.name) {
                region.name = part.name + "_" + region.name;
            }
            region.keeps_number = false;
            regions[id] = new_regions_.add(std::move(region));
        }
        std::map<MarkerId, MarkerId> markers{{unmarked, unmarked}};
        for (const auto& [id, marker] : part.scene.legend.markers) {
            markers[id] = marker_for(id, marker);
        }
        TriangleList list = flatten(part.scene.surface);
        for (Wall& wall : list.walls) {
            wall = {regions[wall.front], regions[wall.back], markers[wall.marker]};
        }
        triangles_.append(list);
    }

    MarkerId marker_for(MarkerId id, const Marker& marker) {
        if (marker.kind == MarkerKind::wall) return unmarked;  // its regions may now be others
        const auto [known, is_new] = markers_.try_emplace(marker.name, id);
        if (is_new && !new_markers_.put(id, marker)) {
            known->second = new_markers_.add(marker);
        }
        return known->second;
    }

    Scene all_;
    LegendAdder<Region> new_regions_{all_.legend.regions};
    LegendAdder<Marker> new_markers_{all_.legend.markers};
    TriangleList triangles_;
    std::map<std::string, int> uses_;
    std::map<std::string, MarkerId> markers_;
};

/// A molecule's options are in angstroms. Otherwise the first file that has a unit decides.
std::string common_unit(const std::vector<NamedScene>& parts) {
    std::string unit;
    for (const auto& [name, scene] : parts) {
        const bool is_molecule =
            !scene.sources.empty() && std::holds_alternative<Molecule>(scene.sources[0]->content);
        if (metres_in(unit) == 0 || is_molecule) unit = scene.unit;
    }
    return unit;
}

void convert_part(NamedScene& part, const std::string& unit) {
    Scene& scene = part.scene;
    if (scene.unit == unit || metres_in(scene.unit) == 0) return;
    const double factor = unit_ratio(scene.unit, unit);
    scene.notes.push_back(
        {"unit_converted", fmt::format("{}: converted it from {} to {}, to go with the other files",
                                       part.name, scene.unit, unit)});
    scene.unit = unit;
    if (scene.sources.empty()) transform(scene, factor);
    for (auto& shared : scene.sources) {
        // An image may fill most of the memory, so it is copied only if something else holds it.
        if (shared.use_count() > 1) shared = std::make_shared<Source>(*shared);
        auto& source = const_cast<Source&>(*shared);
        source.unit = unit;
        if (auto* model = std::get_if<ContourModel>(&source.content))
            model->spacing = factor * model->spacing;
        if (auto* image = std::get_if<Image>(&source.content)) {
            image->grid.origin = factor * image->grid.origin;
            for (Vec3& step : image->grid.steps) step = factor * step;
        }
    }
}

}  // namespace

Scene merge(std::vector<NamedScene> parts) {
    const std::string unit = common_unit(parts);
    for (NamedScene& part : parts) convert_part(part, unit);
    Merger merger(parts);
    for (const NamedScene& part : parts) merger.add(part);
    return merger.finish();
}

}  // namespace tomomesh::io
