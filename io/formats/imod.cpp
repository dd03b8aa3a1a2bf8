#include <fmt/core.h>

#include <span>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/imod/imod_model.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/scanner.hpp"

// IMOD models, after the binary and the ASCII model file format in the IMOD documentation.

namespace tomomesh::io {
namespace {

/// The commands in a mesh's list. Other entries are indices.
struct ImodCommand {
    enum : std::int32_t {
        end_of_list = -1,
        normal_follows = -20,
        triangles = -21,
        end_of_block = -22,
        triangles_with_normals = -23,  // a normal's index comes before each point's
        polygon = -24,
        triangles_before_normals = -25,  // each normal is stored after its point
    };
};

/// Turns one mesh's list into triangles of its object.
class ImodMeshDecoder {
public:
    ImodMeshDecoder(const Input& input, const ImodMesh& mesh, ContourObject& object)
        : input_(input), mesh_(mesh), object_(object), numbers_(mesh.vectors.size()) {}

    void decode() {
        bool is_normal = false;
        for (const std::int32_t entry : mesh_.list) {
            if (entry == Command::end_of_list) break;
            if (entry >= 0) {
                if (!is_normal) corners_.push_back(point(entry));
                is_normal = block_ == Command::triangles_with_normals && !is_normal;
            } else if (entry == Command::normal_follows) {
                is_normal = true;
            } else {
                finish_block();
                block_ = entry;
                is_normal = block_ == Command::triangles_with_normals;
            }
        }
        finish_block();
    }

private:
    using Command = ImodCommand;

    [[noreturn]] void fail(const std::string& cause) const {
        input_.fail_at(fmt::format("the mesh of {}", object_.name), cause,
                       "Mesh it again with imodmesh.");
    }

    std::uint32_t point(std::int32_t index) {
        const auto i = static_cast<std::size_t>(index);
        if (i >= numbers_.size()) fail(vertex_fault(index, numbers_.size(), 0));
        if (!numbers_[i]) {
            if (const double size = norm(mesh_.vectors[i]); !is_coordinate(size))
                fail(coordinate_fault(size));
            numbers_[i] = static_cast<std::uint32_t>(object_.mesh_points.size());
            object_.mesh_points.push_back(mesh_.vectors[i]);
        }
        return *numbers_[i];
    }

    void finish_block() {
        const auto& c = corners_;
        if (block_ == Command::polygon) {
            for (std::size_t i = 2; i < c.size(); ++i)
                object_.mesh_triangles.push_back({c[0], c[i - 1], c[i]});
        } else if (block_ == Command::triangles || block_ == Command::triangles_with_normals ||
                   block_ == Command::triangles_before_normals) {
            if (c.size() % 3 != 0) fail("a block ends within a triangle");
            for (std::size_t i = 0; i < c.size(); i += 3)
                object_.mesh_triangles.push_back({c[i], c[i + 1], c[i + 2]});
        } else if (!c.empty()) {
            fail(fmt::format("indices follow the command {}, which starts no triangles", block_));
        }
        corners_.clear();
    }

    const Input& input_;
    const ImodMesh& mesh_;
    ContourObject& object_;
    std::vector<std::optional<std::uint32_t>> numbers_;
    std::int32_t block_ = Command::end_of_block;
    std::vector<std::uint32_t> corners_;
};

/// An object may hold its surface at several resolutions. Only the finest is taken.
void decode_imod_meshes(const Input& input, std::span<const ImodMesh> meshes,
                        ContourObject& object) {
    const auto level = [](const ImodMesh& mesh) { return mesh.flags >> 20 & 15U; };
    unsigned finest = 15;
    for (const ImodMesh& mesh : meshes) finest = std::min(finest, level(mesh));
    for (const ImodMesh& mesh : meshes) {
        if (level(mesh) == finest) ImodMeshDecoder(input, mesh, object).decode();
    }
}

/// Swaps y and z. That mirrors the model, so the triangles are turned to face as they did.
void swap_y_and_z(ContourModel& model) {
    const auto swap = [](Vec3& p) { std::swap(p.y, p.z); };
    swap(model.spacing);
    for (ContourObject& object : model.objects) {
        for (Contour& contour : object.contours) std::ranges::for_each(contour.points, swap);
        std::ranges::for_each(object.mesh_points, swap);
        for (TriangleIndices& triangle : object.mesh_triangles) std::swap(triangle[1], triangle[2]);
    }
}

/// Moves the points to where the voxels that they were traced on lie. Precondition: y and z are
/// those of the image.
void move_onto_image(const ImodModel& stored, ContourModel& model) {
    // In the plane of the tracing, IMOD counts from a pixel's corner and not from its centre.
    Vec3 shift = stored.flipped ? Vec3{-0.5, 0, -0.5} : Vec3{-0.5, -0.5, 0};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!(stored.image_pixel[axis] > 0)) return;
        shift[axis] -= stored.image_offset[axis] / stored.image_pixel[axis];
    }
    if (!is_coordinate(norm(shift))) return;
    for (ContourObject& object : model.objects) {
        for (Contour& contour : object.contours) {
            for (Vec3& p : contour.points) p += shift;
        }
        for (Vec3& p : object.mesh_points) p += shift;
    }
}

bool is_imod(const Input& input) {
    return input.head(8) == "IMODV1.2" || input.head(12) == "# imod ascii";
}

Scene read_imod(const Input& input, const ReadOptions&, Progress& progress) {
    const bool is_binary = input.head(5) == "IMODV";
    ImodModel stored = is_binary ? read_imod_binary(input) : read_imod_text(input);
    ContourModel model;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto or_one = [](double factor) {
            // No microscope gives a factor outside these, so the field is unset or damaged.
            constexpr double least = 1e-15;
            constexpr double greatest = 1e15;
            return factor > least && factor < greatest ? factor : 1;
        };
        model.spacing[axis] = or_one(stored.pixel_size) * or_one(stored.scale[axis]);
    }
    for (ImodObject& object : stored.objects) {
        progress.check();
        if (object.name.empty()) object.name = fmt::format("object_{}", model.objects.size() + 1);
        decode_imod_meshes(input, object.meshes, object);
        model.objects.push_back(std::move(static_cast<ContourObject&>(object)));
    }
    std::vector<Finding> notes;
    if (stored.flipped) {
        swap_y_and_z(model);
        notes.push_back(
            {"axes_swapped",
             "it was traced with y and z flipped; they were swapped back, to fit its image"});
    }
    move_onto_image(stored, model);
    return source_scene(input, {.content = std::move(model), .unit = stored.unit}, notes);
}

}  // namespace

Format imod_format() {
    return {.name = "IMOD model",
            .extensions = {".mod", ".amod", ".imod"},
            .kind = FormatKind::source,
            .recognises = is_imod,
            .read = read_imod};
}

}  // namespace tomomesh::io
