#include <fmt/core.h>

#include <algorithm>

#include "tomomesh/io/companions.hpp"
#include "tomomesh/io/field_times.hpp"
#include "tomomesh/io/format.hpp"
#include "tomomesh/io/hdf5/datasets.hpp"
#include "tomomesh/io/hdf5/xdmf_writer.hpp"
#include "tomomesh/io/mesh/arrays.hpp"
#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/mesh/tagged_cells.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/stream/values.hpp"
#include "tomomesh/io/stream/xml.hpp"
#include "tomomesh/io/vtk/grid.hpp"

// XDMF Model and Format, versions 2 and 3: unstructured grids with their data in XML or HDF5.

namespace tomomesh::io {
namespace {

struct XdmfTopology {
    std::string_view name;
    double code;  // in a mixed list
    CellType type;
};

constexpr std::array<XdmfTopology, 12> xdmf_topologies{{{"polyvertex", 1, {0, 1}},
                                                        {"polyline", 2, {1, 2}},
                                                        {"triangle", 4, {2, 3}},
                                                        {"quadrilateral", 5, {2, 4}},
                                                        {"tetrahedron", 6, {3, 4}},
                                                        {"pyramid", 7, {3, 5}},
                                                        {"wedge", 8, {3, 6}},
                                                        {"hexahedron", 9, {3, 8}},
                                                        {"triangle_6", 36, {2, 3, 6}},
                                                        {"tri_6", 36, {2, 3, 6}},
                                                        {"tetrahedron_10", 38, {3, 4, 10}},
                                                        {"tet_10", 38, {3, 4, 10}}}};

std::string xdmf_attribute(pugi::xml_node node, const char* name, const char* other_name = "") {
    return lower_case(node.attribute(name).as_string(node.attribute(other_name).value()));
}

constexpr std::size_t most_components = 9;  // of a tensor

/// Takes the first grid with points as the mesh, and the others as lists of tags on it.
class XdmfReader {
public:
    XdmfReader(const Input& input, Progress& progress)
        : xml_(input, "Xdmf"), draft_(input, progress) {}

    Scene read() {
        find_grids(xml_.child(xml_.root(), "Domain"));
        const auto mesh = std::ranges::find_if(
            grids_, [](pugi::xml_node grid) { return !grid.child("Geometry").empty(); });
        if (mesh == grids_.end())
            xml_.fail(xml_.root(), "no grid has both <Topology> and <Geometry>");
        const pugi::xml_node geometry = mesh->child("Geometry");
        const std::string layout = xdmf_attribute(geometry, "GeometryType", "Type");
        if (!layout.empty() && layout != "xyz")
            xml_.fail(geometry,
                      fmt::format("the points are given as {}, not as XYZ", excerpt(layout)));
        draft_.points = points_of(values(geometry), fail_at(geometry));
        draft_.winding_is_arbitrary = true;
        std::vector<CellBlock> lists;
        for (const pugi::xml_node grid : grids_) {
            if (grid == *mesh || tag_attribute(grid).empty()) continue;
            std::ranges::move(blocks(grid), std::back_inserter(lists));
        }
        add_tagged_cells(blocks(*mesh), lists, draft_);
        read_fields(*mesh);
        return draft_.finish();
    }

private:
    Fail fail_at(pugi::xml_node node) const {
        return [this, node](const std::string& cause) { xml_.fail(node, cause); };
    }

    void find_grids(pugi::xml_node parent) {
        for (const pugi::xml_node grid : parent.children("Grid")) {
            if (!grid.child("Topology").empty()) grids_.push_back(grid);
            find_grids(grid);
            if (xdmf_attribute(parent, "CollectionType") == "temporal") break;
        }
    }

    /// The values of one name, at each of their times.
    using Series = std::vector<pugi::xml_node>;

    /// Gathers the data on points or cells by name.
    void find_data(pugi::xml_node parent, std::vector<Series>& found) {
        for (const pugi::xml_node grid : parent.children("Grid")) {
            find_data(grid, found);
            for (const pugi::xml_node data : grid.children("Attribute")) {
                const bool holds_tags = xdmf_attribute(data, "Center") == "cell" &&
                                        !grid.child("Topology").empty() &&
                                        (is_tag_name(name_of(data)) || data == tag_attribute(grid));
                if (holds_tags) continue;
                const auto earlier = std::ranges::find(
                    found, name_of(data), [](const Series& series) { return name_of(series[0]); });
                (earlier == found.end() ? found.emplace_back() : *earlier).push_back(data);
                draft_.limit_labels(found.size());
            }
        }
    }

    static std::string_view name_of(pugi::xml_node data) { return data.attribute("Name").value(); }

    /// DOLFINx writes each function as a grid of its own, which refers to the mesh's points. Legacy
    /// DOLFIN, and so SMART, stores the points again for each time step.
    bool has_points_of(pugi::xml_node grid, pugi::xml_node mesh) const {
        const auto text = [](pugi::xml_node of) {
            return trimmed(of.child("Geometry").child("DataItem").text().get());
        };
        if (text(grid).empty() || text(grid) == text(mesh)) return true;
        const std::vector<double> coordinates = values(grid.child("Geometry"));
        if (coordinates.size() != 3 * draft_.points.size()) return false;
        for (std::size_t i = 0; i < coordinates.size(); ++i) {
            if (coordinates[i] != draft_.points[i / 3][i % 3]) return false;
        }
        return true;
    }

    /// Leaves the time steps that will be read: evenly spaced ones and the last, if they are on the
    /// mesh.
    void choose_times(Series& series, pugi::xml_node mesh) {
        // Enough to follow a change, and little enough to hold.
        constexpr std::size_t most_times = 50;
        const std::size_t stride = (series.size() + most_times - 1) / most_times;
        if (stride > 1)
            draft_.note("times_left_out", fmt::format("the file has values at {} time steps; "
                                                      "read one step in every {}, and the last",
                                                      series.size(), stride));
        Series chosen;
        for (std::size_t i = 0; i < series.size(); ++i) {
            if (i % stride != 0 && i + 1 != series.size()) continue;
            if (has_points_of(series[i].parent(), mesh)) {
                chosen.push_back(series[i]);
            } else if (!series[i].parent().child("Time").empty()) {
                draft_.note("times_left_out", "left out the time steps that have another mesh");
            }
        }
        series = std::move(chosen);
    }

    void read_fields(pugi::xml_node mesh) {
        std::vector<Series> found;
        find_data(xml_.root().child("Domain"), found);
        for (Series& series : found) {
            choose_times(series, mesh);
            if (!series.empty()) read_field(series.back(), "", mesh);
        }
        for (const Series& series : found) {
            for (std::size_t i = 0; i + 1 < series.size(); ++i) {
                const double time = series[i].parent().child("Time").attribute("Value").as_double(
                    static_cast<double>(i));
                read_field(series[i], fmt::format("{}{:.9g}", time_infix, time), mesh);
            }
        }
    }

    /// Each component of a vector or tensor becomes a field.
    void read_field(pugi::xml_node data, const std::string& suffix, pugi::xml_node mesh) {
        const std::string name(name_of(data));
        const std::string centre = xdmf_attribute(data, "Center");
        if (centre != "node" && centre != "cell" && !centre.empty())
            return draft_.note(
                "values_left_out",
                "left out values that are not at points or cells, such as " + excerpt(name));
        std::vector<double> all = values(data);
        if (centre == "cell") all = averaged_at_points(all, mesh);
        if (all.empty())
            return draft_.note(
                "values_left_out",
                "left out values on other cells than the mesh's, such as " + excerpt(name));
        const std::size_t points = draft_.points.size();
        const std::size_t components = points == 0 ? 0 : all.size() / points;
        if (components < 2 || components > most_components || all.size() % points != 0)
            return draft_.fields.push_back({name + suffix, std::move(all)});
        for (std::size_t k = 0; k < components; ++k) {
            Field& field =
                draft_.fields.emplace_back(Field{fmt::format("{}_{}{}", name, k, suffix), {}});
            for (std::size_t i = k; i < all.size(); i += components) field.values.push_back(all[i]);
        }
    }

    /// Empty unless the mesh has cells of one kind, and there are as many values for each.
    std::vector<double> averaged_at_points(const std::vector<double>& on_cells,
                                           pugi::xml_node mesh) {
        if (cells_.empty()) cells_ = blocks(mesh);
        if (cells_.size() != 1 || cells_[0].size() == 0 || on_cells.size() % cells_[0].size() != 0)
            return {};
        const CellBlock& cells = cells_[0];
        const std::size_t components = on_cells.size() / cells.size();
        if (components > most_components) return {};
        std::vector<double> means(components * draft_.points.size());
        std::vector<double> counts(draft_.points.size());
        for (std::size_t i = 0; i < cells.nodes.size(); ++i) {
            const double count = ++counts[cells.nodes[i]];
            for (std::size_t k = 0; k < components; ++k) {
                double& mean = means[components * cells.nodes[i] + k];
                mean += (on_cells[components * (i / cells.type.nodes) + k] - mean) / count;
            }
        }
        draft_.note("cell_values_averaged",
                    "converted the values on cells to values at points, by averaging");
        return means;
    }

    std::vector<double> values(pugi::xml_node parent) const {
        const pugi::xml_node item = xml_.child(parent, "DataItem");
        const std::string format = xdmf_attribute(item, "Format");
        if (format == "hdf") return stored_values(item);
        if (format != "xml" && !format.empty())
            xml_.fail(item, fmt::format("data in the format {} are not read", excerpt(format)));
        std::vector<double> values;
        for (Scanner scanner(xml_.input(), xml_.content(item)); scanner.more();)
            values.push_back(scanner.any_number("a number"));
        double announced = 1;
        for (std::string_view rest = trimmed(item.attribute("Dimensions").value());
             !rest.empty();) {
            const std::string_view word = rest.substr(0, rest.find_first_of(" \t\r\n"));
            announced *= parse_number(word).value_or(0);
            rest = trimmed(rest.substr(word.size()));
        }
        if (announced != static_cast<double>(values.size())) {
            xml_.fail(item, fmt::format("{} values are announced, but there are {}", announced,
                                        values.size()));
        }
        return values;
    }

    std::vector<double> stored_values(pugi::xml_node item) const {
        const std::string_view text = trimmed(item.text().get());
        const std::size_t colon = text.rfind(':');
        if (colon == std::string_view::npos) xml_.unexpected(item, text, "FILE:/DATASET");
        // Both files may have been renamed, and the old name given to other data since. So a file
        // of ours is read as DOLFINx reads it: with the data of its own stem, if there are any.
        const std::filesystem::path own = xdmf_data_path(xml_.input().path());
        std::optional<Input> file = is_ours_ ? xml_.input().beside(own) : std::nullopt;
        if (!file) file = xml_.input().beside(text.substr(0, colon));
        if (!file) file = xml_.input().beside(own);
        if (!file)
            xml_.fail(item, fmt::format("the file {} is missing", excerpt(text.substr(0, colon))),
                      "Keep it in the same folder.");
        const std::string_view name = text.substr(colon + 1);
        const std::string path = fmt::format("{}{}", name.starts_with('/') ? "" : "/", name);
        auto found = read_datasets(*file, {path});
        if (!found.contains(path))
            xml_.fail(item, fmt::format("the HDF5 file has no dataset {}", excerpt(path)));
        return std::move(found[path].values);
    }

    /// The cell data with a name that tags have, or else the first that are whole numbers.
    static pugi::xml_node tag_attribute(pugi::xml_node grid) {
        pugi::xml_node chosen;
        for (const pugi::xml_node data : grid.children("Attribute")) {
            if (xdmf_attribute(data, "Center") != "cell") continue;
            if (is_tag_name(data.attribute("Name").value())) return data;
            const std::string type =
                xdmf_attribute(data.child("DataItem"), "NumberType", "DataType");
            if (chosen.empty() && type != "float" &&
                xdmf_attribute(data, "AttributeType") != "vector")
                chosen = data;
        }
        return chosen;
    }

    std::vector<CellBlock> blocks(pugi::xml_node grid) const {
        const pugi::xml_node topology = grid.child("Topology");
        const std::string name = xdmf_attribute(topology, "TopologyType", "Type");
        const auto* known = std::ranges::find(xdmf_topologies, name, &XdmfTopology::name);
        if (known == xdmf_topologies.end() && name != "mixed")
            xml_.unexpected(topology, name, "cells such as Tetrahedron");
        std::vector<CellBlock> blocks;
        if (name == "mixed") {
            blocks = mixed_blocks(topology);
        } else {
            blocks.push_back({known->type, indices_of(values(topology), draft_.points.size(),
                                                      fail_at(topology))});
            if (blocks[0].nodes.size() % known->type.nodes != 0)
                xml_.fail(topology, "the last cell is incomplete");
        }
        if (const pugi::xml_node data = tag_attribute(grid); !data.empty()) tag(blocks, data);
        return blocks;
    }

    std::vector<CellBlock> mixed_blocks(pugi::xml_node topology) const {
        const std::vector<double> list = values(topology);
        std::vector<CellBlock> blocks;
        const XdmfTopology* last = nullptr;
        for (std::span<const double> rest = list; !rest.empty();) {
            const auto* known = std::ranges::find(xdmf_topologies, rest[0], &XdmfTopology::code);
            if (known == xdmf_topologies.end())
                xml_.fail(topology, fmt::format("cells of type {} are not read", rest[0]));
            const std::size_t start = known->type.dimension < 2 ? 2 : 1;  // these give their size
            if (rest.size() < start + known->type.nodes)
                xml_.fail(topology, "the last cell is incomplete");
            if (std::exchange(last, known) != known) blocks.push_back({known->type});
            const auto nodes = indices_of(rest.subspan(start, known->type.nodes),
                                          draft_.points.size(), fail_at(topology));
            blocks.back().nodes.insert(blocks.back().nodes.end(), nodes.begin(), nodes.end());
            rest = rest.subspan(start + nodes.size());
        }
        return blocks;
    }

    /// Faces among the cells have their tags in the array `marker`, if there is one.
    void tag(std::vector<CellBlock>& blocks, pugi::xml_node data) const {
        std::size_t cells = 0;
        for (const CellBlock& block : blocks) cells += block.size();
        const auto array = [&](const char* name) {
            const pugi::xml_node named =
                data.parent().find_child_by_attribute("Attribute", "Name", name);
            return tags_of(values(named.empty() ? data : named), cells, fail_at(data));
        };
        const std::array tags{array("marker"), array("region")};
        std::size_t first = 0;
        for (CellBlock& block : blocks) {
            const auto own =
                std::span(tags[block.type.dimension == 3 ? 1 : 0]).subspan(first, block.size());
            block.tags.assign(own.begin(), own.end());
            first += block.size();
        }
    }

    XmlFile xml_;
    Draft draft_;
    bool is_ours_ = xml_.input().text().find(":/facets/values<") != std::string_view::npos;
    std::vector<pugi::xml_node> grids_;
    std::vector<CellBlock> cells_;  // of the mesh, once values on them are read
};

Scene read_xdmf(const Input& input, const ReadOptions&, Progress& progress) {
    return XdmfReader(input, progress).read();
}

void write_xdmf(const Scene& scene, Output& output) {
    const std::string bytes = hdf5_mesh_file(scene);
    output.open(xdmf_data_path(output.path())).write(bytes);
    refuse_shared_data(output.path(), bytes);
    const auto list = scene.volume.list();
    write_xdmf_description(scene, {list->points.size(), list->tets.size(), list->triangles.size()},
                           output);
}

bool is_xdmf(const Input& input) {
    return input.opening_contains("<Xdmf");
}

}  // namespace

Format xdmf_format() {
    return {.name = "XDMF",
            .extensions = {".xdmf", ".xmf"},
            .kind = FormatKind::volume,
            .recognises = is_xdmf,
            .read = read_xdmf,
            .write = write_xdmf,
            .keeps = {.markers = true, .second_order = true, .fields = true}};
}

}  // namespace tomomesh::io
