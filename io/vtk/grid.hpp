#pragma once

#include <string>
#include <vector>

#include "tomomesh/io/mesh/arrays.hpp"
#include "tomomesh/io/mesh/draft.hpp"
#include "tomomesh/io/mesh/welder.hpp"

// What the legacy and the XML formats of VTK have in common.

namespace tomomesh::io {

namespace vtk_cell {
inline constexpr std::uint8_t vertices = 2;
inline constexpr std::uint8_t lines = 4;
inline constexpr std::uint8_t triangle = 5;
inline constexpr std::uint8_t strip = 6;
inline constexpr std::uint8_t polygon = 7;
inline constexpr std::uint8_t pixel = 8;
inline constexpr std::uint8_t tet = 10;
inline constexpr std::uint8_t voxel = 11;
inline constexpr std::uint8_t quadratic_triangle = 22;
inline constexpr std::uint8_t quadratic_tet = 24;
}  // namespace vtk_cell

struct VtkTags {
    std::string name;
    std::vector<std::int32_t> values;  // one for each cell
};

/// Points and cells of any type, with their data.
struct VtkGrid {
    std::vector<Vec3> points;
    std::vector<std::uint32_t> nodes;
    std::vector<std::size_t> ends;  // of each cell, in `nodes`
    std::vector<std::uint8_t> types;
    std::vector<VtkTags> tags;
    std::vector<Field> fields;

    void add_type(double type) {
        types.push_back(type >= 0 && type < 255 ? static_cast<std::uint8_t>(type) : 255);
    }

    /// Keeps cell data that hold a whole number for each cell.
    void add_tags(std::string name, const std::vector<double>& values);
};

/// Whether cell data of this name are taken as regions, markers or the marks of ghosts.
bool is_tag_name(std::string_view name);

/// Adds a grid whose nodes are in range, without its ghost cells. Fails if its arrays disagree.
/// The pieces of one mesh share a welder of the draft's points.
void add_grid(VtkGrid grid, Draft& draft, const Fail& fail, Welder* welder = nullptr);

/// Tetrahedra, then marked triangles, with the tags `region` and `marker`.
VtkGrid volume_grid(const Scene& scene, const TetList& list, bool with_tets = true);

/// Triangles with the tags `front`, `back` and `marker`.
VtkGrid surface_grid(const Scene& scene);

}  // namespace tomomesh::io
