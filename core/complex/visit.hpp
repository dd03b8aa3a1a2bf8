// Breadth-first walks over the Hasse diagram.
//
// A visitor is overloaded by level (see ByLevel). If the visitor returns false, the walk does not
// go on from that node or along that relation, though the walk may get further by another way. The
// visitor may also return void. The walk passes through levels for which there is no overload. The
// visitor may change data, but must not edit the complex otherwise.
#pragma once

#include "complex.hpp"
#include "detail/handle_list.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {
namespace detail {

template <class Visitor, class Item>
bool goes_on([[maybe_unused]] Visitor& visitor, [[maybe_unused]] Item item) {
    if constexpr (!std::is_invocable_v<Visitor&, Item>) {
        return true;
    } else if constexpr (std::is_void_v<std::invoke_result_t<Visitor&, Item>>) {
        visitor(item);
        return true;
    } else {
        return visitor(item);
    }
}

struct PassThrough {};

/// Visits `front` and the relations that leave it in direction `Up`, then the next level.
template <bool Up, std::size_t K, class Traits, class OnNode, class OnRelation>
void walk([[maybe_unused]] const Complex<Traits>& complex, const HandleList<K>& front,
          OnNode&& on_node, [[maybe_unused]] OnRelation&& on_relation) {
    if constexpr (K == (Up ? Complex<Traits>::top_level : 0)) {
        for (const Simplex<K> s : front.members()) goes_on(on_node, s);
    } else {
        HandleList<Up ? K + 1 : K - 1> next;
        const auto follow = [&](auto relation, auto end) {
            if (goes_on(on_relation, relation) && next.find(end) == no_index) next.append(end);
        };
        for (const Simplex<K> s : front.members()) {
            if (!goes_on(on_node, s)) continue;
            if constexpr (Up) {
                for (const auto r : complex.relations_up(s)) follow(r, r.coface);
            } else {
                const auto faces = complex.faces(s);
                for (std::uint32_t i = 0; i < K; ++i) follow(Relation<K>{s, i}, faces[i]);
            }
        }
        walk<Up>(complex, next, on_node, on_relation);
    }
}

template <std::size_t K>
HandleList<K> only(Simplex<K> s) {
    HandleList<K> list;
    list.append(s);
    return list;
}

}  // namespace detail

/// Calls `visitor` once with s and with each simplex that contains it, level by level.
template <class Traits, std::size_t K, class Visitor>
void visit_up(const Complex<Traits>& complex, Simplex<K> s, Visitor&& visitor) {
    detail::walk<true>(complex, detail::only(s), visitor, detail::PassThrough{});
}

/// Calls `visitor` once with s and with each of its faces, level by level, down to the root.
template <class Traits, std::size_t K, class Visitor>
void visit_down(const Complex<Traits>& complex, Simplex<K> s, Visitor&& visitor) {
    detail::walk<false>(complex, detail::only(s), visitor, detail::PassThrough{});
}

/// Calls `visitor` once with each Relation among the simplices that contain s, level by level.
template <class Traits, std::size_t K, class Visitor>
void visit_relations_up(const Complex<Traits>& complex, Simplex<K> s, Visitor&& visitor) {
    detail::walk<true>(complex, detail::only(s), detail::PassThrough{}, visitor);
}

/// Calls `visitor` once with each Relation among s and its faces, level by level.
template <class Traits, std::size_t K, class Visitor>
void visit_relations_down(const Complex<Traits>& complex, Simplex<K> s, Visitor&& visitor) {
    detail::walk<false>(complex, detail::only(s), detail::PassThrough{}, visitor);
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
