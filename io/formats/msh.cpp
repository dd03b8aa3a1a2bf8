#include "tomomesh/io/gmsh/msh.hpp"

#include "tomomesh/io/stream/input.hpp"

namespace tomomesh {

Format msh_format() {
    const auto recognises = [](const Input& input) {
        return input.opening().find("$MeshFormat") != std::string::npos;
    };
    return {"Gmsh",
            {".msh"},
            FormatKind::volume,
            recognises,
            read_msh,
            write_msh,
            {.markers = true, .second_order = true, .fields = true}};
}

}  // namespace tomomesh
