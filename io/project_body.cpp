#include "tomomesh/io/project_body.hpp"

#include "tomomesh/base/bytes.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::io {
namespace {

template <class T>
concept AnyMesh = requires { T::top_level; };

/// The members of each record, in their order in the file. Those that are likely to grow are
/// unpacked, so that a new member does not compile until it is stored.
struct ProjectLayout {
    static void transfer(auto& archive, Is<Vec3> auto& p) { archive(p.x, p.y, p.z); }
    static void transfer(auto& archive, Is<VertexData> auto& d) { archive(d.position); }
    static void transfer(auto& archive, Is<EdgeData> auto& d) { archive(d.crease); }
    static void transfer(auto& archive, Is<TriangleData> auto& d) {
        // `flat` is found anew before each edit.
        archive(d.wall.front, d.wall.back, d.wall.marker, d.reversed);
    }
    // These two are packed, and so lie in memory as their members do in the file.
    static void transfer(auto& archive, Is<FaceData> auto& d) { transfer_packed(archive, d); }
    static void transfer(auto& archive, Is<TetData> auto& d) { transfer_packed(archive, d); }
    static void transfer_packed(auto& archive, auto& data) {
        static_assert(sizeof data == sizeof(std::int32_t) + sizeof(bool));
        archive.raw(&data, sizeof(std::int32_t));
        archive(data.reversed);
    }
    static void transfer(auto& archive, Is<Region> auto& r) {
        auto& [name, object, colour, keeps_number, hole, max_volume, edge_length] = r;
        archive(name, object, colour, keeps_number, hole, max_volume, edge_length);
    }
    static void transfer(auto& archive, Is<Marker> auto& m) {
        auto& [name, kind, groups, colour, edge_length] = m;
        archive(name, kind, groups, colour, edge_length);
    }
    static void transfer(auto& archive, Is<Field> auto& f) { archive(f.name, f.values); }
    static void transfer(auto& archive, Is<Finding> auto& f) {
        archive(f.kind, f.message, f.count, f.position, f.distance);
    }
    static void transfer(auto& archive, Is<Figure> auto& f) { archive(f.key, f.value); }
    static void transfer(auto& archive, Is<VolumeChange> auto& v) {
        archive(v.region, v.before, v.after);
    }
    static void transfer(auto& archive, Is<StepOutcome> auto& e) {
        archive(e.report.findings, e.report.figures, e.report.volumes, e.seconds);
    }
    static void transfer(auto& archive, Is<ProjectHistory> auto& h) {
        archive(h.inputs, h.outcomes, h.recipe);
    }
    template <class Archive>
    static void transfer(Archive& archive, Is<Tetrahedra> auto& volume) {
        if constexpr (Archive::reads) {
            archive(volume.edit(), volume.edit().edge_nodes);
        } else {
            archive(*volume, volume->edge_nodes);
        }
    }
    static void transfer(auto& archive, Is<Scene> auto& s) {
        // The voxel follows the history, where a reader that does not know it passes it over.
        auto& [surface, volume, legend, sources, extracted, voxel, repaired, surface_fields,
               volume_fields, unit, notes] = s;
        auto& [regions, markers] = legend;
        archive(surface, volume, regions, markers, sources, extracted, repaired, surface_fields,
                volume_fields, unit, notes);
    }

    template <class Archive>
    static void transfer(Archive& archive, Is<std::shared_ptr<const Source>> auto& source) {
        if constexpr (Archive::reads) {
            std::string bytes;
            archive(bytes);
            source = std::make_shared<Source>(deserialise_source(bytes));
        } else {
            archive(serialise(*source));
        }
    }

    /// Level by level, each simplex as its name and its data.
    template <class Archive, AnyMesh Mesh>
    static void transfer(Archive& archive, Mesh& mesh) {
        for_each_level<1, Mesh::top_level>([&](auto level) {
            const auto transfer_data = [&]([[maybe_unused]] auto s) {
                if constexpr (!std::is_void_v<typename Mesh::template Data<level>>)
                    archive(mesh[s]);
            };
            [[maybe_unused]] const std::size_t count = archive.count(mesh.template size<level>());
            if constexpr (Archive::reads) {
                for (std::size_t i = 0; i < count; ++i) {
                    std::array<std::uint32_t, level> name{};
                    archive(name);
                    transfer_data(mesh.insert(name));
                }
            } else {
                for (const auto s : mesh.template all<level>()) {
                    archive(mesh.name(s));
                    transfer_data(s);
                }
            }
        });
    }
};

void require_in_project(bool holds, const char* otherwise) {
    if (!holds) throw InputError(otherwise);
}

void check_vertices(const AnyMesh auto& mesh, const std::vector<Field>& fields) {
    for (const Vertex v : mesh.template all<1>()) {
        require_in_project(is_finite(mesh.position(v)), "a coordinate is not finite");
    }
    for (const Field& field : fields) {
        require_in_project(field.values.size() == mesh.template size<1>(),
                           "a field does not fit its mesh");
    }
}

}  // namespace

std::string encode_project_body(const Scene& scene, const ProjectHistory& history,
                                std::string header) {
    put<ProjectLayout>(header, scene, history, scene.length_powers(), scene.voxel);
    return header;
}

ProjectBody decode_project_body(std::string_view bytes) {
    ProjectBody body;
    Scene& scene = body.scene;
    try {
        take<ProjectLayout>(bytes, scene, body.history);
        body.has_length_powers = !bytes.empty();
        std::map<std::string, int> powers;
        if (body.has_length_powers) take<ProjectLayout>(bytes, powers);
        scene.set_length_powers(powers);
        if (!bytes.empty()) take<ProjectLayout>(bytes, scene.voxel);
    } catch (const std::logic_error& refusal) {  // by the archive or the complex
        throw InputError(refusal.what());
    }
    check_vertices(scene.surface, scene.surface_fields);
    check_vertices(*scene.volume, scene.volume_fields);
    require_in_project(
        !scene.voxel ||
            std::isnormal(dot(cross((*scene.voxel)[0], (*scene.voxel)[1]), (*scene.voxel)[2])),
        "its voxels have no volume");
    const std::size_t nodes = scene.volume->edge_nodes.size();
    require_in_project(nodes == 0 || nodes == scene.volume->size<2>(),
                       "the edge nodes do not fit the mesh");
    return body;
}

}  // namespace tomomesh::io
