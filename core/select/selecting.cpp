#include "tomomesh/select/selecting.hpp"

#include <algorithm>
#include <charconv>

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/complex/topology.hpp"
#include "tomomesh/geometry/search/point_index.hpp"

namespace tomomesh::select {
namespace {

/// Makes a selector that calls `fill(mesh, selected, result)` with the surface or the volume mesh,
/// and with the parts of the old and new selections that belong to that mesh.
template <class Fill>
Selector make_selector(Fill fill) {
    return [fill](const Scene& scene, Part part, const Selection& selection) {
        Selection result;
        with_mesh(scene, part, [&](const auto& mesh) {
            fill(mesh, set_in(selection, mesh), set_in(result, mesh));
        });
        return result;
    };
}

/// Calls `visit(member, neighbour)` for all pairs, some more than once.
template <class Mesh, class Visit>
void for_each_neighbour(const Mesh& mesh, const SetOf<Mesh>& set, const Visit& visit) {
    for (const Vertex v : set.template level<1>()) {
        for (const Vertex other : mesh.cover_vertices(v)) visit(v, other);
    }
    for_each_level<2, Mesh::top_level>([&](auto level) {
        for (const auto s : set.template level<level>()) {
            for (const Vertex v : mesh.vertices(s)) {
                mesh.template for_each_coface<level>(v, [&](auto other) { visit(s, other); });
            }
        }
    });
}

template <class Mesh, class Test>
void insert_where(const Mesh& mesh, std::size_t level, SetOf<Mesh>& set, const Test& test) {
    with_level(mesh, level, [&](auto k) {
        for (const auto s : mesh.template all<k>()) {
            if (test(s)) set.insert(s);
        }
    });
}

/// Parses whole numbers separated by spaces, commas or braces. Returns an empty list if the text
/// holds anything else.
std::vector<std::uint32_t> parse_keys(const std::string& text) {
    std::vector<std::uint32_t> keys;
    constexpr const char* separators = " ,{}";
    for (std::size_t at = text.find_first_not_of(separators); at != std::string::npos;
         at = text.find_first_not_of(separators, at)) {
        const auto [stop, error] =
            std::from_chars(text.data() + at, text.data() + text.size(), keys.emplace_back());
        if (error != std::errc()) return {};
        at = static_cast<std::size_t>(stop - text.data());
    }
    return keys;
}

Selector select_keys(const std::vector<std::uint32_t>& keys) {
    return make_selector([keys](const auto& mesh, const auto&, auto& result) {
        with_level(mesh, keys.size(), [&](auto level) {
            std::array<std::uint32_t, level> name{};
            std::ranges::copy(keys, name.begin());
            if (const auto s = mesh.find(name)) result.insert(s);
        });
    });
}

template <class From, class To>
void insert_by_name(const From& from, const SetOf<From>& set, const To& to, SetOf<To>& result) {
    for_each_level<1, To::top_level>([&](auto level) {
        for (const auto s : set.template level<level>()) {
            if (const auto same = to.find(from.name(s))) result.insert(same);
        }
    });
}

}  // namespace

const char* name_of(Neighbourhood neighbourhood) {
    return std::array{"Star", "Closure", "Link"}.at(static_cast<std::size_t>(neighbourhood));
}

Selector combined(Selector selector, Combine how) {
    return [selector = std::move(selector), how](const Scene& scene, Part part,
                                                 const Selection& old) -> Selection {
        Selection made = selector(scene, part, old);
        if (how == Combine::replace) return made;
        if (how == Combine::add) return {old.surface | made.surface, old.volume | made.volume};
        return {old.surface - made.surface, old.volume - made.volume};
    };
}

Selector select_nothing() {
    return [](const Scene&, Part, const Selection&) { return Selection{}; };
}

Selector select_element(Element element) {
    return make_selector([element](const auto& mesh, const auto&, auto& result) {
        with_level(mesh, element.level, [&](auto level) {
            if (const auto s = mesh.template at_index<level>(element.index)) result.insert(s);
        });
    });
}

Selector select_neighbourhood(Neighbourhood neighbourhood) {
    return make_selector([neighbourhood](const auto& mesh, const auto& selected, auto& result) {
        if (neighbourhood == Neighbourhood::star) result = star(mesh, selected);
        if (neighbourhood == Neighbourhood::closure) result = closure(mesh, selected);
        if (neighbourhood == Neighbourhood::link) result = link(mesh, selected);
        result.erase(mesh.root());
    });
}

Selector select_more() {
    return make_selector([](const auto& mesh, const auto& selected, auto& result) {
        result = selected;
        for_each_neighbour(mesh, selected, [&](auto, auto other) { result.insert(other); });
    });
}

Selector select_less() {
    return make_selector([](const auto& mesh, const auto& selected, auto& result) {
        result = selected;
        for_each_neighbour(mesh, selected, [&](auto member, auto other) {
            if (!selected.contains(other)) result.erase(member);
        });
    });
}

Selector select_inverse(std::size_t level) {
    return make_selector([level](const auto& mesh, const auto& selected, auto& result) {
        insert_where(mesh, level, result, [&](auto s) { return !selected.contains(s); });
    });
}

Selector select_connected(std::size_t level) {
    return make_selector([level](const auto& mesh, const auto& selected, auto& result) {
        DisjointSets pieces(mesh.template size<1>());
        for (const Edge e : mesh.template all<2>()) {
            pieces.join(mesh.vertices(e)[0].index(), mesh.vertices(e)[1].index());
        }
        const auto piece_of = [&](auto s) { return pieces.find(mesh.vertices(s)[0].index()); };
        std::vector<char> touched(mesh.template size<1>());
        selected.for_each(ByLevel{[](Simplex<0>) {}, [&](auto s) { touched[piece_of(s)] = 1; }});
        insert_where(mesh, level, result, [&](auto s) { return touched[piece_of(s)] != 0; });
    });
}

Selector select_region(RegionId region) {
    return make_selector(
        ByLevel{[region](const Surface& surface, const SimplexSet<3>&, SimplexSet<3>& result) {
                    for (const Triangle t : surface.all<3>()) {
                        const Wall& wall = surface.wall(t);
                        if (wall.front == region || wall.back == region) result.insert(t);
                    }
                },
                [region](const VolumeMesh& volume, const SimplexSet<4>&, SimplexSet<4>& result) {
                    for (const Tet t : volume.all<4>()) {
                        if (volume[t].region == region) result.insert(t);
                    }
                }});
}

Selector select_marker(MarkerId marker) {
    const ByLevel marker_of{[](const TriangleData& data) { return data.wall.marker; },
                            [](const FaceData& data) { return data.marker; }};
    return make_selector([=](const auto& mesh, const auto&, auto& result) {
        for (const Triangle t : mesh.template all<3>()) {
            if (marker_of(mesh[t]) == marker) result.insert(t);
        }
    });
}

Selector select_named(const std::string& name) {
    return [name](const Scene& scene, Part part, const Selection& old) {
        Selection by_keys = select_keys(parse_keys(name))(scene, part, old);
        if (!by_keys.empty()) return by_keys;
        for (const auto& [id, region] : scene.legend.regions) {
            if (scene.legend.region_name(id) == name) return select_region(id)(scene, part, old);
        }
        for (const auto& [id, marker] : scene.legend.markers) {
            if (scene.legend.marker_name(id) == name) return select_marker(id)(scene, part, old);
        }
        throw InputError("nothing is named \"" + name +
                         "\". Give the name of a region or marker, or the vertex keys of an "
                         "element, such as 3 8 12.");
    };
}

Selection with_walls(const Scene& scene, Selection selection) {
    SimplexSet<4> faces = selection.volume;
    for (const Tet t : selection.volume.level<4>()) {
        for (const Triangle face : scene.volume->faces(t)) faces.insert(face);
    }
    insert_by_name(*scene.volume, faces, scene.surface, selection.surface);
    return selection;
}

Selection carried_over(const Selection& selection, const Scene& from, const Scene& to) {
    Selection kept;
    if (from.surface.size<1>() == to.surface.size<1>()) {
        insert_by_name(from.surface, selection.surface, to.surface, kept.surface);
    }
    if (!selection.volume.empty() && from.volume.vertex_count() == to.volume.vertex_count()) {
        insert_by_name(*from.volume, selection.volume, *to.volume, kept.volume);
    }
    return kept;
}

Selection carried_by_place(const Selection& selection, const Scene& from, const Scene& to) {
    const auto twin_in = [](const Surface& other, const Surface& own, Vertex v) {
        const Vertex twin = other.find(std::array{own.key(v)});
        return twin && other.position(twin) == own.position(v) ? twin : Vertex{};
    };
    std::vector<char> was_chosen(from.surface.index_bound<1>());
    selection.surface.for_each([&](auto s) {
        for (const Vertex v : from.surface.vertices(s)) was_chosen[v.index()] = 1;
    });
    std::vector<Vertex> gone;
    std::vector<Vec3> places;
    for (const Vertex v : from.surface.all<1>()) {
        if (twin_in(to.surface, from.surface, v)) continue;
        gone.push_back(v);
        places.push_back(from.surface.position(v));
    }
    const PointIndex index(std::move(places));
    std::vector<char> is_chosen(to.surface.index_bound<1>());
    std::vector<Vertex> fresh;
    for (const Vertex v : to.surface.all<1>()) {
        Vertex source = twin_in(from.surface, to.surface, v);
        if (!source) {
            fresh.push_back(v);
            const auto nearest = index.nearest(to.surface.position(v), Box::infinity);
            if (nearest) source = gone[*nearest];
        }
        // If no old vertex was moved or removed, a new vertex can only come from splitting the
        // selected part, so it is selected.
        is_chosen[v.index()] = source ? was_chosen[source.index()] : char{1};
    }
    const auto members = [&] {
        Selection kept;
        for_each_level<1, 3>([&](auto level) {
            if (selection.surface.level<level>().empty()) return;
            insert_where(to.surface, level, kept.surface, [&](auto s) {
                return std::ranges::all_of(to.surface.vertices(s),
                                           [&](Vertex v) { return is_chosen[v.index()] != 0; });
            });
        });
        return kept;
    };
    if (Selection kept = members(); !kept.empty()) return kept;
    // Nothing matched, as when a body was moved far away. All new and moved vertices are selected
    // instead.
    for (const Vertex v : fresh) is_chosen[v.index()] = 1;
    return members();
}

Box bounds_of(const Selection& selection, const Scene& scene) {
    Box box;
    const auto add = [&](const auto& mesh) {
        set_in(selection, mesh).for_each([&](auto s) {
            for (const Vertex v : mesh.vertices(s)) box.add(mesh.position(v));
        });
    };
    add(scene.surface);
    add(*scene.volume);
    return box;
}

}  // namespace tomomesh::select
