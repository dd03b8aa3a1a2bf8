// Tangents in any dimension. The caller supplies `position(Simplex<1>)`, which returns a
// std::array of N floating-point coordinates.
#pragma once

#include <algorithm>

#include "orientation.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

/// The wedge product of M vectors in N dimensions. It has one component for each choice of M axes,
/// in lexicographic order: xy, xz, yz for a triangle in space.
template <class T, std::size_t N, std::size_t M>
struct Blade {
    static_assert(M <= N, "the simplex has more dimensions than the space");

    std::array<T, detail::binomial(N, M)> components{};
};

namespace detail {

template <std::size_t N, std::size_t M>
inline constexpr auto axes = [] {
    auto all = subsets<N, M>;
    std::sort(all.begin(), all.end(), [](auto& a, auto& b) { return a.positions < b.positions; });
    return all;
}();

/// The determinant of the first M vectors, on the given axes.
template <class T, std::size_t N, std::size_t Count, std::size_t M>
T minor_of(const std::array<std::array<T, N>, Count>& vectors,
           [[maybe_unused]] const std::array<std::uint8_t, M>& on) {
    if constexpr (M == 0) {
        return 1;
    } else {
        T sum = 0;
        for (std::size_t i = 0; i < M; ++i) {
            const T term = vectors[M - 1][on[i]] * minor_of(vectors, without(on, i));
            sum += (M - 1 + i) % 2 == 0 ? term : -term;
        }
        return sum;
    }
}

template <class T, std::size_t N, std::size_t M>
Blade<T, N, M> wedge(const std::array<std::array<T, N>, M>& vectors) {
    Blade<T, N, M> blade;
    for (std::size_t c = 0; c < blade.components.size(); ++c) {
        blade.components[c] = minor_of(vectors, axes<N, M>[c].positions);
    }
    return blade;
}

}  // namespace detail

/// `sign` times the wedge product of the edges from the first vertex of s to the others. Its
/// length is (K - 1)! times the volume of s.
template <class Traits, std::size_t K, class Position>
    requires(K >= 2)
auto tangent(const Complex<Traits>& complex, Simplex<K> s, int sign, Position&& position) {
    const auto vertices = complex.vertices(s);
    const auto origin = position(vertices[0]);
    std::array<std::remove_const_t<decltype(origin)>, K - 1> edges;
    for (std::size_t i = 1; i < K; ++i) {
        edges[i - 1] = position(vertices[i]);
        for (std::size_t axis = 0; axis < origin.size(); ++axis) edges[i - 1][axis] -= origin[axis];
    }
    auto blade = detail::wedge(edges);
    if (sign < 0) {
        for (auto& component : blade.components) component = -component;
    }
    return blade;
}

/// The mean tangent of the oriented simplices that contain s, which is most often a vertex.
/// Zero if there are none.
template <class Traits, std::size_t K, std::size_t L, class Position>
auto tangent(const Complex<Traits>& complex, Simplex<K> s, const Orientation<L>& orientation,
             Position&& position) {
    decltype(tangent(complex, Simplex<L>{}, 1, position)) mean;
    typename decltype(mean.components)::value_type count = 0;
    complex.template for_each_coface<L>(s, [&](Simplex<L> t) {
        const auto blade = tangent(complex, t, orientation.sign(t), position);
        for (std::size_t c = 0; c < mean.components.size(); ++c) {
            mean.components[c] += blade.components[c];
        }
        count += 1;
    });
    if (count > 0) {
        for (auto& component : mean.components) component /= count;
    }
    return mean;
}

/// The dual of a hypersurface's tangent, of the same length. In space it is the cross product.
template <class T, std::size_t N, std::size_t M>
    requires(M + 1 == N)
std::array<T, N> normal(const Blade<T, N, M>& blade) {
    std::array<T, N> result;
    for (std::size_t c = 0; c < N; ++c) {  // component c lacks axis M - c
        result[M - c] = c % 2 == 0 ? blade.components[c] : -blade.components[c];
    }
    return result;
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
