#include "tomomesh/gui/document/inspection.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tomomesh/complex/topology.hpp"
#include "tomomesh/gui/document/wording.hpp"

namespace tomomesh::gui {
namespace {

using SimplexFacts = std::vector<std::pair<std::string, std::string>>;

constexpr std::size_t widest_level = 60;  // nodes; more would overlap even when drawn as dots

template <class Mesh, std::size_t K>
std::string keys_text(const Mesh& mesh, const std::array<Vertex, K>& vertices) {
    std::string text;
    for (const Vertex v : vertices) text += (text.empty() ? "" : " ") + std::to_string(mesh.key(v));
    return text;
}

std::string amount_text(double value, const Scene& scene, const char* power) {
    const std::string unit = unit_text(scene.unit).toStdString();
    return fmt::format("{:.5g}{}", value, unit.empty() ? "" : " " + unit + power);
}

std::string marker_text(const Scene& scene, MarkerId id) {
    return id == unmarked ? "none" : fmt::format("{} ({})", scene.legend.marker_name(id), id);
}

template <class Mesh, std::size_t K>
std::string orientation_text(const Mesh& mesh, Simplex<K> s) {
    return fmt::format("{} as {}", mesh[s].reversed ? "−1, runs" : "+1, runs",
                       keys_text(mesh, mesh.corners(s)));
}

template <class Mesh>
SimplexFacts facts_about(const Scene& scene, const Mesh& mesh, Vertex v) {
    SimplexFacts facts{{"Position", to_string(mesh.position(v))}};
    for (const Field& field : Mesh::top_level == 3 ? scene.surface_fields : scene.volume_fields) {
        facts.emplace_back(field.name, fmt::format("{:.5g}", field.values[v.index()]));
    }
    return facts;
}

template <class Mesh>
SimplexFacts facts_about(const Scene& scene, const Mesh& mesh, Edge e) {
    const auto ends = mesh.vertices(e);
    SimplexFacts facts{
        {"Length",
         amount_text(distance(mesh.position(ends[0]), mesh.position(ends[1])), scene, "")}};
    if constexpr (Mesh::top_level == 3) facts.emplace_back("Crease", mesh[e].crease ? "yes" : "no");
    return facts;
}

template <class Mesh>
SimplexFacts facts_about(const Scene& scene, const Mesh& mesh, Triangle t) {
    SimplexFacts facts{{"Orientation", orientation_text(mesh, t)},
                       {"Area", amount_text(area(mesh.points(t)), scene, "²")},
                       {"Smallest angle", fmt::format("{:.1f}°", min_angle(mesh.points(t)))}};
    if constexpr (Mesh::top_level == 3) {
        facts.emplace_back("In front", scene.legend.region_name(mesh.wall(t).front));
        facts.emplace_back("Behind", scene.legend.region_name(mesh.wall(t).back));
        facts.emplace_back("Marker", marker_text(scene, mesh.wall(t).marker));
    } else {
        facts.emplace_back("Marker", marker_text(scene, mesh[t].marker));
    }
    return facts;
}

SimplexFacts facts_about(const Scene& scene, const VolumeMesh& volume, Tet t) {
    SimplexFacts facts{
        {"Orientation", orientation_text(volume, t)},
        {"Volume", amount_text(signed_volume(volume.points(t)), scene, "³")},
        {"Smallest dihedral", fmt::format("{:.1f}°", min_dihedral(volume.points(t)))},
        {"Region", scene.legend.region_name(volume[t].region)}};
    for (const Field& field : scene.volume_fields) {
        double sum = 0;
        for (const Vertex v : volume.vertices(t)) sum += field.values[v.index()];
        facts.emplace_back(field.name + ", at its centre", fmt::format("{:.5g}", sum / 4));
    }
    return facts;
}

template <class Mesh, std::size_t K, std::size_t L>
int sign_between(const Mesh& mesh, Simplex<K> a, Simplex<L> b) {
    if constexpr (K == L + 1) {
        const auto faces = mesh.faces(a);
        return (std::ranges::find(faces, b) - faces.begin()) % 2 == 0 ? 1 : -1;
    } else if constexpr (L == K + 1) {
        return sign_between(mesh, b, a);
    } else {
        return 0;
    }
}

template <class Mesh, std::size_t K>
Inspection inspect_one(const Scene& scene, const Mesh& mesh, Simplex<K> subject) {
    Inspection result;
    result.subject = {{K, subject.index()}, keys_text(mesh, mesh.vertices(subject))};
    result.facts = facts_about(scene, mesh, subject);
    const select::SetOf<Mesh> alone(subject);
    const select::SetOf<Mesh> around = star(mesh, alone) | closure(mesh, alone);
    for_each_level<1, Mesh::top_level>([&](auto level) {
        const auto members = around.template level<level>();
        const std::size_t shown = std::min(members.size(), widest_level);
        result.left_out += members.size() - shown;
        auto& nodes = result.levels.emplace_back();
        for (const auto s : members.first(shown)) {
            const select::Element element{level, s.index()};
            nodes.push_back(
                {element, keys_text(mesh, mesh.vertices(s)), sign_between(mesh, subject, s)});
            for (const auto face : mesh.faces(s)) {
                result.relations.push_back({element, {level - 1, face.index()}});
            }
        }
    });
    std::erase_if(result.relations, [&](const auto& relation) {
        const select::Element& face = relation.second;
        return face.level == 0 || std::ranges::count(result.levels[face.level - 1], face,
                                                     &Inspection::Node::element) == 0;
    });
    return result;
}

}  // namespace

std::optional<Inspection> inspect(const Scene& scene, select::Part part,
                                  const Selection& selection) {
    std::optional<Inspection> result;
    select::with_mesh(scene, part, [&]<class Mesh>(const Mesh& mesh) {
        for (std::size_t level = Mesh::top_level; level > 0 && !result; --level) {
            select::with_level(mesh, level, [&](auto k) {
                const auto members = select::set_in(selection, mesh).template level<k>();
                if (!members.empty()) result = inspect_one(scene, mesh, members.back());
            });
        }
    });
    return result;
}

}  // namespace tomomesh::gui
