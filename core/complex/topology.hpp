// Neighbourhoods as sets. A result holds the root only if the argument did.
#pragma once

#include "complex.hpp"
#include "simplex_set.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

/// The kind of set that holds any simplex of a Complex<Traits>.
template <class Traits>
using SimplexSetOf = SimplexSet<Complex<Traits>::top_level>;

/// All simplices that contain a member of `set`.
template <class Traits>
SimplexSetOf<Traits> star(const Complex<Traits>& complex, SimplexSetOf<Traits> set) {
    for_each_level<0, Complex<Traits>::top_level - 1>([&](auto level) {
        for (const auto s : set.template level<level>()) {
            for (const auto coface : complex.cofaces(s)) set.insert(coface);
        }
    });
    return set;
}

/// All simplices that contain s.
template <class Traits, std::size_t K>
SimplexSetOf<Traits> star(const Complex<Traits>& complex, Simplex<K> s) {
    return star(complex, SimplexSetOf<Traits>(s));
}

/// The members of `set` and all their faces.
template <class Traits>
SimplexSetOf<Traits> closure(const Complex<Traits>& complex, SimplexSetOf<Traits> set) {
    constexpr std::size_t top = Complex<Traits>::top_level;
    for_each_level<2, top>([&](auto step) {
        for (const auto s : set.template level<top + 2 - step>()) {
            for (const auto face : complex.faces(s)) set.insert(face);
        }
    });
    return set;
}

template <class Traits, std::size_t K>
SimplexSetOf<Traits> closure(const Complex<Traits>& complex, Simplex<K> s) {
    return closure(complex, SimplexSetOf<Traits>(s));
}

/// The closure of the star, less the star of the closure: what surrounds `set` without touching it.
template <class Traits>
SimplexSetOf<Traits> link(const Complex<Traits>& complex, const SimplexSetOf<Traits>& set) {
    // Testing vertices spares building the second star, which can be far larger than the result.
    const SimplexSetOf<Traits> inside = closure(complex, set);
    SimplexSetOf<Traits> result;
    closure(complex, star(complex, set)).for_each([&](auto s) {
        for (const Simplex<1> vertex : complex.vertices(s)) {
            if (inside.contains(vertex)) return;
        }
        result.insert(s);
    });
    return result;
}

template <class Traits, std::size_t K>
SimplexSetOf<Traits> link(const Complex<Traits>& complex, Simplex<K> s) {
    return link(complex, SimplexSetOf<Traits>(s));
}

/// All simplices up to `dimension`, which is one less than the level: 1 gives vertices and edges.
template <class Traits>
SimplexSetOf<Traits> skeleton(const Complex<Traits>& complex, std::size_t dimension) {
    SimplexSetOf<Traits> result;
    for_each_level<1, Complex<Traits>::top_level>([&](auto level) {
        if (level - 1 > dimension) return;
        for (const auto s : complex.template all<level>()) result.insert(s);
    });
    return result;
}

namespace detail {

/// What lies within `rings` steps of `start`, nearest first. `step(s, reach)` calls `reach` with
/// each neighbour of s.
template <std::size_t K, class Step>
std::vector<Simplex<K>> within_rings(Simplex<K> start, std::size_t rings, Step step) {
    HandleList<K> seen;
    seen.append(start);
    for (std::size_t done = 0; rings > 0 && done < seen.members().size(); --rings) {
        for (const std::size_t end = seen.members().size(); done < end; ++done) {
            step(seen.members()[done], [&](Simplex<K> s) {
                if (seen.find(s) == no_index) seen.append(s);
            });
        }
    }
    return {seen.members().begin() + 1, seen.members().end()};
}

}  // namespace detail

/// The other simplices of level K that share a coface with s, or that `rings` such steps reach.
/// The nearest come first.
template <class Traits, std::size_t K>
std::vector<Simplex<K>> neighbours_up(const Complex<Traits>& complex, Simplex<K> s,
                                      std::size_t rings = 1) {
    return detail::within_rings(s, rings, [&](Simplex<K> from, auto reach) {
        for (const auto coface : complex.cofaces(from)) {
            for (const Simplex<K> other : complex.faces(coface)) reach(other);
        }
    });
}

/// The same, for sharing a face. All vertices share the root.
template <class Traits, std::size_t K>
std::vector<Simplex<K>> neighbours_down(const Complex<Traits>& complex, Simplex<K> s,
                                        std::size_t rings = 1) {
    return detail::within_rings(s, rings, [&](Simplex<K> from, auto reach) {
        for (const auto face : complex.faces(from)) {
            for (const Simplex<K> other : complex.cofaces(face)) reach(other);
        }
    });
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
