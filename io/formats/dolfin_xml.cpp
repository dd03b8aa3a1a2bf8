#include <fmt/core.h>

#include <algorithm>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/mesh/arrays.hpp"
#include "tomomesh/io/mesh/draft.hpp"
#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/mesh/names/names.hpp"
#include "tomomesh/io/mesh/writing/export.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/stream/xml.hpp"

// The XML mesh format of legacy Dolfin, with tags in <domains>. Dolfin sorts each cell's vertices.
// Its face i then lies opposite the i-th of them.

namespace tomomesh::io {
namespace {

class DolfinXmlReader {
public:
    DolfinXmlReader(const Input& input, Progress& progress)
        : xml_(input, "dolfin"), draft_(input, progress) {}

    Scene read() {
        const pugi::xml_node mesh = xml_.child(xml_.root(), "mesh");
        const std::string shape = mesh.attribute("celltype").value();
        if (shape != "tetrahedron" && shape != "triangle")
            xml_.unexpected(mesh, shape, "the cell type tetrahedron or triangle");
        const CellType type = shape == "triangle" ? CellType{2, 3} : CellType{3, 4};
        const bool flat = mesh.attribute("dim").as_int() == 2;
        draft_.points =
            read_rows<Vec3>(xml_.child(mesh, "vertices"), "vertex", [&](pugi::xml_node row) {
                return Vec3{xml_.coordinate(row, "x"), xml_.coordinate(row, "y"),
                            flat ? 0 : xml_.coordinate(row, "z")};
            });
        cells_ = read_rows<TetIndices>(
            xml_.child(mesh, "cells"), shape.c_str(), [&](pugi::xml_node row) {
                TetIndices cell{};
                for (std::size_t k = 0; k < type.corners; ++k)
                    cell[k] = xml_.index(row, std::array{"v0", "v1", "v2", "v3"}[k],
                                         draft_.points.size());
                return cell;
            });
        tags_.resize(cells_.size());
        for (const pugi::xml_node values :
             mesh.child("domains").children("mesh_value_collection")) {
            const std::int64_t dimension = xml_.integer(values, "dim");
            if (dimension == type.dimension || dimension == 2)
                read_tags(values, dimension == type.dimension);
        }
        for (std::size_t i = 0; i < cells_.size(); ++i) draft_.add_cell(type, cells_[i], tags_[i]);
        draft_.winding_is_arbitrary = true;
        return draft_.finish();
    }

private:
    /// Rows come in any order, and each says which it is.
    template <class Row, class Read>
    std::vector<Row> read_rows(pugi::xml_node parent, const char* name, const Read& read_row) {
        const auto all = parent.children(name);
        const std::int64_t count = std::distance(all.begin(), all.end());
        if (xml_.integer(parent, "size") != count) {
            xml_.fail(parent, fmt::format("{} of <{}> are announced, but there are {}",
                                          xml_.integer(parent, "size"), name, count));
        }
        std::vector<Row> rows(static_cast<std::size_t>(count));
        std::vector<char> seen(rows.size());
        for (const pugi::xml_node row : all) {
            const std::uint32_t index = xml_.index(row, "index", rows.size());
            if (std::exchange(seen[index], 1) != 0)
                xml_.fail(row, fmt::format("index {} is used twice", index));
            rows[index] = read_row(row);
            draft_.tick();
        }
        return rows;
    }

    void read_tags(pugi::xml_node values, bool of_cells) {
        for (const pugi::xml_node row : values.children("value")) {
            const std::uint32_t cell = xml_.index(row, "cell_index", cells_.size());
            const std::int32_t tag = tag_or_zero(xml_.coordinate(row, "value"));
            if (of_cells) {
                tags_[cell] = tag;
            } else {
                TetIndices sorted = cells_[cell];
                std::ranges::sort(sorted);
                draft_.add_polygon(face_without(sorted, xml_.index(row, "local_entity", 4)),
                                   marked(tag));
            }
        }
    }

    XmlFile xml_;
    Draft draft_;
    std::vector<TetIndices> cells_;
    std::vector<std::int32_t> tags_;
};

Scene read_dolfin_xml(const Input& input, const ReadOptions&, Progress& progress) {
    return DolfinXmlReader(input, progress).read();
}

constexpr std::string_view dolfin_xml_prologue =
    "<?xml version=\"1.0\"?>\n<dolfin xmlns:dolfin=\"http://fenicsproject.org\">\n";

struct DolfinValue {
    std::size_t cell;
    std::size_t entity;
    std::int32_t tag;
};

void write_dolfin_values(OutputFile& file, int dimension, const std::vector<DolfinValue>& values) {
    file.print(R"(      <mesh_value_collection name="m" type="uint" dim="{}" size="{}">)"
               "\n",
               dimension, values.size());
    for (const auto& [cell, entity, tag] : values) {
        file.print(R"(        <value cell_index="{}" local_entity="{}" value="{}" />)"
                   "\n",
                   cell, entity, tag);
    }
    file.write("      </mesh_value_collection>\n");
}

/// Each field is a MeshFunction in a file of its own, which is how SMART takes curvature.
void write_dolfin_fields(const Scene& scene, Output& output) {
    constexpr std::size_t longest_name = 60;  // it becomes part of a file name
    WrittenNames names(scene.legend,
                       {.identifier = true, .ignores_case = true, .longest = longest_name});
    for (const Field& field : scene.volume_fields) {
        const auto name =
            fmt::format("{}_{}.xml", output.path().stem().native(), names.group(field.name));
        OutputFile& file = output.open(output.path().parent_path() / name);
        const std::vector<double> values = flatten(field, scene.volume);
        file.print(R"({}  <mesh_function type="double" dim="0" size="{}">)"
                   "\n",
                   dolfin_xml_prologue, scene.volume.vertex_count());
        for (std::size_t i = 0; i < scene.volume.vertex_count(); ++i)
            file.print(R"(    <entity index="{}" value="{}" />)"
                       "\n",
                       i, values[i]);
        file.write("  </mesh_function>\n</dolfin>\n");
        output.note("field_beside",
                    to_utf8(fmt::format("the values of {} are in {}", excerpt(field.name), name)));
    }
}

/// GAMer's reader needs these lines and attributes in this order.
void write_dolfin_xml(const Scene& scene, Output& output) {
    const TetList list = first_order(scene.volume);
    OutputFile& file = output.open();
    file.print("{}  <mesh celltype=\"tetrahedron\" dim=\"3\">\n    <vertices size=\"{}\">\n",
               dolfin_xml_prologue, list.points.size());
    for (std::size_t i = 0; i < list.points.size(); ++i) {
        const Vec3& p = list.points[i];
        file.print(R"(      <vertex index="{}" x="{}" y="{}" z="{}" />)"
                   "\n",
                   i, p.x, p.y, p.z);
    }
    file.print("    </vertices>\n    <cells size=\"{}\">\n", list.tets.size());
    const FaceMarkers markers(list);
    std::vector<DolfinValue> faces;
    std::vector<DolfinValue> cells;
    for (std::size_t i = 0; i < list.tets.size(); ++i) {
        TetIndices v = list.tets[i];
        std::ranges::sort(v);
        file.print(R"(      <tetrahedron index="{}" v0="{}" v1="{}" v2="{}" v3="{}" />)"
                   "\n",
                   i, v[0], v[1], v[2], v[3]);
        cells.push_back({i, 0, list.regions[i]});
        for (std::size_t k = 0; k < 4; ++k) {
            if (const MarkerId marker = markers.of(face_without(v, k)); marker != unmarked)
                faces.push_back({i, k, marker});
        }
    }
    file.write("    </cells>\n    <domains>\n");
    write_dolfin_values(file, 2, faces);
    write_dolfin_values(file, 3, cells);
    file.write("    </domains>\n  </mesh>\n</dolfin>\n");
    write_dolfin_fields(scene, output);
    write_name_table(scene, output.path(), output);
}

bool is_dolfin_xml(const Input& input) {
    return input.opening_contains("<dolfin");
}

}  // namespace

Format dolfin_xml_format() {
    return {.name = "Dolfin XML",
            .extensions = {".xml"},
            .kind = FormatKind::volume,
            .recognises = is_dolfin_xml,
            .read = read_dolfin_xml,
            .write = write_dolfin_xml,
            .keeps = {.markers = true, .fields = true}};
}

}  // namespace tomomesh::io
