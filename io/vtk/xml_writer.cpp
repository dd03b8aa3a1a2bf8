#include <cstring>

#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/mesh/names/names.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/vtk/grid.hpp"
#include "tomomesh/io/vtk/xml.hpp"
#include "tomomesh/io/vtk/xml_arrays.hpp"

namespace tomomesh::io {
namespace {

/// Writes an array as inline base64, which keeps the file valid XML and costs no time to compress.
/// `fill(add)` gives its `count` values in turn.
template <class T, class Fill>
void stream_vtk_xml_array(OutputFile& file, const char* type, std::string_view name,
                          std::size_t count, std::string_view more, const Fill& fill) {
    constexpr std::size_t step = std::size_t{3} << 16;  // groups of three bytes need no padding
    file.print(R"(<DataArray type="{}" Name="{}"{} format="binary">)", type, xml_escaped(name),
               more);
    std::string bytes(step + sizeof(T), 0);
    std::size_t used = 0;
    const auto append = [&](const auto& value) {
        std::memcpy(&bytes[used], &value, sizeof value);
        used += sizeof value;
        if (used < step) return;
        file.write(to_base64({bytes.data(), step}));
        used -= step;
        std::memcpy(bytes.data(), &bytes[step], used);
    };
    append(std::uint64_t{count * sizeof(T)});
    fill([&](const T& value) { append(value); });
    file.write(to_base64({bytes.data(), used}));
    file.write("</DataArray>\n");
}

template <class Array>
void write_vtk_xml_array(OutputFile& file, const char* type, std::string_view name,
                         const Array& values, std::string_view more = {}) {
    stream_vtk_xml_array<typename Array::value_type>(
        file, type, name, values.size(), more,
        [&](const auto& add) { std::ranges::for_each(values, add); });
}

/// Besides the table, each name is an array of its number and dimension, which ParaView lists and
/// meshio takes as a physical name.
void write_vtk_xml_names(const Scene& scene, OutputFile& file) {
    const auto is_table = [](std::string_view name) { return name == embedded_table; };
    WrittenNames names(scene.legend, {.is_reserved = is_table});
    const auto write_name = [&](const std::string& name, std::int32_t number, int dimension) {
        file.print(
            R"(<DataArray type="Int32" Name="{}" NumberOfTuples="2" format="ascii">{} {}</DataArray>)"
            "\n",
            xml_escaped(name), number, dimension);
    };
    file.write("<FieldData>\n");
    for (const auto& row : scene.legend.regions) write_name(names.region(row.first), row.first, 3);
    for (const auto& row : scene.legend.markers) write_name(names.marker(row.first), row.first, 2);
    const std::string table = name_table(scene);
    write_vtk_xml_array(file, "UInt8", embedded_table, table,
                        fmt::format(R"( NumberOfTuples="{}")", table.size()));
    file.write("</FieldData>\n");
}

/// The cells are the tetrahedra of `volume`, which may be too many to copy, and then the grid's.
void write_vtk_xml(const Scene& scene, const TetList& volume, const VtkGrid& grid, bool polygonal,
                   OutputFile& file) {
    static_assert(sizeof(Vec3) == 3 * sizeof(double) && sizeof(std::size_t) == 8);
    const std::size_t tets = volume.tets.size();
    const std::size_t count = tets + grid.ends.size();
    const std::size_t nodes = volume.tet_edge_nodes.empty() ? 4 : 10;
    const char* type = polygonal ? "PolyData" : "UnstructuredGrid";
    const char* cells = polygonal ? "Polys" : "Cells";
    file.print(
        "<?xml version=\"1.0\"?>\n"
        R"(<VTKFile type="{0}" version="1.0" byte_order="{1}Endian" header_type="UInt64">)"
        "\n<{0}>\n",
        type, std::endian::native == std::endian::little ? "Little" : "Big");
    write_vtk_xml_names(scene, file);
    file.print("<Piece NumberOfPoints=\"{}\" NumberOf{}=\"{}\">\n<Points>\n", grid.points.size(),
               cells, count);
    write_vtk_xml_array(file, "Float64", "Points", grid.points, R"( NumberOfComponents="3")");
    file.print("</Points>\n<{}>\n", cells);
    stream_vtk_xml_array<std::uint32_t>(
        file, "Int32", "connectivity", nodes * tets + grid.nodes.size(), {}, [&](const auto& add) {
            for (std::size_t i = 0; i < tets; ++i) {
                std::ranges::for_each(volume.tets[i], add);
                if (nodes > 4) std::ranges::for_each(volume.tet_edge_nodes[i], add);
            }
            std::ranges::for_each(grid.nodes, add);
        });
    stream_vtk_xml_array<std::size_t>(file, "Int64", "offsets", count, {}, [&](const auto& add) {
        for (std::size_t i = 1; i <= tets; ++i) add(nodes * i);
        for (const std::size_t end : grid.ends) add(nodes * tets + end);
    });
    if (!polygonal) {
        stream_vtk_xml_array<std::uint8_t>(file, "UInt8", "types", count, {}, [&](const auto& add) {
            for (std::size_t i = 0; i < tets; ++i)
                add(nodes == 4 ? vtk_cell::tet : vtk_cell::quadratic_tet);
            std::ranges::for_each(grid.types, add);
        });
    }
    file.print("</{}>\n<CellData>\n", cells);
    for (const VtkTags& tags : grid.tags) {
        stream_vtk_xml_array<std::int32_t>(file, "Int32", tags.name, count, {},
                                           [&](const auto& add) {
                                               const bool is_region = tags.name == "region";
                                               for (const RegionId region : volume.regions)
                                                   add(is_region ? region : unmarked);
                                               std::ranges::for_each(tags.values, add);
                                           });
    }
    if (!volume.parents.empty()) {
        stream_vtk_xml_array<std::int64_t>(file, "Int64", "parent", count, {},
                                           [&](const auto& add) {
                                               std::ranges::for_each(volume.parents, add);
                                               for (std::size_t i = tets; i < count; ++i) add(-1);
                                           });
    }
    file.write("</CellData>\n<PointData>\n");
    for (const Field& field : grid.fields)
        write_vtk_xml_array(file, "Float64", field.name, field.values);
    file.print("</PointData>\n</Piece>\n</{}>\n</VTKFile>\n", type);
}

}  // namespace

void write_vtp(const Scene& scene, Output& output) {
    write_vtk_xml(scene, {}, surface_grid(scene), true, output.open());
}

void write_vtu(const Scene& scene, Output& output) {
    const auto list = scene.volume.list();
    write_vtk_xml(scene, *list,
                  scene.volume.empty() ? surface_grid(scene) : volume_grid(scene, *list, false),
                  false, output.open());
}

}  // namespace tomomesh::io
