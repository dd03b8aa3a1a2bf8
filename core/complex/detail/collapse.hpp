// The implementation of a collapse. Planning may throw but changes nothing; applying the plan then
// cannot fail.
#pragma once

#include "../complex.hpp"
#include "../merge_source.hpp"
#include "../simplex_set.hpp"
#include "scratch.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

/// Which forms of callback `Merge` offers for level K.
template <class C, class Merge, std::size_t K>
struct Overloads {
    using Name = const std::array<typename C::Key, K>&;

    static constexpr bool plain = std::is_invocable_v<Merge&, Name, Sources<K>>;
    static constexpr bool with_set =
        std::is_invocable_v<Merge&, Name, Sources<K>, const SimplexSet<C::top_level>&>;
    static constexpr bool relations =
        std::conjunction_v<std::negation<std::is_void<typename C::template RelationData<K>>>,
                           std::is_invocable<Merge&, Name, std::size_t, RelationSources<K>>>;
    static constexpr bool any = plain || with_set || relations;
};

template <class C, class Merge, std::size_t... I>
constexpr bool has_any_overload(std::index_sequence<I...>) {
    return (Overloads<C, Merge, I + 1>::any || ...);
}

struct KeepData {};

/// What happens to a simplex that has exactly one of the collapsing vertices.
struct Move {
    Index simplex;
    Index survivor;     // the simplex itself if renamed, or else the simplex that absorbs it
    std::uint8_t from;  // the position of the collapsing vertex in the old name
    std::uint8_t to;    // the position of the new key in the new name
};

template <class T>
struct Pending {
    Index simplex;
    std::uint32_t position;
    T value;
};

template <class T, int Tag>
using PendingList = Optional<!std::is_void_v<T>, Scratch<Pending<T>>, Tag>;

template <class C, std::size_t K>
struct LevelPlan {
    Scratch<Move> moves;
    PendingList<typename C::template Data<K>, 0> data;
    PendingList<typename C::template RelationData<K>, 1> relation_data;
};

template <class C, class Sequence>
struct Plan;
template <class C, std::size_t... I>
struct Plan<C, std::index_sequence<I...>> : LevelPlan<C, I + 1>... {};

/// Collapses a simplex of level S. Each new simplex consists of the new key and a face `rest`,
/// which the collapse does not touch. Its sources consist of `rest` and one of the collapsing
/// vertices. The first source is edited in place and the others are removed, so no new slot is
/// needed.
template <class Traits, std::size_t S, class Merge>
class Collapse {
    using C = Complex<Traits>;
    using Key = typename C::Key;
    static constexpr std::size_t top = C::top_level;

public:
    Collapse(C& complex, Simplex<S> s, Key key, Merge& merge)
        : diagram_(Access::diagram(complex)),
          merge_(merge),
          key_(key),
          vertices_(diagram_.template node<S>(diagram_.index(s)).vertices) {
        const Index holder = diagram_.vertex(key);
        if (holder == no_index) return;
        const std::size_t position = position_of(vertices_, holder);
        if (position == S) {
            throw std::invalid_argument("cannot collapse to key " + std::to_string(key) +
                                        ": it belongs to a vertex outside the simplex");
        }
        move_element(vertices_, position, 0);
        first_moving_ = 1;
    }

    Simplex<1> run() {
        plan_vertex();
        for_each_level<2, top>([&](auto level) { this->template plan_level<level>(); });
        if (first_moving_ == 0) rekey();
        remove_flattened();
        for_each_level<2, top>([&](auto level) { this->template apply_moves<level>(); });
        for (std::size_t i = 1; i < S; ++i) diagram_.template remove<1>(vertices_[i]);
        for_each_level<1, top>([&](auto level) { this->template store_data<level>(); });
        return diagram_.template handle<1>(vertices_[0]);
    }

private:
    /// The sources of one new simplex: for each collapsing vertex, the source that contains it, or
    /// no_index.
    using Group = std::array<Index, S>;

    template <std::size_t K>
    LevelPlan<C, K>& plan() {
        return plan_;
    }

    void plan_vertex() {
        if constexpr (Overloads<C, Merge, 1>::any) {
            if (first_moving_ < S) merge_group<1>(0, vertices_, {key_}, 0);
        }
    }

    template <std::size_t K>
    void plan_level() {
        for (std::size_t i = first_moving_; i < S; ++i) {
            diagram_.template for_each_above<1, K>(vertices_[i],
                                                   [&](Index s) { plan_simplex<K>(s, i); });
        }
    }

    /// Plans for s, which contains collapsing vertex `own`.
    template <std::size_t K>
    void plan_simplex(Index s, std::size_t own) {
        const auto& node = diagram_.template node<K>(s);
        for (std::size_t i = 0; i < S; ++i) {
            if (i != own && position_of(node.vertices, vertices_[i]) < K) return;  // flattened
        }
        const std::size_t from = position_of(node.vertices, vertices_[own]);
        const Index rest = node.face(from);
        Group group;
        for (std::size_t i = 0; i < S; ++i) {
            group[i] = i == own ? s : step_up<K - 1>(diagram_, rest, vertices_[i]);
        }
        std::array<Key, K> name;
        std::size_t to = 0;
        for (std::size_t i = 0; i < K; ++i) {
            name[i] = i == from ? key_ : diagram_.key(node.vertices[i]);
            to += name[i] < key_;
        }
        plan<K>().moves.push({s, group[first_source(group, 0)], static_cast<std::uint8_t>(from),
                              static_cast<std::uint8_t>(to)});
        if constexpr (Overloads<C, Merge, K>::any) {
            if (first_source(group, first_moving_) != own) return;  // another source merges them
            move_element(name, from, to);
            merge_group<K>(rest, group, name, to);
        }
    }

    static std::size_t first_source(const Group& group, std::size_t start) {
        while (start + 1 < S && group[start] == no_index) ++start;
        return start;
    }

    /// Asks the callback for the data of one new simplex and of its relations.
    template <std::size_t K>
    void merge_group(Index rest, const Group& group, const std::array<Key, K>& name,
                     std::size_t to) {
        using Offered = Overloads<C, Merge, K>;
        std::array<MergeSource<K>, S> sources;
        std::array<std::size_t, S> from{};
        std::size_t count = 0;
        for (std::size_t i = 0; i < S; ++i) {
            if (group[i] == no_index) continue;
            from[count] = position_of(diagram_.template node<K>(group[i]).vertices, vertices_[i]);
            sources[count] = {diagram_.template handle<K>(group[i]), (from[count] + to) % 2 == 1};
            ++count;
        }
        const Sources<K> found(sources.data(), count);
        const Index survivor = sources[0].simplex.index();
        if constexpr (Offered::with_set) {
            SimplexSet<top> preimage;
            add_preimage<K>(preimage, rest, 0);
            record(plan<K>().data, survivor, 0,
                   [&] { return merge_(name, found, std::as_const(preimage)); });
        } else if constexpr (Offered::plain) {
            record(plan<K>().data, survivor, 0, [&] { return merge_(name, found); });
        }
        if constexpr (Offered::relations) merge_relations<K>(name, found, from, to);
    }

    template <std::size_t K>
    void merge_relations(const std::array<Key, K>& name, Sources<K> sources,
                         const std::array<std::size_t, S>& from, std::size_t to) {
        for (std::size_t position = 0; position < K; ++position) {
            const std::size_t in_rest = position - (position > to);
            std::array<Relation<K>, S> relations;
            for (std::size_t i = 0; i < sources.size(); ++i) {
                const std::size_t old = position == to ? from[i] : in_rest + (in_rest >= from[i]);
                relations[i] = {sources[i].simplex, static_cast<std::uint32_t>(old)};
            }
            record(plan<K>().relation_data, sources[0].simplex.index(), position, [&] {
                return merge_(name, position, RelationSources<K>(relations.data(), sources.size()));
            });
        }
    }

    /// Adds each simplex, of level K and up, that is `below` plus collapsing vertices.
    template <std::size_t K>
    void add_preimage(SimplexSet<top>& preimage, Index below, std::size_t start) const {
        for (std::size_t i = start; i < S; ++i) {
            const Index s = step_up<K - 1>(diagram_, below, vertices_[i]);
            if (s == no_index) continue;
            preimage.insert(diagram_.template handle<K>(s));
            if constexpr (K < top) add_preimage<K + 1>(preimage, s, i + 1);
        }
    }

    template <class List, class Call>
    static void record([[maybe_unused]] List& list, [[maybe_unused]] Index s,
                       [[maybe_unused]] std::size_t position, Call call) {
        if constexpr (std::is_void_v<decltype(call())>) {
            call();
        } else {
            static_assert(!std::is_empty_v<List>, "merge returns data for a level that has none");
            list.push({s, static_cast<std::uint32_t>(position), call()});
        }
    }

    void rekey() {
        // `prepare` is the last step of a collapse that can throw.
        diagram_.keys().prepare(key_, diagram_.template table<1>().size());
        diagram_.keys().erase(std::exchange(diagram_.template node<1>(vertices_[0]).key, key_));
        diagram_.keys().set(key_, vertices_[0]);
    }

    /// Removes every simplex that has two or more of the collapsing vertices.
    void remove_flattened() {
        if constexpr (S > 1) {
            for (const Subset<2>& pair : subsets<S, 2>) {
                diagram_.template remove<2>(step_up<1>(diagram_, vertices_[pair.positions[1]],
                                                       vertices_[pair.positions[0]]));
            }
        }
    }

    /// Applies the planned moves of level K. The levels below are done, so each simplex here
    /// already points to its new faces.
    template <std::size_t K>
    void apply_moves() {
        plan<K>().moves.for_each([&](const Move& move) {
            if (move.survivor == move.simplex) {
                rename<K>(move);
            } else {
                hand_over_cofaces<K>(move);
                diagram_.template remove<K>(move.simplex);
            }
        });
    }

    template <std::size_t K>
    void rename(const Move& move) {
        auto& table = diagram_.template table<K>();
        auto& node = table.nodes[move.simplex];
        // A relation must be relinked if its position changes, since the position is part of its
        // number. An edge's faces are its vertices, so the relation to the replaced vertex is
        // relinked too.
        const auto relinks = [&](std::size_t i) {
            if (move.from == move.to) return K == 2 && i != move.from;
            return (move.from <= i && i <= move.to) || (move.to <= i && i <= move.from);
        };
        for (std::size_t i = 0; i < K; ++i) {
            if (relinks(i)) diagram_.template unlink<K>(move.simplex, i);
        }
        node.vertices[move.from] = vertices_[0];
        move_element(node.vertices, move.from, move.to);
        if constexpr (K > 2) move_element(node.faces, move.from, move.to);
        if constexpr (!std::is_void_v<typename C::template RelationData<K>>) {
            move_element(table.relation_data[move.simplex], move.from, move.to);
        }
        for (std::size_t i = 0; i < K; ++i) {
            if (relinks(i)) diagram_.template link<K>(move.simplex, i);
        }
    }

    template <std::size_t K>
    void hand_over_cofaces([[maybe_unused]] const Move& move) {
        if constexpr (K < top) {
            diagram_.template for_each_relation_up<K>(move.simplex, [&](Index s, std::size_t i) {
                diagram_.template unlink<K + 1>(s, i);
                diagram_.template node<K + 1>(s).faces[i] = move.survivor;
                diagram_.template link<K + 1>(s, i);
            });
        }
    }

    template <std::size_t K>
    void store_data() {
        [[maybe_unused]] auto& table = diagram_.template table<K>();
        if constexpr (!std::is_void_v<typename C::template Data<K>>) {
            plan<K>().data.for_each([&](auto& p) { table.data[p.simplex] = std::move(p.value); });
        }
        if constexpr (!std::is_void_v<typename C::template RelationData<K>>) {
            plan<K>().relation_data.for_each(
                [&](auto& p) { table.relation_data[p.simplex][p.position] = std::move(p.value); });
        }
    }

    Diagram<Traits>& diagram_;
    Merge& merge_;
    Key key_;
    std::array<Index, S> vertices_;  // the first one survives
    std::size_t first_moving_ = 0;   // 1 if the first already has the new key
    Plan<C, std::make_index_sequence<top>> plan_;
};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
