#include "tomomesh/io/project_body.hpp"

#include <bit>
#include <tuple>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/source.hpp"

namespace tomomesh {
namespace {

static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8);

template <class T, class Plain>
concept Is = std::same_as<std::remove_const_t<T>, Plain>;

// The members of each record, in their order in the file. Those that are likely to grow are
// unpacked, so that a new member does not compile until it is stored.
auto members(Is<Vec3> auto& p) {
    return std::tie(p.x, p.y, p.z);
}
auto members(Is<VertexData> auto& d) {
    return std::tie(d.position);
}
auto members(Is<EdgeData> auto& d) {
    return std::tie(d.crease);
}
auto members(Is<TriangleData> auto& d) {
    // `flat` is found anew before each edit.
    return std::tie(d.wall.front, d.wall.back, d.wall.marker, d.reversed);
}
auto members(Is<FaceData> auto& d) {
    return std::tie(d.marker, d.reversed);
}
auto members(Is<TetData> auto& d) {
    return std::tie(d.region, d.reversed);
}
auto members(Is<Region> auto& r) {
    auto& [name, object, colour, keeps_number, hole, max_volume, edge_length] = r;
    return std::tie(name, object, colour, keeps_number, hole, max_volume, edge_length);
}
auto members(Is<Marker> auto& m) {
    auto& [name, kind, groups, colour, edge_length] = m;
    return std::tie(name, kind, groups, colour, edge_length);
}
auto members(Is<Field> auto& f) {
    return std::tie(f.name, f.values);
}
auto members(Is<Finding> auto& f) {
    return std::tie(f.kind, f.message, f.count, f.position, f.distance);
}
auto members(Is<Figure> auto& f) {
    return std::tie(f.key, f.value);
}
auto members(Is<VolumeChange> auto& v) {
    return std::tie(v.region, v.before, v.after);
}
auto members(Is<StepOutcome> auto& e) {
    return std::tie(e.report.findings, e.report.figures, e.report.volumes, e.seconds);
}
auto members(Is<ProjectHistory> auto& h) {
    return std::tie(h.inputs, h.outcomes, h.recipe);
}
auto members(Is<Scene> auto& s) {
    auto& [surface, volume, legend, sources, extracted, repaired, surface_fields, volume_fields,
           unit, notes] = s;
    auto& [regions, markers] = legend;
    return std::tie(surface, volume, volume.edge_nodes, regions, markers, sources, extracted,
                    repaired, surface_fields, volume_fields, unit, notes);
}

template <class T>
concept Number = std::is_arithmetic_v<T> || std::is_enum_v<T>;
template <class T>
concept Record = requires(T& record) { members(record); };
template <class T>
concept AnyMesh = requires { T::top_level; };
template <class Mesh, std::size_t K>
constexpr bool has_data = !std::is_void_v<typename Mesh::template Data<K>>;

struct Writer {
    std::string bytes;

    void put(Number auto value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    void put(const Record auto& record) {
        std::apply([this](const auto&... member) { (this->put(member), ...); }, members(record));
    }
    void put(const std::string& text) {
        put(text.size());
        bytes += text;
    }
    void put(const std::shared_ptr<const Source>& source) { put(serialise(*source)); }
    template <class T>
    void put(const std::optional<T>& value) {
        put(value.has_value());
        if (value) put(*value);
    }
    template <class T, std::size_t N>
    void put(const std::array<T, N>& items) {
        for (const T& item : items) put(item);
    }
    template <class T>
    void put(const std::vector<T>& items) {
        put(items.size());
        for (const T& item : items) put(item);
    }
    template <class T>
    void put(const std::map<std::int32_t, T>& table) {
        put(table.size());
        for (const auto& [id, entry] : table) {
            put(id);
            put(entry);
        }
    }
    template <AnyMesh Mesh>
    void put(const Mesh& mesh) {
        for_each_level<1, Mesh::top_level>([&](auto level) {
            put(mesh.template size<level>());
            for (const auto s : mesh.template all<level>()) {
                put(mesh.name(s));
                if constexpr (has_data<Mesh, level>) put(mesh[s]);
            }
        });
    }
};

void require(bool holds, const char* otherwise) {
    if (!holds) throw InputError(otherwise);
}

struct Reader {
    std::string_view rest;

    std::string_view take(std::size_t count) {
        require(count <= rest.size(), "it ends too early");
        return std::exchange(rest, rest.substr(count)).substr(0, count);
    }

    template <class T>
    T next() {
        T value{};
        get(value);
        return value;
    }

    void get(bool& flag) { flag = take(1)[0] != 0; }
    void get(Number auto& value) {
        take(sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
    }
    void get(Record auto& record) {
        std::apply([this](auto&... member) { (this->get(member), ...); }, members(record));
    }
    void get(std::string& text) { text = take(next<std::size_t>()); }
    void get(std::shared_ptr<const Source>& source) {
        source = std::make_shared<Source>(deserialise_source(take(next<std::size_t>())));
    }
    template <class T>
    void get(std::optional<T>& value) {
        if (next<bool>()) value = next<T>();
    }
    template <class T, std::size_t N>
    void get(std::array<T, N>& items) {
        for (T& item : items) get(item);
    }
    template <class T>
    void get(std::vector<T>& items) {
        for (auto left = next<std::size_t>(); left > 0; --left) items.push_back(next<T>());
    }
    template <class T>
    void get(std::map<std::int32_t, T>& table) {
        for (auto left = next<std::size_t>(); left > 0; --left) get(table[next<std::int32_t>()]);
    }
    template <AnyMesh Mesh>
    void get(Mesh& mesh) {
        for_each_level<1, Mesh::top_level>([&](auto level) {
            for (auto left = next<std::size_t>(); left > 0; --left) {
                [[maybe_unused]] const auto s =
                    mesh.insert(next<std::array<std::uint32_t, level>>());
                if constexpr (has_data<Mesh, level>) get(mesh[s]);
            }
        });
    }
};

void check_vertices(const AnyMesh auto& mesh, const std::vector<Field>& fields) {
    for (const Vertex v : mesh.template all<1>()) {
        require(is_finite(mesh.position(v)), "a coordinate is not finite");
    }
    for (const Field& field : fields) {
        require(field.values.size() == mesh.template size<1>(), "a field does not fit its mesh");
    }
}

}  // namespace

std::string encode_project_body(const Scene& scene, const ProjectHistory& history,
                                std::string header) {
    Writer writer{std::move(header)};
    writer.put(scene);
    writer.put(history);
    return std::move(writer.bytes);
}

ProjectBody decode_project_body(std::string_view bytes) {
    ProjectBody body;
    Scene& scene = body.scene;
    Reader reader{bytes};
    try {
        reader.get(scene);
    } catch (const std::logic_error& refusal) {  // by the complex
        throw InputError(refusal.what());
    }
    check_vertices(scene.surface, scene.surface_fields);
    check_vertices(scene.volume, scene.volume_fields);
    const std::size_t nodes = scene.volume.edge_nodes.size();
    require(nodes == 0 || nodes == scene.volume.size<2>(), "the edge nodes do not fit the mesh");
    reader.get(body.history);
    return body;
}

}  // namespace tomomesh
