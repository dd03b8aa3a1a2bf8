#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/io/vtk/xml.hpp"

namespace tomomesh {

Format vtp_format() {
    const auto recognises = [](const Input& input) {
        return input.opening().find("<PolyData") != std::string::npos;
    };
    return {"VTK polygonal data",
            {".vtp"},
            FormatKind::surface,
            recognises,
            read_vtk_xml,
            write_vtp,
            {.markers = true, .fields = true}};
}

}  // namespace tomomesh
