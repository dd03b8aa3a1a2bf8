#include "tomomesh/gui/document/extents.hpp"

#include <algorithm>
#include <set>

#include "tomomesh/geometry/shapes.hpp"
#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::gui {
namespace {

/// The farthest vertex in each direction of {-1, 0, 1}³.
std::vector<Vec3> extreme_points_of(const Surface& surface) {
    std::vector<Vec3> points;
    for (int i = 0; i < 27 && !surface.empty(); ++i) {
        const auto digit = [i](int place) { return static_cast<int>(i / place) % 3 - 1.0; };
        const Vec3 direction{digit(1), digit(3), digit(9)};
        Vec3 farthest = surface.position(surface.at_index<1>(0));
        for (const Vertex v : surface.all<1>()) {
            if (dot(surface.position(v) - farthest, direction) > 0) farthest = surface.position(v);
        }
        points.push_back(farthest);
    }
    return points;
}

std::vector<RegionId> find_enclosing(const std::map<RegionId, Box>& boxes) {
    std::vector<std::pair<RegionId, Box>> rising(boxes.begin(), boxes.end());
    std::ranges::sort(rising, {}, [](const auto& row) { return row.second.diagonal(); });
    std::vector<RegionId> enclosing;
    Box smaller;
    for (const auto& [id, box] : rising) {
        if (box.contains(smaller.low) && box.contains(smaller.high)) {
            enclosing.push_back(id);
        } else {
            enclosing.clear();
        }
        smaller.add(box);
    }
    return enclosing;
}

/// Each region in turn takes the middle of the widest gap between the hues that its neighbours
/// have. `shared` are the walls between two regions.
std::map<RegionId, float> choose_hues(const std::set<Wall>& shared) {
    constexpr double golden_turn = 0.381966;  // spreads those that have no such neighbour yet
    std::map<RegionId, std::set<RegionId>> neighbours;
    for (const Wall& wall : shared) {
        neighbours[wall.front].insert(wall.back);
        neighbours[wall.back].insert(wall.front);
    }
    std::map<RegionId, float> hues;
    for (const auto& [id, others] : neighbours) {
        std::vector<double> taken;
        for (const RegionId other : others) {
            if (hues.contains(other)) taken.push_back(hues.at(other));
        }
        std::ranges::sort(taken);
        double hue = id * golden_turn;
        double widest = 0;
        for (std::size_t i = 0; i < taken.size(); ++i) {
            const double gap = (i + 1 < taken.size() ? taken[i + 1] : taken[0] + 1) - taken[i];
            // A little off the middle, so that the neighbours of one region do not all get the
            // same.
            const double share = (1 + std::fmod(id * golden_turn, 1)) / 3;
            if (gap > widest) std::tie(widest, hue) = std::pair{gap, taken[i] + share * gap};
        }
        hues[id] = static_cast<float>(std::fmod(hue, 1));
    }
    return hues;
}

}  // namespace

std::vector<Vec3> corners_of(const Box& box) {
    std::vector<Vec3> corners;
    for (unsigned i = 0; i < 8 && !box.empty(); ++i) {
        Vec3& corner = corners.emplace_back();
        for (unsigned axis = 0; axis < 3; ++axis)
            corner[axis] = ((i >> axis & 1U) != 0 ? box.high : box.low)[axis];
    }
    return corners;
}

Extents measure_extents(const Scene& scene) {
    Extents extents{scene.surface.bounds(), extreme_points_of(scene.surface), {}, {}};
    std::set<Wall> shared;
    for (const Triangle t : scene.surface.all<3>()) {
        const Box box = bounds(scene.surface.points(t));
        const Wall& wall = scene.surface.wall(t);
        for (const RegionId id : {wall.front, wall.back}) {
            if (id != outside) extents.regions[id].add(box);
        }
        if (wall.front != outside && wall.back != outside) shared.insert(wall);
    }
    extents.enclosing = find_enclosing(extents.regions);
    // A dendrite's box holds its spines, but it hides only a region that it has a membrane with.
    std::erase_if(extents.enclosing, [&](RegionId id) {
        return scene.repaired && std::ranges::none_of(shared, [&](const Wall& wall) {
                   return (wall.front == id || wall.back == id) &&
                          !measure::is_artificial(scene.legend, wall.marker);
               });
    });
    if (scene.surface.empty()) {
        for (const auto& source : scene.sources) {
            const Image* image = source->image();
            extents.all.add(image != nullptr ? image->grid.bounds() : facts_of(*source).bounds);
        }
        extents.extreme_points = corners_of(extents.all);
    }
    extents.hues = choose_hues(shared);
    return extents;
}

}  // namespace tomomesh::gui
