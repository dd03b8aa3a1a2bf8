#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/mesh/names/groups.hpp"
#include "tomomesh/io/mesh/welder.hpp"
#include "tomomesh/io/stream/binary.hpp"
#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

// The triangles of a scene in Khronos's binary glTF 2.0, with KHR_mesh_quantization.

namespace tomomesh::io {
namespace {

/// An affine map, by its four columns.
struct GltfMatrix {
    std::array<Vec3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    Vec3 shift{};

    Vec3 turn(const Vec3& v) const { return v.x * axes[0] + v.y * axes[1] + v.z * axes[2]; }
    bool mirrors() const { return dot(cross(axes[0], axes[1]), axes[2]) < 0; }

    GltfMatrix operator*(const GltfMatrix& inner) const {
        return {{turn(inner.axes[0]), turn(inner.axes[1]), turn(inner.axes[2])},
                turn(inner.shift) + shift};
    }
};

/// A node has a matrix, or else a scale, a quaternion and a translation, which apply in this order.
GltfMatrix gltf_matrix(const nlohmann::json& node) {
    if (node.contains("matrix")) {
        const auto m = node.at("matrix").get<std::array<double, 16>>();
        return {{{{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}}},
                {m[12], m[13], m[14]}};
    }
    const auto scale = node.value("scale", std::array<double, 3>{1, 1, 1});
    const auto [x, y, z, w] = node.value("rotation", std::array<double, 4>{0, 0, 0, 1});
    const auto shift = node.value("translation", std::array<double, 3>{});
    GltfMatrix matrix{.shift = {shift[0], shift[1], shift[2]}};
    for (std::size_t n = 0; n < 3; ++n) {
        Vec3& axis = matrix.axes[n];
        const Vec3 twice = 2 * cross({x, y, z}, axis);
        axis = scale[n] * (axis + w * twice + cross({x, y, z}, twice));
    }
    return matrix;
}

/// Each node with a mesh becomes an object, and materials that divide it become markers.
class GlbReader {
public:
    GlbReader(const Input& input, Progress& progress)
        : input_(input), draft_(input, progress), groups_(draft_) {
        BinaryReader reader(input, input.bytes(), std::endian::little);
        if (reader.take(4) != "glTF" || reader.read<std::uint32_t>() != 2)
            reader.fail("this is not the start of binary glTF 2");
        if (const std::size_t length = reader.read<std::uint32_t>();
            length > input.bytes().size()) {
            reader.fail(fmt::format("the header promises {} bytes, but there are only {}", length,
                                    input.bytes().size()),
                        cut_short);
        }
        const auto chunk = [&](std::string_view type) {
            const std::size_t length = reader.read<std::uint32_t>();
            const bool is_wanted = reader.take(4).starts_with(type);
            const std::string_view bytes = reader.take(length);
            return is_wanted ? bytes : std::string_view();
        };
        root_ = parse_json_object(input, chunk("JSON"));
        if (reader.remaining() > 0) buffer_ = chunk("BIN");
    }

    Scene read() {
        for (const nlohmann::json& extension : json_member(root_, "extensionsRequired")) {
            const std::string name = json_text(extension);
            if (name.find("_compression") == std::string::npos && name != "EXT_mesh_gpu_instancing")
                continue;
            input_.fail(
                fmt::format("it needs the extension {}, which cannot be read", excerpt(name)),
                "Export it without compression and instancing.");
        }
        if (json_member(root_, "scenes").empty()) {
            for (const nlohmann::json& mesh : json_member(root_, "meshes")) add_mesh(mesh, "", {});
        } else {
            for (const nlohmann::json& node :
                 json_member(item("scenes", root_.value("scene", nlohmann::json(0U))), "nodes"))
                add_node(node, {}, 0);
        }
        // trimesh, which copick uses, calls a mesh this unless it is given a name.
        if (auto& all = draft_.legend.regions; all.size() == 1 && all[1].name == "geometry_0")
            all[1].name = all[1].object = input_.stem();
        groups_.mark();
        return draft_.finish();
    }

private:
    std::size_t count_of(const nlohmann::json& object, const char* key,
                         std::size_t otherwise = 0) const {
        const nlohmann::json& value = json_member(object, key);
        if (value.is_null()) return otherwise;
        if (!value.is_number_unsigned() || value > UINT32_MAX)
            input_.fail(fmt::format("a value of {} is not a valid count", key));
        return value;
    }

    const nlohmann::json& item(const char* list, const nlohmann::json& index) const {
        if (!index.is_number_unsigned() || index >= json_member(root_, list).size())
            input_.fail(fmt::format("it refers to an entry of its {} that is not there", list));
        return root_.at(list).at(index.get<std::size_t>());
    }

    void add_node(const nlohmann::json& index, const GltfMatrix& parent, std::size_t depth) {
        const nlohmann::json& node = item("nodes", index);
        if (!visited_.insert(&node).second || depth > limits::nesting)
            input_.fail("its nodes do not form a tree, or nest deeper than the limit");
        if (json_member(node, "extensions").contains("EXT_mesh_gpu_instancing"))
            input_.fail("a node stands for many instances", "Export it without instancing.");
        const GltfMatrix matrix = parent * gltf_matrix(node);
        if (node.contains("mesh"))
            add_mesh(item("meshes", node.at("mesh")), json_text(json_member(node, "name")), matrix);
        for (const nlohmann::json& child : json_member(node, "children"))
            add_node(child, matrix, depth + 1);
    }

    /// The numbers of an accessor whose elements each have `width` of them.
    std::vector<double> numbers(const nlohmann::json& index, std::size_t width) {
        static const std::map<std::size_t, Scalar> types{{5120, Scalar::i8},  {5121, Scalar::u8},
                                                         {5122, Scalar::i16}, {5123, Scalar::u16},
                                                         {5125, Scalar::u32}, {5126, Scalar::f32}};
        const nlohmann::json& accessor = item("accessors", index);
        const auto fail = [&](std::string_view cause, std::string_view advice = {}) {
            input_.fail_at("accessor " + index.dump(), cause, advice);
        };
        const auto type = types.find(count_of(accessor, "componentType"));
        if (type == types.end() || accessor.at("type") != (width == 3 ? "VEC3" : "SCALAR"))
            fail("its data type is wrong for positions or indices");
        if (accessor.contains("sparse"))
            fail("it is sparse", "Export it without sparse accessors.");
        const nlohmann::json& view = item("bufferViews", accessor.at("bufferView"));
        if (item("buffers", view.at("buffer")).contains("uri"))
            fail("its data are not in the file's own buffer", "Export it as one GLB file.");
        const std::size_t count = count_of(accessor, "count");
        const std::size_t size = size_of(type->second);
        const std::size_t stride = count_of(view, "byteStride", width * size);
        const std::size_t start = count_of(view, "byteOffset") + count_of(accessor, "byteOffset");
        const std::size_t end =
            std::min(count_of(view, "byteOffset") + count_of(view, "byteLength"), buffer_.size());
        if (stride < width * size ||
            (count > 0 && start + (count - 1) * stride + width * size > end))
            fail(fmt::format("it promises {} elements, which its buffer does not hold", count),
                 cut_short);
        count_work(count);

        // A normalized integer is a share of the greatest one of its type.
        const bool is_signed = type->second == Scalar::i8 || type->second == Scalar::i16;
        const bool is_share = size < 4 && json_member(accessor, "normalized") == true;
        const double greatest = std::exp2(8 * size - (is_signed ? 1 : 0)) - 1;
        BinaryReader reader(input_, buffer_, std::endian::little);
        std::vector<double> values(count * width);
        for (std::size_t i = 0; i < values.size(); ++i) {
            reader.seek(start + i / width * stride + i % width * size);
            values[i] = reader.number(type->second);
            if (is_share) values[i] = std::max(values[i] / greatest, -1.0);
        }
        return values;
    }

    /// Many nodes may show one mesh, so a small file could ask for any amount of work.
    void count_work(std::size_t elements) {
        work_ += elements + 1;
        if (work_ > limits::unpacked_from(input_.bytes().size()) / sizeof(Vec3))
            input_.fail("it repeats its meshes more often than the limit", "Export fewer copies.");
    }

    void add_mesh(const nlohmann::json& mesh, const std::string& name, const GltfMatrix& matrix) {
        const Wall wall{
            .back = draft_.add_object(name.empty() ? json_text(json_member(mesh, "name")) : name)};
        // Exporters split a vertex where its normal or its material changes.
        Welder welder(draft_.points);
        const nlohmann::json& primitives = mesh.at("primitives");
        const bool is_divided = std::ranges::any_of(primitives, [&](const nlohmann::json& other) {
            return json_member(other, "material") != json_member(primitives.front(), "material");
        });
        for (const nlohmann::json& primitive : primitives) {
            const std::size_t first = draft_.walls.size();
            add_primitive(primitive, corners_of(primitive, matrix, welder), matrix.mirrors(), wall);
            if (!is_divided || !primitive.contains("material")) continue;
            const nlohmann::json& material = primitive.at("material");
            const std::size_t group = groups_.group(
                item("materials", material).value("name", "material_" + material.dump()));
            for (std::size_t i = first; i < draft_.walls.size(); ++i) groups_.add(i, group);
        }
    }

    std::vector<std::uint32_t> corners_of(const nlohmann::json& primitive, const GltfMatrix& matrix,
                                          Welder& welder) {
        const std::vector<double> xyz = numbers(primitive.at("attributes").at("POSITION"), 3);
        std::vector<std::uint32_t> points;
        for (std::size_t i = 0; i < xyz.size(); i += 3) {
            const Vec3 point = matrix.turn({xyz[i], xyz[i + 1], xyz[i + 2]}) + matrix.shift;
            if (!is_coordinate(norm(point)))
                input_.fail(coordinate_fault(norm(point)), "Correct or remove that vertex.");
            points.push_back(welder.add(point));
        }
        if (!primitive.contains("indices")) return points;
        std::vector<std::uint32_t> corners;
        for (const double index : numbers(primitive.at("indices"), 1)) {
            if (!(index >= 0 && index < static_cast<double>(points.size())))
                input_.fail(fmt::format("the index {} is out of range for {} vertices", index,
                                        points.size()));
            corners.push_back(points[static_cast<std::size_t>(index)]);
        }
        return corners;
    }

    void add_primitive(const nlohmann::json& primitive, const std::vector<std::uint32_t>& c,
                       bool mirrored, const Wall& wall) {
        enum Mode : std::size_t { triangles = 4, strip = 5, fan = 6 };
        const std::size_t mode = count_of(primitive, "mode", triangles);
        if (mode < triangles) return draft_.add_polygon({}, wall);  // points or lines
        if (mode > fan || (mode == triangles && c.size() % 3 != 0))
            input_.fail("a primitive has an unknown mode, or ends within a triangle");
        for (std::size_t i = 0; i + 2 < c.size(); i += mode == triangles ? 3 : 1) {
            TriangleIndices t{c[mode == fan ? 0 : i], c[i + 1], c[i + 2]};
            // A strip repeats a corner in order to turn.
            if (mode == strip && (t[0] == t[1] || t[1] == t[2] || t[2] == t[0])) continue;
            if (mirrored != (mode == strip && i % 2 == 1)) std::swap(t[1], t[2]);
            draft_.add_polygon(t, wall);
        }
    }

    const Input& input_;
    Draft draft_;
    FaceGroups groups_;
    nlohmann::json root_;
    std::string_view buffer_;
    std::set<const nlohmann::json*> visited_;
    std::size_t work_ = 0;
};

Scene read_glb(const Input& input, const ReadOptions&, Progress& progress) {
    Scene scene;
    trusting_metadata(input, "glTF", [&] { scene = GlbReader(input, progress).read(); });
    return scene;
}

bool is_glb(const Input& input) {
    return input.head(4) == "glTF";
}

}  // namespace

Format glb_format() {
    return {.name = "Binary glTF",
            .extensions = {".glb"},
            .kind = FormatKind::surface,
            .recognises = is_glb,
            .read = read_glb};
}

}  // namespace tomomesh::io
