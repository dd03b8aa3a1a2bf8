// Small complexes whose properties are known.
#pragma once

#include <initializer_list>

#include "tomomesh/complex/complex.hpp"

namespace tomomesh::test {

using Key = std::uint32_t;
using Triangles = std::vector<std::array<Key, 3>>;
using Tetrahedra = std::vector<std::array<Key, 4>>;

/// One type for most tests, since each new one is slow to compile.
struct Numbered {
    using Key = test::Key;
    using NodeData = Levels<int, int, int, int, int>;
    using RelationData = Levels<void, void, int>;
};
using Mesh = Complex<Numbered>;

inline Mesh mesh_of(const Triangles& triangles) {
    Mesh mesh;
    for (const auto& name : triangles) mesh.insert(name);
    return mesh;
}

/// How two opposite sides of a square are joined.
enum class Seam { open, straight, twisted };

/// An n by n grid of squares, each cut in two. `second` is open or straight.
inline Triangles grid(Key n, Seam first, Seam second) {
    const auto at = [&](Key i, Key j) {
        if (i == n && first == Seam::twisted) j = n - j;
        if (i == n && first != Seam::open) i = 0;
        if (j == n && second != Seam::open) j = 0;
        return i * (n + 1) + j;
    };
    Triangles triangles;
    for (Key i = 0; i < n; ++i) {
        for (Key j = 0; j < n; ++j) {
            triangles.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
            triangles.push_back({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
        }
    }
    return triangles;
}

/// Vertices 0 and 1 are the poles, and the rest go round the equator.
inline Triangles bipyramid(Key n) {
    Triangles triangles;
    for (Key i = 0; i < n; ++i) {
        triangles.push_back({0, 2 + i, 2 + (i + 1) % n});
        triangles.push_back({1, 2 + (i + 1) % n, 2 + i});
    }
    return triangles;
}

/// An n by n by n block of cubes, each cut in six. Vertex (x, y, z) has key x + m(y + mz), where
/// m = n + 1.
inline Tetrahedra block(Key n) {
    const Key m = n + 1;
    Tetrahedra tetrahedra;
    for (Key v = 0; v < m * m * n; ++v) {
        if (v % m == n || v / m % m == n) continue;
        for (const Key a : {Key{1}, m, m * m}) {
            for (const Key b : {Key{1}, m, m * m}) {
                if (a != b) tetrahedra.push_back({v, v + a, v + a + b, v + 1 + m + m * m});
            }
        }
    }
    return tetrahedra;
}

template <class Traits>
std::vector<std::size_t> sizes(const Complex<Traits>& complex) {
    std::vector<std::size_t> result;
    for_each_level<1, Complex<Traits>::top_level>(
        [&](auto level) { result.push_back(complex.template size<level>()); });
    return result;
}

using Counts = std::vector<std::size_t>;

}  // namespace tomomesh::test
