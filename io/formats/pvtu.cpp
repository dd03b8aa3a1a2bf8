#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/io/vtk/xml.hpp"

namespace tomomesh {

Format pvtu_format() {
    const auto recognises = [](const Input& input) {
        const std::string start = input.opening();
        return start.find("<PUnstructuredGrid") != std::string::npos ||
               start.find("<PPolyData") != std::string::npos;
    };
    return {"VTK mesh in pieces", {".pvtu", ".pvtp"}, FormatKind::either, recognises, read_vtk_xml};
}

}  // namespace tomomesh
