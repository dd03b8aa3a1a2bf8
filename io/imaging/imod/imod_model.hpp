#pragma once

#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/model/sources/contours.hpp"

// What the binary and the text form of an IMOD model have in common.

namespace tomomesh::io {

/// A mesh as IMOD stores it: points and normals in one array, and a list of indices and commands.
struct ImodMesh {
    std::vector<Vec3> vectors{};
    std::vector<std::int32_t> list{};
    std::uint32_t flags = 0;
};

struct ImodObject : ContourObject {
    std::vector<ImodMesh> meshes{};
};

struct ImodModel {
    static constexpr std::uint32_t open_contour = 1U << 3;  // among a contour's flags

    Vec3 scale{1, 1, 1};
    double pixel_size = 1;
    std::string unit{};
    bool flipped = false;  // it was traced and is stored with the image's y and z swapped

    // A point p lies at p * image_pixel - image_offset in the image that the model was traced on.
    Vec3 image_pixel{};  // zero if the model names no image
    Vec3 image_offset{};

    std::vector<ImodObject> objects{};
};

/// @throws InputError
ImodModel read_imod_binary(const Input& input);
ImodModel read_imod_text(const Input& input);

}  // namespace tomomesh::io
