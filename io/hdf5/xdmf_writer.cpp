#include "tomomesh/io/hdf5/xdmf_writer.hpp"

#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/stream/xml.hpp"

namespace tomomesh::io {
namespace {

class XdmfWriter {
public:
    XdmfWriter(const Scene& scene, std::size_t points, Output& output)
        : scene_(scene),
          file_(output.open()),
          linear_(!scene.volume.is_second_order()),
          points_(points),
          data_(xml_escaped(xdmf_data_path(output.path()).filename().native())) {
        std::ranges::replace(data_, ':', '_');  // readers split at the first colon
    }

    void write(std::size_t tets, std::size_t facets) {
        file_.write("<?xml version=\"1.0\"?>\n<Xdmf Version=\"3.0\">\n  <Domain>\n");
        begin_grid("mesh", tets, true);
        for (std::size_t i = 0; i < scene_.volume_fields.size(); ++i) {
            write_attribute(scene_.volume_fields[i].name, "Node", points_,
                            fmt::format("/fields/{}", i));
        }
        file_.write("    </Grid>\n");
        begin_grid("cell_tags", tets, true);
        write_attribute("cell_tags", "Cell", tets, "/mf3/values");
        file_.write("    </Grid>\n");
        begin_grid("facet_tags", facets, false);
        write_attribute("facet_tags", "Cell", facets, "/facets/values");
        file_.write("    </Grid>\n  </Domain>\n</Xdmf>\n");
    }

private:
    void write_item(const std::string& shape, bool real, std::string_view path) {
        file_.print(
            R"(        <DataItem Dimensions="{}" NumberType="{}" Precision="{}" Format="HDF">{}:{}</DataItem>)"
            "\n",
            shape, real ? "Float" : "Int", real ? 8 : 4, data_, path);
    }

    void begin_grid(const char* name, std::size_t cells, bool solid) {
        const int nodes = solid ? (linear_ ? 4 : 10) : (linear_ ? 3 : 6);
        const std::string group = linear_ ? "/mesh/" : "/quadratic/";
        file_.print("    <Grid Name=\"{}\" GridType=\"Uniform\">\n", name);
        file_.print(
            R"(      <Topology TopologyType="{}{}" NumberOfElements="{}" NodesPerElement="{}">)"
            "\n",
            solid ? "Tetrahedron" : "Triangle", linear_ ? "" : fmt::format("_{}", nodes), cells,
            nodes);
        write_item(fmt::format("{} {}", cells, nodes), false,
                   solid ? group + "topology" : (linear_ ? "/facets/topology" : group + "facets"));
        file_.write("      </Topology>\n      <Geometry GeometryType=\"XYZ\">\n");
        write_item(fmt::format("{} 3", points_), true, group + "coordinates");
        file_.write("      </Geometry>\n");
    }

    void write_attribute(std::string_view name, std::string_view centre, std::size_t count,
                         std::string_view path) {
        file_.print(R"(      <Attribute Name="{}" AttributeType="Scalar" Center="{}">)"
                    "\n",
                    xml_escaped(name), centre);
        write_item(std::to_string(count), centre == "Node", path);
        file_.write("      </Attribute>\n");
    }

    const Scene& scene_;
    OutputFile& file_;
    bool linear_;
    std::size_t points_;
    std::string data_;
};

}  // namespace

std::filesystem::path xdmf_data_path(std::filesystem::path path) {
    return path.replace_extension(".h5");
}

void write_xdmf_description(const Scene& scene, const MeshCounts& counts, Output& output) {
    XdmfWriter(scene, counts.points, output).write(counts.tets, counts.facets);
    write_name_table(scene, counts.tets, output.path(), output);
}

}  // namespace tomomesh::io
