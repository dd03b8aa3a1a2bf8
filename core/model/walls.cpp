#include "tomomesh/model/walls.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <span>

#include "tomomesh/model/legend_adder.hpp"

namespace tomomesh {
namespace {

using RegionPair = std::pair<RegionId, RegionId>;

/// The regions in the order in which a marker's name gives them: the outside comes last.
RegionPair pair_of(const Wall& wall) {
    const auto [low, high] = std::minmax(wall.front, wall.back);
    return low == outside ? RegionPair{high, low} : RegionPair{low, high};
}

/// Finds or makes the marker of each pair of regions.
class PairMarkers {
public:
    explicit PairMarkers(Legend& legend) : legend_(legend) {}

    void see(const Wall& wall) {
        MarkerId& marker = markers_[pair_of(wall)];
        const auto known = legend_.markers.find(wall.marker);
        if (known != legend_.markers.end() && known->second.kind == MarkerKind::wall) {
            marker = wall.marker;
        }
        if (wall.marker == unmarked) needed_.insert(pair_of(wall));
    }

    void make_missing() {
        LegendAdder adder(legend_.markers);
        for (const RegionPair& pair : needed_) {
            if (markers_[pair] != unmarked) continue;
            const std::string other =
                pair.first == pair.second ? std::string("sheet") : legend_.region_name(pair.second);
            markers_[pair] =
                adder.add(Marker{legend_.region_name(pair.first) + "_" + other, MarkerKind::wall});
        }
    }

    MarkerId of(const Wall& wall) const { return markers_.at(pair_of(wall)); }

private:
    Legend& legend_;
    std::map<RegionPair, MarkerId> markers_;
    std::set<RegionPair> needed_;
};

Wall wall_at(const VolumeMesh& volume, Triangle face) {
    Wall wall{.marker = volume[face].marker};
    for (const Tet t : volume.cofaces(face)) {
        const auto faces = volume.faces(t);
        const auto dropped = std::ranges::find(faces, face) - faces.begin();
        // If a tetrahedron is positive in the order of its keys, then the faces that lack its key 0
        // or key 2 point outwards in the order of their keys. Each `reversed` flag flips this.
        const bool looks_out = (dropped % 2 == 0) == (volume[t].reversed == volume[face].reversed);
        (looks_out ? wall.back : wall.front) = volume[t].region;
    }
    return wall;
}

/// Marks the unmarked walls in a range. Most triangles have the same wall as the triangle before,
/// so a wall is looked up only when it changes.
template <class Walls>
void mark_each(Walls walls, Legend& legend) {
    PairMarkers markers(legend);
    std::optional<Wall> last;
    for (const Wall& wall : walls) {
        if (std::exchange(last, wall) != wall) markers.see(wall);
    }
    markers.make_missing();
    last.reset();
    MarkerId marker = unmarked;
    for (Wall& wall : walls) {
        if (wall.marker != unmarked) continue;
        if (std::exchange(last, wall) != wall) marker = markers.of(wall);
        wall.marker = marker;
    }
}

}  // namespace

void mark_walls(Surface& surface, Legend& legend) {
    mark_each(surface.all_data<3>() | std::views::transform(&TriangleData::wall), legend);
}

void mark_walls(std::vector<Wall>& walls, Legend& legend) {
    mark_each(std::span(walls), legend);
}

void mark_walls(VolumeMesh& volume, Legend& legend) {
    PairMarkers markers(legend);
    std::vector<Triangle> bare;
    for (const Triangle t : volume.all<3>()) {
        const Wall wall = wall_at(volume, t);
        if (wall.front == wall.back && wall.marker == unmarked) continue;
        for (const RegionId id : {wall.front, wall.back}) {
            if (id == outside || legend.regions.contains(id)) continue;
            legend.regions[id] = {.name = legend.region_name(id), .keeps_number = true};
        }
        if (wall.marker == unmarked) {
            bare.push_back(t);
        } else if (!legend.markers.contains(wall.marker)) {
            legend.markers[wall.marker] = {.name = legend.marker_name(wall.marker)};
        }
        markers.see(wall);
    }
    markers.make_missing();
    for (const Triangle t : bare) {
        const Wall wall = wall_at(volume, t);
        const bool turn = wall.back != pair_of(wall).first;
        volume[t] = {markers.of(wall), volume[t].reversed != turn};
    }
}

Surface walls_of(const VolumeMesh& volume) {
    Surface surface;
    for (const Triangle t : volume.all<3>()) {
        if (volume[t].marker == unmarked) continue;
        surface.insert(volume.name(t), TriangleData{wall_at(volume, t), volume[t].reversed});
    }
    for (const Vertex v : surface.all<1>()) {
        surface[v].position = volume.position(volume.find(std::array{surface.key(v)}));
    }
    return surface;
}

Surface walls_of(const TetList& list) {
    Surface surface;
    std::vector<char> is_on_wall(list.points.size());
    for (std::size_t i = 0; i < list.triangles.size(); ++i) {
        surface.insert(list.triangles[i],
                       TriangleData{{.marker = list.markers[i]}, is_odd_order(list.triangles[i])});
        for (const std::uint32_t v : list.triangles[i]) is_on_wall[v] = 1;
    }
    for (std::size_t i = 0; i < list.tets.size(); ++i) {
        for (const auto& [a, b, c] : outward_faces) {
            const TriangleIndices face{list.tets[i][a], list.tets[i][b], list.tets[i][c]};
            if (std::ranges::any_of(face, [&](std::uint32_t v) { return is_on_wall[v] == 0; }))
                continue;
            const Triangle t = surface.find(face);
            if (!t) continue;
            Wall& wall = surface[t].wall;
            (surface[t].reversed == is_odd_order(face) ? wall.back : wall.front) = list.regions[i];
        }
    }
    for (const Vertex v : surface.all<1>()) surface[v].position = list.points[surface.key(v)];
    return surface;
}

void drop_unused(Legend& legend, const Surface& surface) {
    std::set<RegionId> regions;
    std::set<MarkerId> markers;
    Wall last;
    for (const Triangle t : surface.all<3>()) {
        if (surface.wall(t) == last) continue;
        last = surface.wall(t);
        regions.insert({last.front, last.back});
        markers.insert(last.marker);
    }
    std::erase_if(legend.regions, [&](const auto& row) { return !regions.contains(row.first); });
    std::erase_if(legend.markers, [&](const auto& row) { return !markers.contains(row.first); });
}

}  // namespace tomomesh
