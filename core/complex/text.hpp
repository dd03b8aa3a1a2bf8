// A complex and its parts as text.
#pragma once

#include <algorithm>
#include <string>

#include "complex.hpp"
#include "simplex_map.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

/// The name of s, as "{0 1 3}". A null handle gives "null".
template <class Traits, std::size_t K>
std::string to_string(const Complex<Traits>& complex, Simplex<K> s) {
    if (!s) return "null";
    std::string text = "{";
    for (const auto key : complex.name(s))
        text += (text.size() > 1 ? " " : "") + std::to_string(key);
    return text + "}";
}

namespace detail {

/// Lists `describe(member)` by level and then by name, so that equal sets give equal text.
template <class Traits, std::size_t Top, class Describe>
std::string list_sorted(const Complex<Traits>& complex, const SimplexSet<Top>& set,
                        Describe describe) {
    std::string text;
    for_each_level<0, Top>([&](auto level) {
        const auto members = set.template level<level>();
        std::vector<Simplex<level>> in_order(members.begin(), members.end());
        std::sort(in_order.begin(), in_order.end(),
                  [&](auto a, auto b) { return complex.name(a) < complex.name(b); });
        for (const auto s : in_order) text += (text.empty() ? "" : ", ") + describe(s);
    });
    return "[" + text + "]";
}

}  // namespace detail

/// The members by level and then by name, as "[{1}, {5}, {1 5}]".
template <class Traits, std::size_t Top>
std::string to_string(const Complex<Traits>& complex, const SimplexSet<Top>& set) {
    return detail::list_sorted(complex, set, [&](auto s) { return to_string(complex, s); });
}

/// The entries in the same order, as "[{1}: a, {1 5}: b]". `describe` turns a value into a string.
template <class Traits, std::size_t Top, class T, class Describe>
std::string to_string(const Complex<Traits>& complex, const SimplexMap<Top, T>& map,
                      Describe&& describe) {
    return detail::list_sorted(complex, map.simplices(), [&](auto s) {
        return to_string(complex, s) + ": " + describe(*map.find(s));
    });
}

/// The Hasse diagram in Graphviz's DOT language, with the root at the bottom. Each arrow is
/// labelled with the key that it adds.
template <class Traits>
std::string to_graphviz(const Complex<Traits>& complex) {
    const auto quoted = [&](auto s) { return '"' + to_string(complex, s) + '"'; };
    std::string text = "digraph complex {\n  rankdir=BT;\n  " + quoted(complex.root()) + ";\n";
    for_each_level<1, Complex<Traits>::top_level>([&](auto level) {
        for (const auto s : complex.template all<level>()) {
            const auto faces = complex.faces(s);
            const auto name = complex.name(s);
            for (std::size_t i = 0; i < level; ++i) {
                text += "  " + quoted(faces[i]) + " -> " + quoted(s) + " [label=\"" +
                        std::to_string(name[i]) + "\"];\n";
            }
        }
    });
    return text + "}\n";
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
