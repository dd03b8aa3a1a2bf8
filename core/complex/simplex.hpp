// Handles, and the small tools that go with them.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <typeindex>  // the lightest header that declares std::hash
#include <utility>

#include "detail/abi.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {
namespace detail {

using Index = std::uint32_t;
inline constexpr Index no_index = 0xffffffff;
inline constexpr bool check_handles = TOMOMESH_CHECK_HANDLES != 0;

template <class Traits>
class Diagram;

}  // namespace detail

/// One type for each level, from the lowest up; `void` stores nothing.
template <class... T>
struct Levels {};

/// A handle to a simplex with `Level` vertices: 0 is the root, 1 a vertex, 2 an edge.
/// It stays valid until the simplex is removed or the complex is compacted. The default is null.
template <std::size_t Level>
class Simplex {
public:
    static constexpr std::size_t level = Level;

    constexpr Simplex() = default;

    constexpr explicit operator bool() const { return index_ != detail::no_index; }

    /// Unique within its level and below Complex::index_bound. A later simplex may reuse it.
    constexpr std::uint32_t index() const { return index_; }

    friend constexpr bool operator==(Simplex a, Simplex b) { return a.index_ == b.index_; }
    friend constexpr auto operator<=>(Simplex a, Simplex b) { return a.index_ <=> b.index_; }

private:
    template <class Traits>
    friend class detail::Diagram;

    detail::Index index_ = detail::no_index;
#if TOMOMESH_CHECK_HANDLES
    std::uint32_t stamp_ = 0;
#endif
};

/// The relation between a simplex and the face that lacks the key at `position` of its name.
template <std::size_t Level>
struct Relation {
    static constexpr std::size_t level = Level;

    Simplex<Level> coface;
    std::uint32_t position = 0;

    constexpr explicit operator bool() const { return static_cast<bool>(coface); }

    /// The face's sign in the boundary of the coface.
    constexpr int sign() const { return position % 2 == 0 ? 1 : -1; }

    friend constexpr auto operator<=>(const Relation&, const Relation&) = default;
};

/// Whether sorting `values`, which are distinct, takes an odd number of swaps.
template <std::size_t K, class T>
constexpr bool is_odd_order(const std::array<T, K>& values) {
    bool odd = false;
    for (std::size_t i = 1; i < K; ++i) {
        for (std::size_t j = 0; j < i; ++j) odd = odd != (values[i] < values[j]);
    }
    return odd;
}

/// Calls `visit(level)` for each level from First to Last, inclusive. The argument is a
/// std::integral_constant, so it can serve as a template argument.
template <std::size_t First, std::size_t Last, class Visit>
constexpr void for_each_level([[maybe_unused]] Visit&& visit) {
    if constexpr (First <= Last) {
        visit(std::integral_constant<std::size_t, First>{});
        for_each_level<First + 1, Last>(visit);
    }
}

/// Joins lambdas into one callback that is overloaded by level.
template <class... F>
struct ByLevel : F... {
    using F::operator()...;
};
template <class... F>
ByLevel(F...) -> ByLevel<F...>;

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI

template <std::size_t Level>
struct std::hash<tomomesh::Simplex<Level>> {
    std::size_t operator()(tomomesh::Simplex<Level> s) const noexcept { return s.index(); }
};
