#include "tomomesh/io/vtk/grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/stream/values.hpp"

namespace tomomesh::io {
namespace {

using ArrayNames = std::vector<std::string_view>;

// In order of preference. Other programs keep both kinds of tag in one array.
const ArrayNames region_array_names{"region",     "regions",     "cell_tags", "subdomains",
                                    "materialid", "materialids", "material"};
const ArrayNames marker_array_names{"marker", "markers", "facet_tags", "boundaries", "modelfaceid"};
const ArrayNames shared_array_names{"gmsh:physical", "medit:ref", "tetgen:ref", "cellentityids",
                                    "name_to_read"};
const ArrayNames ghost_array_names{"vtkghosttype", "vtkghostlevels"};

bool is_ghost_name(std::string_view name) {
    return std::ranges::count(ghost_array_names, lower_case(name)) > 0;
}

const VtkTags* find_tags(const VtkGrid& grid, const ArrayNames& names) {
    for (const std::string_view name : names) {
        for (const VtkTags& tags : grid.tags) {
            if (equal_ignoring_case(tags.name, name)) return &tags;
        }
    }
    return nullptr;
}

std::int32_t vtk_tag(const VtkTags* tags, std::size_t cell) {
    return tags != nullptr ? tags->values[cell] : 0;
}

std::optional<CellType> vtk_cell_type(std::uint8_t type, std::size_t nodes) {
    static const std::map<std::uint8_t, CellType> fixed{
        {5, {2, 3}},      {8, {2, 4}},      {9, {2, 4}},      {10, {3, 4}},     {11, {3, 8}},
        {12, {3, 8}},     {13, {3, 6}},     {14, {3, 5}},     {22, {2, 3, 6}},  {23, {2, 4, 8}},
        {24, {3, 4, 10}}, {25, {3, 8, 20}}, {26, {3, 6, 15}}, {27, {3, 5, 13}}, {28, {2, 4, 9}},
        {29, {3, 8, 27}}, {32, {3, 6, 18}}, {34, {2, 3, 7}}};
    constexpr std::uint8_t quadratic_edge = 21;
    constexpr std::uint8_t lagrange_triangle = 69;
    constexpr std::uint8_t lagrange_tet = 71;
    if (const auto found = fixed.find(type); found != fixed.end()) return found->second;
    if (type <= vtk_cell::lines || type == quadratic_edge) return CellType{1, nodes};
    if (type == vtk_cell::polygon || type == vtk_cell::strip) return CellType{2, nodes};
    if (type == lagrange_triangle) return CellType{2, 3, std::max<std::size_t>(nodes, 3)};
    if (type == lagrange_tet) return CellType{3, 4, std::max<std::size_t>(nodes, 4)};
    return {};
}

void add_grid_points(VtkGrid& grid, Draft& draft, Welder* welder) {
    std::vector<std::uint32_t> places;
    std::vector<std::size_t> added;
    for (const Vec3& point : grid.points) {
        const auto next = static_cast<std::uint32_t>(draft.points.size());
        if (welder == nullptr) draft.points.push_back(point);
        places.push_back(welder == nullptr ? next : welder->add(point));
        if (places.back() == next) added.push_back(places.size() - 1);
    }
    for (std::uint32_t& node : grid.nodes) node = places[node];
    for (const Field& field : grid.fields) {
        if (field.values.size() != places.size() || is_ghost_name(field.name)) continue;
        auto known = std::ranges::find(draft.fields, field.name, &Field::name);
        if (known == draft.fields.end()) known = draft.fields.insert(known, {field.name, {}});
        for (const std::size_t i : added) known->values.push_back(field.values[i]);
    }
}

template <class Corners, class EdgeNodes>
void append_grid_cells(VtkGrid& grid, const Corners& cells, const EdgeNodes& edge_nodes,
                       std::uint8_t type) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
        grid.nodes.insert(grid.nodes.end(), cells[i].begin(), cells[i].end());
        if (!edge_nodes.empty())
            grid.nodes.insert(grid.nodes.end(), edge_nodes[i].begin(), edge_nodes[i].end());
        grid.ends.push_back(grid.nodes.size());
    }
    grid.types.resize(grid.ends.size(), type);
}

}  // namespace

void VtkGrid::add_tags(std::string name, const std::vector<double>& values) {
    if (!std::ranges::all_of(values, is_tag)) return;
    VtkTags& added = tags.emplace_back(VtkTags{std::move(name), {}});
    for (const double value : values) added.values.push_back(static_cast<std::int32_t>(value));
}

bool is_tag_name(std::string_view name) {
    const std::string lower = lower_case(name);
    return lower == "front" || lower == "back" || is_ghost_name(name) ||
           std::ranges::any_of(
               std::array{&region_array_names, &marker_array_names, &shared_array_names},
               [&](const ArrayNames* names) { return std::ranges::count(*names, lower) > 0; });
}

void add_grid(VtkGrid grid, Draft& draft, const Fail& fail, Welder* welder) {
    const std::size_t cells = grid.ends.size();
    if (grid.types.size() != cells)
        fail(fmt::format("there are {} cells, but {} cell types", cells, grid.types.size()));
    for (const VtkTags& tags : grid.tags) {
        if (tags.values.size() == cells) continue;
        fail(fmt::format("there are {} cells, but {} values of {}", cells, tags.values.size(),
                         excerpt(tags.name)));
    }
    add_grid_points(grid, draft, welder);
    const auto either = [](const VtkTags* first, const VtkTags* second) {
        return first != nullptr ? first : second;
    };
    const VtkTags* shared = find_tags(grid, shared_array_names);
    const VtkTags* own_markers = find_tags(grid, marker_array_names);
    const VtkTags* regions =
        either(find_tags(grid, region_array_names), either(shared, own_markers));
    const VtkTags* markers = either(own_markers, shared);
    const VtkTags* fronts = find_tags(grid, {"front"});
    const VtkTags* backs = either(find_tags(grid, {"back"}), find_tags(grid, region_array_names));
    const VtkTags* ghost_types = find_tags(grid, {ghost_array_names[0]});
    const VtkTags* ghost_levels = find_tags(grid, {ghost_array_names[1]});
    constexpr std::int32_t duplicate_refined_or_hidden = 1 | 8 | 32;

    for (std::size_t i = 0, start = 0; i < cells; start = grid.ends[i++]) {
        if ((vtk_tag(ghost_types, i) & duplicate_refined_or_hidden) != 0 ||
            vtk_tag(ghost_levels, i) > 0) {
            draft.note("ghost_cells_left_out", "left out the cells that are marked as ghosts");
            continue;
        }
        if (grid.ends[i] < start || grid.ends[i] > grid.nodes.size())
            fail(fmt::format("the offset of cell {} is out of range", i));
        const std::span nodes = std::span(grid.nodes).subspan(start, grid.ends[i] - start);
        const std::optional<CellType> type = vtk_cell_type(grid.types[i], nodes.size());
        if (!type)
            fail(fmt::format("cell {} is of VTK type {}, which is not read", i, grid.types[i]));
        if (type->nodes != nodes.size())
            fail(fmt::format("cell {} has {} nodes, but its type has {}", i, nodes.size(),
                             type->nodes));
        // Pixels and voxels list their corners by rows.
        if (grid.types[i] == vtk_cell::pixel || grid.types[i] == vtk_cell::voxel) {
            for (std::size_t k = 2; k < nodes.size(); k += 4) std::swap(nodes[k], nodes[k + 1]);
        }
        const Wall wall{vtk_tag(fronts, i), vtk_tag(backs, i), vtk_tag(markers, i)};
        if (grid.types[i] == vtk_cell::strip) {
            draft.add_strip(nodes, wall);
        } else if (type->dimension == 2) {
            draft.add_cell(*type, nodes, wall);
        } else {
            draft.add_cell(*type, nodes, vtk_tag(regions, i));
        }
    }
}

VtkGrid volume_grid(const Scene& scene, const TetList& list, bool with_tets) {
    const bool linear = list.tet_edge_nodes.empty();
    VtkGrid grid;
    std::vector<RegionId> regions;
    if (with_tets) {
        append_grid_cells(grid, list.tets, list.tet_edge_nodes,
                          linear ? vtk_cell::tet : vtk_cell::quadratic_tet);
        regions = list.regions;
    }
    std::vector<MarkerId> markers(regions.size(), unmarked);
    append_grid_cells(grid, list.triangles, list.triangle_edge_nodes,
                      linear ? vtk_cell::triangle : vtk_cell::quadratic_triangle);
    grid.points = list.points;
    regions.resize(grid.ends.size(), outside);
    markers.insert(markers.end(), list.markers.begin(), list.markers.end());
    grid.tags.push_back({"region", std::move(regions)});
    grid.tags.push_back({"marker", std::move(markers)});
    for (const Field& field : scene.volume_fields)
        grid.fields.push_back({field.name, flatten(field, scene.volume)});
    return grid;
}

VtkGrid surface_grid(const Scene& scene) {
    TriangleList list = flatten(scene.surface);
    VtkGrid grid;
    append_grid_cells(grid, list.triangles, std::vector<TriangleIndices>{}, vtk_cell::triangle);
    grid.points = std::move(list.points);
    grid.tags = {{"front", {}}, {"back", {}}, {"marker", {}}};
    for (const Wall& wall : list.walls) {
        grid.tags[0].values.push_back(wall.front);
        grid.tags[1].values.push_back(wall.back);
        grid.tags[2].values.push_back(wall.marker);
    }
    for (const Field& field : scene.surface_fields)
        grid.fields.push_back({field.name, flatten(field, scene.surface)});
    return grid;
}

}  // namespace tomomesh::io
