#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/gmsh/msh.hpp"
#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/mesh/names/names.hpp"
#include "tomomesh/io/mesh/writing/export.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/units.hpp"

namespace tomomesh::io {
namespace {

/// The cells of one region or marker.
struct MshEntity {
    int dimension;
    std::int32_t tag;
    std::vector<std::size_t> cells;
};

class MshWriter {
public:
    MshWriter(const Scene& scene, OutputFile& file, bool version_2)
        : scene_(scene), list_(*scene.volume.list()), file_(file), version_2_(version_2) {
        for (auto& [tag, cells] : blocks_of(list_.markers))
            entities_.push_back({2, tag, std::move(cells)});
        surfaces_ = entities_.size();
        for (auto& [tag, cells] : blocks_of(list_.regions))
            entities_.push_back({3, tag, std::move(cells)});
    }

    void write(WrittenNames& names) {
        file_.print("$MeshFormat\n{} 0 8\n$EndMeshFormat\n", version_2_ ? "2.2" : "4.1");
        file_.print("$PhysicalNames\n{}\n", entities_.size());
        // Regions choose their names first.
        for (const auto& row : scene_.legend.regions) names.region(row.first);
        for (const auto& [dimension, tag, cells] : entities_) {
            file_.print("{} {} \"{}\"\n", dimension, tag, names.tag(dimension, tag));
        }
        file_.write("$EndPhysicalNames\n");
        if (!version_2_) write_entities();
        write_nodes();
        write_elements();
        for (const Field& field : scene_.volume_fields)
            write_field(names.group(field.name), flatten(field, scene_.volume));
    }

    /// Whether the tags run from 1 in the order in which they are written, across both dimensions.
    bool tags_count_up() const {
        std::int32_t last = 0;
        return std::ranges::all_of(entities_, [&](const MshEntity& e) { return e.tag == ++last; });
    }

private:
    void write_entities() {
        file_.print("$Entities\n0 0 {} {}\n", surfaces_, entities_.size() - surfaces_);
        for (const auto& [dimension, tag, cells] : entities_) {
            Box box;
            for (const std::size_t cell : cells) {
                CellNodes nodes(list_, dimension, cell);
                for (const std::uint32_t node : nodes.all()) box.add(list_.points[node]);
            }
            file_.print("{0} {1} {2} {3} {4} {5} {6} 1 {0} 0\n", tag, box.low.x, box.low.y,
                        box.low.z, box.high.x, box.high.y, box.high.z);
        }
        file_.write("$EndEntities\n");
    }

    void write_nodes() {
        const std::size_t count = list_.points.size();
        if (version_2_) {
            file_.print("$Nodes\n{}\n", count);
        } else {
            file_.print("$Nodes\n1 {0} 1 {0}\n3 {1} 0 {0}\n", count, entities_[surfaces_].tag);
            for (std::size_t i = 1; i <= count; ++i) file_.print("{}\n", i);
        }
        for (std::size_t i = 0; i < count; ++i) {
            if (version_2_) file_.print("{} ", i + 1);
            file_.print("{} {} {}\n", list_.points[i].x, list_.points[i].y, list_.points[i].z);
        }
        file_.write("$EndNodes\n");
    }

    void write_elements() {
        const std::size_t count = list_.triangles.size() + list_.tets.size();
        const bool linear = list_.tet_edge_nodes.empty();
        if (version_2_) file_.print("$Elements\n{}\n", count);
        if (!version_2_) file_.print("$Elements\n{0} {1} 1 {1}\n", entities_.size(), count);
        std::size_t number = 0;
        for (const auto& [dimension, tag, cells] : entities_) {
            const int type = dimension == 3 ? (linear ? 4 : 11) : (linear ? 2 : 9);
            if (!version_2_) file_.print("{} {} {} {}\n", dimension, tag, type, cells.size());
            for (const std::size_t cell : cells) {
                file_.print("{}", ++number);
                if (version_2_) file_.print(" {0} 2 {1} {1}", type, tag);
                CellNodes nodes(list_, dimension, cell);
                // Gmsh has a tetrahedron's last two edges the other way round from VTK.
                if (nodes.all().size() == 10) std::swap(nodes.all()[8], nodes.all()[9]);
                nodes.write(file_, 1);
                file_.write("\n");
            }
        }
        file_.write("$EndElements\n");
    }

    void write_field(const std::string& name, const std::vector<double>& values) {
        file_.print("$NodeData\n1\n\"{}\"\n1\n0\n3\n0\n1\n{}\n", name, values.size());
        for (std::size_t i = 0; i < values.size(); ++i) file_.print("{} {}\n", i + 1, values[i]);
        file_.write("$EndNodeData\n");
    }

    const Scene& scene_;
    TetList list_;
    OutputFile& file_;
    bool version_2_;
    std::vector<MshEntity> entities_;
    std::size_t surfaces_ = 0;
};

}  // namespace

void write_msh(const Scene& scene, Output& output) {
    const std::string& version = output.options().msh_version;
    if (version != "4.1" && version != "2.2") {
        throw UsageError("the Gmsh version must be 4.1 or 2.2, not " + excerpt(version));
    }
    constexpr std::size_t longest_name = 110;  // Gmsh allows 127, and a number may be appended
    // STEPS, which reads only version 2.2, cuts a name at a space.
    WrittenNames names(scene.legend,
                       {.forbidden = version == "2.2" ? "\"\\ " : "\"\\", .longest = longest_name});
    OutputFile& file = output.open();
    MshWriter writer(scene, file, version == "2.2");
    writer.write(names);
    // Version 2.2 is for readers that know only a few sections.
    if (version != "2.2") write_unit_comment(scene, file, "$Comments\n", "$EndComments\n");
    write_name_table(scene, names, output);
    if (!writer.tags_count_up()) {
        output.note("solver_would_refuse",
                    "STEPS 4 would refuse the numbers of these groups; --for steps renumbers them");
    }
    if (version == "2.2" && scene.volume.is_second_order())
        output.note("second_order_unread",
                    "Gmsh reads second-order elements, but STEPS skips them");
}

}  // namespace tomomesh::io
