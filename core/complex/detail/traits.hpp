// Reads a user's Traits, and fills in what they leave out.
#pragma once

#include "../simplex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

template <std::size_t I, class List>
struct TypeAt {
    using Type = void;
};
template <class First, class... Rest>
struct TypeAt<0, Levels<First, Rest...>> {
    using Type = First;
};
template <std::size_t I, class First, class... Rest>
    requires(I > 0)
struct TypeAt<I, Levels<First, Rest...>> : TypeAt<I - 1, Levels<Rest...>> {};

template <class... T>
constexpr std::size_t length(Levels<T...>) {
    return sizeof...(T);
}

template <class Traits>
constexpr auto relation_levels() {
    if constexpr (requires { typename Traits::RelationData; }) {
        return typename Traits::RelationData{};
    } else {
        return Levels<>{};
    }
}

template <class Traits, std::size_t K>
using NodeDataOf = typename TypeAt<K, typename Traits::NodeData>::Type;

template <class Traits, std::size_t K>
using RelationDataOf = typename TypeAt<K - 1, decltype(relation_levels<Traits>())>::Type;

template <class Traits>
constexpr std::size_t size_limit() {
    if constexpr (requires { Traits::max_size; }) {
        return Traits::max_size;
    } else {
        return no_index;
    }
}

template <std::size_t Count, class... T>
struct VoidLevels : VoidLevels<Count - 1, void, T...> {};
template <class... T>
struct VoidLevels<0, T...> {
    using Type = Levels<T...>;
};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
