// The colored abstract simplicial complex (Lee, Moody, Amaro, McCammon and Holst 2019).
#pragma once

#include <span>

#include "detail/build.hpp"
#include "detail/edit.hpp"
#include "detail/range.hpp"
#include "simplex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

/// Traits for a complex with no data.
template <std::size_t TopLevel, class KeyType = std::uint32_t>
struct Uncolored {
    using Key = KeyType;
    using NodeData = typename detail::VoidLevels<TopLevel + 1>::Type;
};

/// A family of simplices that holds every face of each member, with the user's data on each.
///
/// Traits has:
///  - `Key`, an integer type;
///  - `NodeData`, a Levels<...> from the root up, whose length fixes the top level;
///  - optionally `RelationData`, a Levels<...> that starts with the relations from root to vertex;
///  - optionally `max_size`, a constant that lowers the limit on the simplices of one level.
/// Data is value-initialized until it is set. Making and moving it should not throw.
///
/// An edit that throws leaves the complex unchanged. Edits keep the handles of the simplices that
/// they do not remove, but may invalidate references to data and ranges of cofaces. Any number of
/// threads may call const members at once. A copy has the same handles as its original.
template <class Traits>
class Complex {
    using Diagram = detail::Diagram<Traits>;
    using Index = detail::Index;

public:
    using Key = typename Traits::Key;
    static constexpr std::size_t top_level = Diagram::top;
    template <std::size_t K>
    using Data = detail::NodeDataOf<Traits, K>;
    template <std::size_t K>
    using RelationData = detail::RelationDataOf<Traits, K>;
    /// For each level, maps each old index to its new index. A free slot maps to the index of a
    /// null handle.
    using Renumbering = std::array<std::vector<std::uint32_t>, top_level + 1>;

    static_assert(std::is_integral_v<Key> && !std::is_same_v<Key, bool> && sizeof(Key) <= 8,
                  "Key must be an integer type of at most 64 bits");
    static_assert(top_level >= 1, "NodeData needs a type for the root and one for vertices");
    static_assert(detail::length(detail::relation_levels<Traits>()) <= top_level,
                  "RelationData has more levels than the complex");

    Complex() = default;
    Complex(const Complex&) = default;
    /// Leaves `other` empty.
    Complex(Complex&& other) noexcept : diagram_(std::exchange(other.diagram_, {})) {}
    Complex& operator=(Complex other) noexcept {
        diagram_ = std::move(other.diagram_);
        return *this;
    }

    /// Builds a complex whose vertices have the keys, and the indices, 0 to `vertex_count` - 1.
    /// A simplex that is listed twice is stored once; if none is, simplex i has index i.
    /// @throws std::invalid_argument if a key is out of range, or repeated in a name.
    /// @throws std::length_error if keys or handles cannot count so many.
    template <std::size_t K>
    static Complex from_simplices(std::size_t vertex_count,
                                  std::span<const std::array<Key, K>> simplices) {
        Complex complex;
        detail::list_simplices(complex.diagram_, vertex_count, simplices);
        detail::connect_simplices<K>(complex.diagram_);
        return complex;
    }
    template <std::size_t K>
    static Complex from_simplices(std::size_t vertex_count,
                                  const std::vector<std::array<Key, K>>& simplices) {
        return from_simplices<K>(vertex_count, std::span(simplices));
    }
    /// As above, but frees the list before allocating the faces, which lowers the peak memory.
    template <std::size_t K>
    static Complex from_simplices(std::size_t vertex_count,
                                  std::vector<std::array<Key, K>>&& simplices) {
        Complex complex;
        detail::list_simplices<Diagram, K>(complex.diagram_, vertex_count,
                                           std::exchange(simplices, {}));
        detail::connect_simplices<K>(complex.diagram_);
        return complex;
    }

    // Editing

    /// Adds a simplex, given by its keys or its vertices in any order, and any missing faces.
    /// Simplices that exist keep their data.
    /// @throws std::invalid_argument if a key is repeated.
    /// @throws std::length_error if a level is full.
    template <std::size_t K>
    Simplex<K> insert(const std::array<Key, K>& keys) {
        const auto name = detail::sorted(keys);
        return insert_sorted(name, indices(name));
    }
    template <std::size_t K>
    Simplex<K> insert(const std::array<Simplex<1>, K>& vertices) {
        const auto in_order =
            detail::sorted_by(indices(vertices), [this](Index v) { return diagram_.key(v); });
        return insert_sorted(keys_of(in_order), in_order);
    }
    template <std::size_t K>
    Simplex<K> insert(const Key (&keys)[K]) {
        return insert(std::to_array(keys));
    }

    /// As above, and sets the simplex's data, whether or not it was there before.
    template <class KeyOrVertex, std::size_t K>
    Simplex<K> insert(const std::array<KeyOrVertex, K>& name, Data<K> data) {
        return with_data(insert(name), data);
    }
    template <std::size_t K>
    Simplex<K> insert(const Key (&keys)[K], Data<K> data) {
        return with_data(insert(keys), data);
    }

    /// As above, for a name whose length is known only at run time.
    /// @throws std::invalid_argument also if the name is longer than the top level.
    template <class = void>  // so that a braced list prefers the overloads above
    void insert(std::span<const Key> keys) {
        if (keys.size() > top_level) {
            throw std::invalid_argument("a name of " + std::to_string(keys.size()) +
                                        " keys is too long for a complex of top level " +
                                        std::to_string(top_level));
        }
        for_each_level<1, top_level>([&](auto level) {
            if (keys.size() != level) return;
            std::array<Key, level> name;
            for (std::size_t i = 0; i < level; ++i) name[i] = keys[i];
            this->insert(name);
        });
    }

    /// Adds a vertex with a key that is not in use. Freed keys are used again.
    /// @throws std::length_error if there is none.
    Simplex<1> add_vertex() { return handle<1>(diagram_.add_vertex(diagram_.unused_key())); }
    template <std::size_t K = 1>
    Simplex<1> add_vertex(Data<K> data) {
        return with_data(add_vertex(), data);
    }

    /// Removes s and all simplices that contain it. The faces of s stay.
    template <std::size_t K>
        requires(K >= 1)
    void remove(Simplex<K> s) {
        diagram_.template remove<K>(index(s));
    }

    /// Does what `remove` does, and then removes each face of the removed simplices that is left
    /// with no coface. Only faces of level `Lowest` and up are removed, so by default vertices
    /// stay.
    template <std::size_t Lowest = 2, std::size_t K>
        requires(K >= 1 && Lowest >= 1)
    void prune(Simplex<K> s) {
        detail::prune<K, Lowest>(diagram_, index(s));
    }

    /// Closes the gaps that removals left, and frees their memory. Keys, data and the order of
    /// `all` stay the same. All handles become invalid.
    Renumbering compact() { return detail::compact(diagram_); }

    // Looking up. Each gives a null handle if there is no such simplex.

    Simplex<0> root() const { return handle<0>(0); }

    /// The simplex with these keys or vertices, in any order.
    template <class KeyOrVertex, std::size_t K>
    Simplex<K> find(const std::array<KeyOrVertex, K>& name) const {
        return up(root(), name);
    }
    template <std::size_t K>
    Simplex<K> find(const Key (&keys)[K]) const {
        return up(root(), keys);
    }

    /// The simplex that has the keys of s, and these keys or vertices too.
    template <std::size_t K, class KeyOrVertex, std::size_t N>
    Simplex<K + N> up(Simplex<K> s, const std::array<KeyOrVertex, N>& added) const {
        static_assert(K + N <= top_level, "this name is too long for the complex");
        return handle<K + N>(detail::walk_up<K>(diagram_, index(s), indices(added)));
    }
    template <std::size_t K, std::size_t N>
    Simplex<K + N> up(Simplex<K> s, const Key (&added)[N]) const {
        return up(s, std::to_array(added));
    }

    /// The face of s that lacks these keys or vertices.
    template <std::size_t K, class KeyOrVertex, std::size_t N>
        requires(N <= K)
    Simplex<K - N> down(Simplex<K> s, const std::array<KeyOrVertex, N>& dropped) const {
        return handle<K - N>(detail::walk_down<K>(diagram_, index(s), indices(dropped)));
    }
    template <std::size_t K, std::size_t N>
        requires(N <= K)
    Simplex<K - N> down(Simplex<K> s, const Key (&dropped)[N]) const {
        return down(s, std::to_array(dropped));
    }

    /// The relation from s to the coface that adds `key`.
    template <std::size_t K>
    Relation<K + 1> relation_up(Simplex<K> s, Key key) const {
        const Simplex<K + 1> coface = up(s, {key});
        return coface ? relation_down(coface, key) : Relation<K + 1>{};
    }

    /// The relation from s to the face that lacks `key`.
    template <std::size_t K>
    Relation<K> relation_down(Simplex<K> s, Key key) const {
        const std::size_t position = detail::position_of(name(s), key);
        return position < K ? Relation<K>{s, static_cast<std::uint32_t>(position)} : Relation<K>{};
    }

    // Data

    template <std::size_t K>
    std::add_lvalue_reference_t<Data<K>> operator[](Simplex<K> s) {
        return table<K>().data[index(s)];
    }
    template <std::size_t K>
    std::add_lvalue_reference_t<const Data<K>> operator[](Simplex<K> s) const {
        return table<K>().data[index(s)];
    }
    template <std::size_t K>
    auto& operator[](Relation<K> r) {
        return table<K>().relation_data[index(r.coface)][r.position];
    }
    template <std::size_t K>
    const auto& operator[](Relation<K> r) const {
        return table<K>().relation_data[index(r.coface)][r.position];
    }

    // One simplex. None of these allocates.

    Key key(Simplex<1> vertex) const { return diagram_.key(index(vertex)); }

    /// The keys of s, rising.
    template <std::size_t K>
    std::array<Key, K> name([[maybe_unused]] Simplex<K> s) const {
        if constexpr (K == 0) {
            return {};
        } else {
            return keys_of(node(s).vertices);
        }
    }

    /// The vertices of s, in the order of its name.
    template <std::size_t K>
    std::array<Simplex<1>, K> vertices([[maybe_unused]] Simplex<K> s) const {
        std::array<Simplex<1>, K> result;
        if constexpr (K > 0) {
            for (std::size_t i = 0; i < K; ++i) result[i] = handle<1>(node(s).vertices[i]);
        }
        return result;
    }

    /// Face i lacks key i of the name.
    template <std::size_t K>
        requires(K >= 1)
    std::array<Simplex<K - 1>, K> faces(Simplex<K> s) const {
        std::array<Simplex<K - 1>, K> result;
        for (std::size_t i = 0; i < K; ++i) result[i] = handle<K - 1>(node(s).face(i));
        return result;
    }

    /// The lower end of a relation.
    template <std::size_t K>
    Simplex<K - 1> face(Relation<K> r) const {
        return handle<K - 1>(node(r.coface).face(r.position));
    }

    /// The simplices with one key more than s, as a forward view that also has `empty()`,
    /// `front()` and `count()`. Their order depends only on the edits that were made.
    template <std::size_t K>
    auto cofaces(Simplex<K> s) const {
        return above<detail::ShowHandle<K + 1>>(s);
    }
    /// The key that each coface adds, in the same order.
    template <std::size_t K>
    auto cover(Simplex<K> s) const {
        return above<detail::ShowAddedKey<K + 1>>(s);
    }
    /// The vertex that each coface adds, in the same order. For a vertex, its neighbours.
    template <std::size_t K>
    auto cover_vertices(Simplex<K> s) const {
        return above<detail::ShowAddedVertex<K + 1>>(s);
    }
    /// The relation to each coface, in the same order.
    template <std::size_t K>
    auto relations_up(Simplex<K> s) const {
        return above<detail::ShowRelation<K + 1>>(s);
    }

    /// Calls `visit` once with each simplex of level L that contains s. The visitor may change
    /// data, but must not edit the complex otherwise.
    template <std::size_t L, std::size_t K, class Visit>
        requires(K <= L && L <= top_level)
    void for_each_coface(Simplex<K> s, Visit&& visit) const {
        if constexpr (K == 0) {
            for (const Simplex<L> t : all<L>()) visit(t);
        } else {
            diagram_.template for_each_above<K, L>(index(s), [&](Index t) { visit(handle<L>(t)); });
        }
    }

    /// Whether s is live. Unless handles are checked, a removed simplex whose index has been
    /// reused cannot be told from its successor.
    template <std::size_t K>
    bool contains(Simplex<K> s) const {
        return diagram_.contains(s);
    }

    // One level

    /// The simplices of level K, by rising index. The complex may be edited during the loop;
    /// simplices added meanwhile may or may not be visited.
    template <std::size_t K>
    auto all() const {
        return whole_level<K, detail::ShowHandle<K>>(diagram_);
    }
    /// The data of the simplices of level K, in the order of `all`.
    template <std::size_t K>
    auto all_data() {
        return whole_level<K, detail::ShowData<K>>(diagram_);
    }
    template <std::size_t K>
    auto all_data() const {
        return whole_level<K, detail::ShowData<K>>(diagram_);
    }

    template <std::size_t K>
    std::size_t size() const {
        return table<K>().size();
    }

    /// The most simplices that level K can hold.
    template <std::size_t K>
    static constexpr std::size_t max_size() {
        return detail::Table<Traits, K>::max_size;
    }

    /// The length of an array that has a place for the index of each simplex of level K.
    template <std::size_t K>
    std::size_t index_bound() const {
        if constexpr (K == 0) {
            return 1;
        } else {
            return table<K>().nodes.size();
        }
    }

    /// The simplex with this index, or null.
    template <std::size_t K>
    Simplex<K> at_index(std::size_t i) const {
        return table<K>().is_live(i) ? handle<K>(static_cast<Index>(i)) : Simplex<K>{};
    }

private:
    friend detail::Access;

    template <std::size_t K>
    auto& table() {
        return diagram_.template table<K>();
    }
    template <std::size_t K>
    const auto& table() const {
        return diagram_.template table<K>();
    }
    template <std::size_t K>
    const auto& node(Simplex<K> s) const {
        return diagram_.template node<K>(index(s));
    }
    template <std::size_t K>
    Simplex<K> handle(Index s) const {
        return diagram_.template handle<K>(s);
    }
    template <std::size_t K>
    Index index(Simplex<K> s) const {
        return diagram_.index(s);
    }
    Index index(Key key) const { return diagram_.vertex(key); }

    template <class KeyOrVertex, std::size_t K>
    std::array<Index, K> indices(const std::array<KeyOrVertex, K>& name) const {
        static_assert(std::is_same_v<KeyOrVertex, Key> || std::is_same_v<KeyOrVertex, Simplex<1>>,
                      "a name is made of keys or of vertices");
        std::array<Index, K> result{};
        for (std::size_t i = 0; i < K; ++i) result[i] = index(name[i]);
        return result;
    }

    template <std::size_t K>
    std::array<Key, K> keys_of(const std::array<Index, K>& vertices) const {
        std::array<Key, K> result;
        for (std::size_t i = 0; i < K; ++i) result[i] = diagram_.key(vertices[i]);
        return result;
    }

    template <std::size_t K>
    Simplex<K> insert_sorted(const std::array<Key, K>& name, const std::array<Index, K>& vertices) {
        static_assert(K >= 1 && K <= top_level, "this name is empty, or too long for the complex");
        return handle<K>(detail::Insertion<Diagram, K>::run(diagram_, name, vertices));
    }

    template <std::size_t K, class T>
    Simplex<K> with_data(Simplex<K> s, T& data) {
        (*this)[s] = std::move(data);
        return s;
    }

    template <std::size_t K, class Show, class D>
    static auto whole_level(D& diagram) {
        return detail::Range(detail::LevelWalk<D, K, Show>{&diagram},
                             diagram.template table<K>().live_from(0));
    }

    template <class Show, std::size_t K>
    auto above([[maybe_unused]] Simplex<K> s) const {
        static_assert(K < top_level, "a simplex of the top level has no cofaces");
        if constexpr (K == 0) {
            return whole_level<1, Show>(diagram_);
        } else {
            return detail::Range(detail::CofaceWalk<const Diagram, K + 1, Show>{&diagram_},
                                 node(s).head);
        }
    }

    Diagram diagram_;
};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
