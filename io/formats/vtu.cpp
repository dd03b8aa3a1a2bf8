#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/io/vtk/xml.hpp"

namespace tomomesh {

Format vtu_format() {
    const auto recognises = [](const Input& input) {
        return input.opening().find("<UnstructuredGrid") != std::string::npos;
    };
    return {"VTK unstructured grid",
            {".vtu"},
            FormatKind::either,
            recognises,
            read_vtk_xml,
            write_vtu,
            {.markers = true, .second_order = true, .fields = true}};
}

}  // namespace tomomesh
