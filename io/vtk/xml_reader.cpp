#include <fmt/core.h>

#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/vtk/grid.hpp"
#include "tomomesh/io/vtk/xml.hpp"
#include "tomomesh/io/vtk/xml_arrays.hpp"

namespace tomomesh::io {
namespace {

class VtkXmlReader {
public:
    /// Adds one file to the draft. The welder is set once there are several pieces.
    VtkXmlReader(const Input& input, Draft& draft, std::optional<Welder>& welder)
        : file_(input), xml_(file_.xml()), draft_(draft), welder_(welder) {}

    void read() {
        const std::string type = xml_.root().attribute("type").value();
        const bool is_list = !welder_ && (type == "PPolyData" || type == "PUnstructuredGrid");
        if (!is_list && type != "PolyData" && type != "UnstructuredGrid") {
            xml_.fail(xml_.root(), fmt::format("the dataset is {}, not a mesh", excerpt(type)),
                      "Save it as one .vtp or .vtu file.");
        }
        const pugi::xml_node dataset = xml_.child(xml_.root(), type.c_str());
        const pugi::xml_node table =
            dataset.child("FieldData")
                .find_child_by_attribute("Name", std::string(embedded_table).c_str());
        if (!table.empty())
            read_name_table(text_of(file_.values(table, count(table, "NumberOfTuples"))), draft_);
        if (!welder_ && (is_list || !dataset.child("Piece").next_sibling("Piece").empty()))
            welder_.emplace(draft_.points);
        for (const pugi::xml_node piece : dataset.children("Piece"))
            is_list ? read_file_of(piece) : read_piece(piece);
    }

private:
    std::size_t count(pugi::xml_node node, const char* name) const {
        if (node.attribute(name).empty()) return 0;
        const std::int64_t value = xml_.integer(node, name);
        const std::string fault = count_fault(value, "items", SIZE_MAX);
        if (!fault.empty()) xml_.fail(node, fault);
        return static_cast<std::size_t>(value);
    }

    pugi::xml_node array(pugi::xml_node parent, const char* name) const {
        const pugi::xml_node found = parent.find_child_by_attribute("DataArray", "Name", name);
        if (found.empty()) xml_.fail(parent, fmt::format("the array \"{}\" is missing", name));
        return found;
    }

    static bool is_scalar(pugi::xml_node array) {
        const std::string_view type = array.attribute("type").value();
        return array.attribute("NumberOfComponents").as_int(1) <= 1 && type != "String" &&
               type != "Bit";
    }

    void read_file_of(pugi::xml_node piece) {
        const std::string_view name = piece.attribute("Source").value();
        std::optional<Input> file = xml_.input().below(name);
        if (!file) file = xml_.input().beside(name);
        if (!file) {
            xml_.fail(piece,
                      fmt::format("the piece {} is neither beside it nor in a folder below",
                                  excerpt(name)),
                      "Copy that file into the same folder.");
        }
        VtkXmlReader(*file, draft_, welder_).read();
    }

    void read_piece(pugi::xml_node piece) {
        VtkGrid grid;
        read_points(piece, grid);
        if (const std::size_t cells = count(piece, "NumberOfCells"); cells > 0) {
            read_cells(xml_.child(piece, "Cells"), cells, grid);
            for (const double type : file_.values(array(piece.child("Cells"), "types"), cells))
                grid.add_type(type);
        }
        for (const auto& [name, type] : {std::pair{"Verts", vtk_cell::vertices},
                                         {"Lines", vtk_cell::lines},
                                         {"Polys", vtk_cell::polygon},
                                         {"Strips", vtk_cell::strip}}) {
            const std::size_t cells = count(piece, (std::string("NumberOf") + name).c_str());
            if (cells > 0) read_cells(xml_.child(piece, name), cells, grid);
            grid.types.resize(grid.ends.size(), type);
        }
        for (const pugi::xml_node data : piece.child("CellData").children("DataArray")) {
            const char* name = data.attribute("Name").value();
            if (is_scalar(data) && is_tag_name(name))
                grid.add_tags(name, file_.values(data, grid.ends.size()));
        }
        for (const pugi::xml_node data : piece.child("PointData").children("DataArray")) {
            if (is_scalar(data))
                grid.fields.push_back(
                    {data.attribute("Name").value(), file_.values(data, grid.points.size())});
        }
        add_grid(
            std::move(grid), draft_, [&](const std::string& cause) { xml_.fail(piece, cause); },
            welder_ ? &*welder_ : nullptr);
    }

    void read_points(pugi::xml_node piece, VtkGrid& grid) {
        const std::size_t points = count(piece, "NumberOfPoints");
        if (points == 0) return;
        const pugi::xml_node data = xml_.child(xml_.child(piece, "Points"), "DataArray");
        if (data.attribute("NumberOfComponents").as_int(3) != 3)
            xml_.fail(data, "the points are not in three dimensions");
        grid.points = points_of(file_.values(data, 3 * points),
                                [&](const std::string& cause) { xml_.fail(data, cause); });
    }

    void read_cells(pugi::xml_node parent, std::size_t cells, VtkGrid& grid) {
        const std::size_t first = grid.nodes.size();
        const pugi::xml_node offsets = array(parent, "offsets");
        for (const double end : file_.values(offsets, cells)) {
            if (!(end >= 0 && end < limits::offset))
                xml_.fail(offsets, fmt::format("the offset {} is out of range", end));
            grid.ends.push_back(first + static_cast<std::size_t>(end));
        }
        const pugi::xml_node data = array(parent, "connectivity");
        const auto nodes =
            indices_of(file_.values(data, grid.ends.back() - first), grid.points.size(),
                       [&](const std::string& cause) { xml_.fail(data, cause); });
        grid.nodes.insert(grid.nodes.end(), nodes.begin(), nodes.end());
    }

    VtkXmlFile file_;
    const XmlFile& xml_;
    Draft& draft_;
    std::optional<Welder>& welder_;
};

}  // namespace

Scene read_vtk_xml(const Input& input, const ReadOptions&, Progress& progress) {
    Draft draft(input, progress);
    std::optional<Welder> welder;
    VtkXmlReader(input, draft, welder).read();
    return draft.finish();
}

}  // namespace tomomesh::io
