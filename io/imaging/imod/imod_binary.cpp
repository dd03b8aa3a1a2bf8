#include <fmt/core.h>

#include "tomomesh/io/imaging/imod/imod_model.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/binary.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

std::string imod_unit(std::int32_t code) {
    static const std::map<std::int32_t, std::string> units{
        {3, "km"},  {1, "m"},   {-2, "cm"},        {-3, "mm"},
        {-6, "um"}, {-9, "nm"}, {-10, "angstrom"}, {-12, "pm"}};
    return units.contains(code) ? units.at(code) : "";
}

ImodObject read_imod_binary_object(BinaryReader& reader) {
    constexpr std::uint32_t open = 1U << 3;
    constexpr std::uint32_t scattered = 1U << 9;
    const std::string_view bytes = reader.take(176);
    const auto real = [&](std::size_t at) { return load<float>(&bytes[at], reader.order()); };
    const auto flags = load<std::uint32_t>(&bytes[132], reader.order());
    ImodObject object;
    object.name = to_utf8(trimmed(bytes.substr(0, std::min<std::size_t>(bytes.find('\0'), 64))));
    object.colour = make_colour(real(144), real(148), real(152));
    object.radius = load<std::int32_t>(&bytes[156], reader.order());
    if ((flags & open) != 0) object.kind = ContourKind::open;
    if ((flags & scattered) != 0) object.kind = ContourKind::scattered;
    return object;
}

Contour read_imod_binary_contour(BinaryReader& reader) {
    Contour contour;
    contour.points.resize(reader.count(reader.read<std::int32_t>(), "points", 12));
    contour.open = (reader.read<std::uint32_t>() & ImodModel::open_contour) != 0;
    reader.take(8);  // time and surface
    for (Vec3& p : contour.points) p = reader.point(Scalar::f32);
    return contour;
}

ImodMesh read_imod_binary_mesh(BinaryReader& reader) {
    ImodMesh mesh;
    mesh.vectors.resize(reader.count(reader.read<std::int32_t>(), "mesh points", 12));
    mesh.list.resize(reader.count(reader.read<std::int32_t>(), "mesh indices", 4));
    mesh.flags = reader.read<std::uint32_t>();
    reader.take(4);  // time and surface
    // Normals may be undefined, so only the vectors that serve as points are checked, later.
    for (Vec3& p : mesh.vectors)
        p = {reader.read<float>(), reader.read<float>(), reader.read<float>()};
    for (std::int32_t& entry : mesh.list) entry = reader.read<std::int32_t>();
    return mesh;
}

void read_imod_radii(BinaryReader& reader, std::size_t length, ImodObject& object) {
    if (object.contours.empty() || length != 4 * object.contours.back().points.size()) {
        reader.fail("these point sizes do not fit the contour before them");
    }
    auto& radii = object.contours.back().radii;
    radii.resize(length / 4);
    for (double& radius : radii) radius = reader.coordinate(Scalar::f32);
}

}  // namespace

ImodModel read_imod_binary(const Input& input) {
    BinaryReader reader(input, input.bytes(), std::endian::big);
    reader.take(4);
    if (const auto version = reader.take(4); version != "V1.2") {
        reader.fail(fmt::format("the model has the version {}, not V1.2", excerpt(version)),
                    "Save it again with 3dmod.");
    }
    ImodModel model;
    constexpr std::uint32_t flipped = 1U << 16;
    reader.seek(152);
    model.flipped = (reader.read<std::uint32_t>() & flipped) != 0;
    reader.seek(184);
    model.scale = reader.point(Scalar::f32);
    reader.seek(216);
    model.pixel_size = reader.coordinate(Scalar::f32);
    model.unit = imod_unit(reader.read<std::int32_t>());
    reader.seek(240);  // the end of the header

    const auto object = [&]() -> ImodObject& {
        if (model.objects.empty()) reader.fail("this chunk comes before any object");
        return model.objects.back();
    };
    for (std::string_view id = reader.take(4); id != "IEOF"; id = reader.take(4)) {
        if (id == "OBJT") {
            model.objects.push_back(read_imod_binary_object(reader));
        } else if (id == "CONT") {
            object().contours.push_back(read_imod_binary_contour(reader));
        } else if (id == "MESH") {
            object().meshes.push_back(read_imod_binary_mesh(reader));
        } else if (const std::size_t length = reader.read<std::uint32_t>(); id == "SIZE") {
            read_imod_radii(reader, length, object());
        } else if (id == "MINX" && length == 72) {
            reader.take(36);  // the transformation of an earlier image
            model.image_pixel = reader.point(Scalar::f32);
            model.image_offset = reader.point(Scalar::f32);
            reader.take(12);  // the tilt angles, by which no image is turned here either
        } else {
            reader.take(length);
        }
    }
    return model;
}

}  // namespace tomomesh::io
