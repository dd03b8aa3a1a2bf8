// Arithmetic on names: short sorted arrays.
#pragma once

#include <bit>

#include "../simplex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

template <class T, std::size_t K>
constexpr std::array<T, K - 1> without(const std::array<T, K>& values, std::size_t position) {
    std::array<T, K - 1> rest{};
    for (std::size_t i = 0; i + 1 < K; ++i) rest[i] = values[i < position ? i : i + 1];
    return rest;
}

/// The position of `value` in `values`, or K if it is absent.
template <class T, std::size_t K>
constexpr std::size_t position_of(const std::array<T, K>& values, const T& value) {
    std::size_t i = 0;
    while (i < K && values[i] != value) ++i;
    return i;
}

/// Moves one element and keeps the order of the others.
template <class Array>
constexpr void move_element(Array& values, std::size_t from, std::size_t to) {
    for (std::size_t i = 1; i < values.size(); ++i) {
        if (from < i && i <= to) std::swap(values[i - 1], values[i]);
    }
    for (std::size_t i = values.size() - 1; i > 0; --i) {
        if (to < i && i <= from) std::swap(values[i - 1], values[i]);
    }
}

/// Sorts by a fixed sequence of exchanges, which beats std::sort on so few values.
template <class T, std::size_t K, class KeyOf>
constexpr std::array<T, K> sorted_by(std::array<T, K> values, KeyOf key_of) {
    for (std::size_t i = 1; i < K; ++i) {
        for (std::size_t j = i; j > 0; --j) {
            const T a = values[j - 1];
            const T b = values[j];
            const bool exchange = key_of(b) < key_of(a);
            values[j - 1] = exchange ? b : a;
            values[j] = exchange ? a : b;
        }
    }
    return values;
}

template <class T, std::size_t K>
constexpr std::array<T, K> sorted(const std::array<T, K>& values) {
    return sorted_by(values, [](T value) { return value; });
}

constexpr std::size_t binomial(std::size_t n, std::size_t k) {
    return k == 0 ? 1 : binomial(n - 1, k - 1) * n / k;
}

/// Some of the positions in a name, as bits and as a rising list.
template <std::size_t L>
struct Subset {
    std::uint32_t mask = 0;
    std::array<std::uint8_t, L> positions{};
};

/// Every way to choose L of K positions.
template <std::size_t K, std::size_t L>
inline constexpr auto subsets = [] {
    std::array<Subset<L>, binomial(K, L)> all{};
    std::size_t count = 0;
    for (std::uint32_t mask = 0; mask < (1U << K); ++mask) {
        if (std::popcount(mask) != static_cast<int>(L)) continue;
        Subset<L>& subset = all[count++];
        subset.mask = mask;
        std::size_t taken = 0;
        for (std::size_t i = 0; i < K; ++i) {
            if ((mask >> i) & 1U) subset.positions[taken++] = static_cast<std::uint8_t>(i);
        }
    }
    return all;
}();

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
