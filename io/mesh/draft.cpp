#include "tomomesh/io/mesh/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/mesh/names/names.hpp"
#include "tomomesh/io/mesh/split.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/model/walls.hpp"

namespace tomomesh::io {
namespace {

/// Enters the numbers in use in a table, and moves those below 1 to free numbers.
template <class Entry>
class Renumbering {
public:
    Renumbering(std::map<std::int32_t, Entry>& table, const Draft& draft)
        : table_(table), draft_(draft) {}

    void add(std::int32_t number) {
        if (used_.insert(number).second) draft_.limit_labels(used_.size());
    }

    /// Returns what was moved, in words.
    std::string renumber(const char* kind) {
        std::erase_if(table_, [&](const auto& row) { return !used_.contains(row.first); });
        constexpr std::size_t most_listed = 5;  // keeps the note to one line
        std::string moves;
        std::int32_t free = 0;
        for (const std::int32_t number : used_) {
            Entry& entry = table_[number];
            if (number > 0) continue;
            ++free;
            while (used_.contains(free)) ++free;
            moved_[number] = free;
            table_[free] = std::move(entry);
            table_.erase(number);
            if (moved_.size() <= most_listed && (number < 0 || used_.size() > 1)) {
                moves += fmt::format("; {} {} became {}", kind, number, free);
            }
        }
        return moves;
    }

    std::int32_t operator()(std::int32_t number) const {
        return number > 0 ? number : moved_.at(number);
    }

private:
    std::map<std::int32_t, Entry>& table_;
    const Draft& draft_;
    std::set<std::int32_t> used_;
    std::map<std::int32_t, std::int32_t> moved_;
};

/// Winds each wall to face the outside, or else the region with the higher number.
void wind_walls(Scene& scene) {
    for (const Triangle t : scene.surface.all<3>()) {
        const Wall wall = scene.surface.wall(t);
        if (wall.front == outside || (wall.back != outside && wall.back <= wall.front)) continue;
        scene.surface.turn(t);
        scene.volume.edit()[scene.volume->find(scene.surface.name(t))].reversed =
            scene.surface[t].reversed;
    }
}

void check_manifold_faces(const VolumeMesh& volume) {
    for (const Triangle face : volume.all<3>()) {
        if (volume.cofaces(face).count() <= 2) continue;
        const Vec3 place = centroid(volume.points(face));
        throw InputError("more than two tetrahedra share the face at " + to_string(place), place);
    }
}

}  // namespace

void Draft::add_polygon(std::span<const std::uint32_t> corners, const Wall& wall) {
    tick();
    if (corners.size() < 3) {
        ++lines_;
        return;
    }
    if (corners.size() > limits::polygon_corners) {
        fail(fmt::format("a polygon has more corners than the limit of {}",
                         limits::polygon_corners));
    }
    corners_.insert(corners_.end(), corners.begin(), corners.end());
    starts_.push_back(corners_.size());
    walls.push_back(wall);
}

std::span<const std::uint32_t> Draft::polygon(std::size_t i) const {
    return std::span(corners_).subspan(starts_[i], starts_[i + 1] - starts_[i]);
}

void Draft::add_cell(const CellType& type, std::span<const std::uint32_t> nodes, std::int32_t tag) {
    if (type.dimension == 3) {
        add_solid(type, nodes, tag);
    } else if (type.dimension == 2) {
        add_cell(type, nodes, marked(tag));
    } else {
        ++lines_;
    }
}

void Draft::add_cell(const CellType& type, std::span<const std::uint32_t> nodes, const Wall& wall) {
    higher_order_ = higher_order_ || type.nodes > type.corners;
    add_polygon(nodes.first(type.corners), wall);
}

void Draft::add_strip(std::span<const std::uint32_t> corners, const Wall& wall) {
    for (std::size_t i = 0; i + 2 < corners.size(); ++i) {
        const TriangleIndices t{corners[i + i % 2], corners[i + 1 - i % 2], corners[i + 2]};
        // A strip repeats a corner in order to turn.
        if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0]) add_polygon(t, wall);
    }
}

void Draft::add_solid(const CellType& type, std::span<const std::uint32_t> n, RegionId region) {
    tick();
    higher_order_ = higher_order_ || type.nodes > type.corners;
    if (type.corners == 4) {
        solids_.tets.push_back({n[0], n[1], n[2], n[3]});
        if (type.nodes == 10)
            solids_.tet_edge_nodes.push_back({n[4], n[5], n[6], n[7], n[8], n[9]});
    } else {
        split_solid(n.first(type.corners), solids_.tets);
        note("cells_split", "prisms, pyramids or hexahedra were split into tetrahedra");
    }
    solids_.regions.resize(solids_.tets.size(), region);
}

RegionId Draft::add_object(std::string_view name) {
    limit_labels(legend.regions.size() + 1);
    const auto id = static_cast<RegionId>(legend.regions.size() + 1);
    Region& region = legend.regions[id];
    region.name = region.object = name.empty() ? input_->stem() : std::string(name);
    return id;
}

void Draft::note(const std::string& kind, std::string_view message) {
    if (std::ranges::count(notes_, kind, &Finding::kind) > 0) return;
    notes_.push_back({kind, fmt::format("{}: {}", input_->path().filename().native(), message)});
}

void Draft::note_higher_order() {
    note("higher_order_left_out", "only the corners of higher-order cells were read");
}

void Draft::tick() {
    constexpr std::size_t ticks_per_update = 16384;  // some milliseconds of reading
    if (++ticks_ % ticks_per_update != 0) return;
    progress_->update(scanner_ != nullptr ? scanner_->fraction() : 0);
    progress_->check();
}

void Draft::limit_labels(std::size_t count) const {
    if (count <= limits::labels) return;
    fail(
        fmt::format("there are more objects, groups or tags than the limit of {}", limits::labels));
}

void Draft::fail(std::string_view cause) const {
    if (scanner_ != nullptr) scanner_->fail(cause);
    input_->fail(cause);
}

void Draft::make_numbers_positive() {
    Renumbering regions(legend.regions, *this);
    Renumbering markers(legend.markers, *this);
    const bool has_sides = solids_.tets.empty();
    // A polygon with nothing on either side belongs to the object numbered 0.
    const auto each_side = [&](Wall& wall, const auto& visit) {
        if (has_sides && (wall.back != outside || wall.front == outside)) visit(wall.back);
        if (has_sides && wall.front != outside) visit(wall.front);
    };
    for (const RegionId id : solids_.regions) regions.add(id);
    for (Wall& wall : walls) {
        each_side(wall, [&](RegionId id) { regions.add(id); });
        if (wall.marker != unmarked) markers.add(wall.marker);
    }
    const std::string moves = regions.renumber("region") + markers.renumber("marker");
    if (!moves.empty()) note("tags_renumbered", "numbers start at 1" + moves);
    for (RegionId& id : solids_.regions) id = regions(id);
    for (Wall& wall : walls) {
        each_side(wall, [&](RegionId& id) { id = regions(id); });
        if (wall.marker != unmarked) wall.marker = markers(wall.marker);
    }
}

void Draft::complete_legend(Scene& scene) const {
    Legend& all = scene.legend;
    UniqueNames region_names;
    for (auto& [id, region] : all.regions) {
        if (region.name.empty() && all.regions.size() == 1) region.name = input_->stem();
        region.name = region_names.claim(all.region_name(id));
        if (region.object.empty()) region.object = region.name;
        region.keeps_number = region.keeps_number || !solids_.tets.empty();
    }
    UniqueNames marker_names;
    for (auto& [id, marker] : all.markers) marker.name = marker_names.claim(all.marker_name(id));
}

/// The values at those of `count` points that cells use, which is how the complex numbers its
/// vertices. NaN stands where nothing was measured.
template <class Cells>
std::vector<Field> Draft::fields_at_vertices(const Cells& cells, std::size_t count,
                                             std::size_t vertices) {
    if (fields.empty()) return {};
    std::vector<char> used(count);
    for (const auto& cell : cells) {
        for (const std::uint32_t i : cell) used[i] = 1;
    }
    std::vector<Field> kept;
    std::string lost;
    for (const Field& field : std::exchange(fields, {})) {
        std::vector<double> values;
        for (std::size_t i = 0; i < count && field.values.size() == count; ++i) {
            if (used[i] != 0 && !std::isinf(field.values[i])) values.push_back(field.values[i]);
        }
        if (values.size() == vertices) {
            kept.push_back({field.name, std::move(values)});
        } else {
            lost += (lost.empty() ? "" : ", ") + field.name;
        }
    }
    if (!lost.empty()) {
        note("fields_left_out", "left out the vertex values " + excerpt(lost) +
                                    ", which are not one finite number or NaN for each vertex");
    }
    return kept;
}

void Draft::finish_surface(Scene& scene) {
    TriangleList list;
    for (std::size_t i = 0; i < walls.size(); ++i) {
        if (polygon(i).size() > 3) progress_->check();
        split_polygon(polygon(i), points, list.triangles);
        list.walls.resize(list.size(), walls[i]);
    }
    list.points = std::move(points);
    scene.surface = build_surface(list, &notes_);
    if (scene.surface.empty()) {
        input_->fail("the file holds no faces with three different corners");
    }
    scene.surface_fields =
        fields_at_vertices(list.triangles, list.points.size(), scene.surface.size<1>());
}

void Draft::finish_volume(Scene& scene) {
    for (std::size_t i = 0; i < walls.size(); ++i) {
        if (walls[i].marker == unmarked) continue;
        split_face(polygon(i), solids_.triangles);
        solids_.markers.resize(solids_.triangles.size(), walls[i].marker);
    }
    solids_.points = std::move(points);
    try {
        scene.volume = build_volume(solids_, &notes_);
        check_manifold_faces(scene.volume);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}. Mend the mesh in the program that made it.",
                                     to_utf8(input_->path().native()), error.what()),
                         error.position());
    }
    progress_->check();
    mark_walls(scene.volume.edit(), scene.legend);
    scene.surface = walls_of(scene.volume);
    if (winding_is_arbitrary) wind_walls(scene);
    scene.repaired = true;
    scene.volume_fields =
        fields_at_vertices(solids_.tets, solids_.points.size(), scene.volume.vertex_count());
}

Scene Draft::finish() {
    const bool has_solids = !solids_.tets.empty();
    // Fewer points are more likely a file that was cut short than a cloud on membranes.
    constexpr std::size_t least_cloud = 100;
    if (!has_solids && walls.empty() && points.size() >= least_cloud) {
        note("point_cloud", fmt::format("the file holds no faces, only {} points", points.size()));
        const ContourObject cloud{.name = input_->stem(),
                                  .kind = ContourKind::scattered,
                                  .contours = {{std::move(points)}}};
        return source_scene(*input_, {.content = ContourModel{.objects = {cloud}}, .unit = unit},
                            notes_);
    }
    if (!has_solids && walls.empty()) {
        input_->fail(points.empty() ? std::string("the file holds no faces")
                                    : fmt::format("the file holds no faces, only {} points{}",
                                                  points.size(), lines_ > 0 ? " and lines" : ""),
                     "Export it as a surface of triangles or polygons.");
    }
    if (points.size() > limits::items) fail("there are more points than the limit");
    if (lines_ > 0)
        note("lines_left_out", fmt::format("left out cells that are points or lines ({})", lines_));
    if (solids_.tet_edge_nodes.size() != solids_.tets.size() || !has_solids) {
        if (higher_order_) note_higher_order();
        solids_.tet_edge_nodes.clear();
    }
    make_numbers_positive();
    apply_name_table(*this, solids_.tets.size());

    Scene scene;
    scene.legend = std::move(legend);
    scene.unit = unit;
    complete_legend(scene);
    has_solids ? finish_volume(scene) : finish_surface(scene);
    scene.set_length_powers(length_powers);
    scene.notes = std::move(notes_);
    return scene;
}

}  // namespace tomomesh::io
