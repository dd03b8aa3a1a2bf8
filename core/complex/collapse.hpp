// Collapsing a simplex to a vertex.
#pragma once

#include "complex.hpp"
#include "detail/collapse.hpp"
#include "link_condition.hpp"
#include "merge_source.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

/// Collapses s to one vertex with `key`, which is one of the keys of s or an unused one. A simplex
/// that shares keys with s gets `key` in their place. The result is always a valid complex, but
/// its topology may differ: see link_condition. Returns the vertex.
///
/// The *sources* of a new simplex are the old simplices of the same level that the collapse maps
/// onto it. A source that already has the new name comes first, and the others follow by rising
/// name. The new simplex takes over the handle of the first source. Every other simplex that maps
/// onto it is removed.
///
/// `merge` gives the new data. It is overloaded by level K, in any of these forms:
///
///     Data<K>         (const std::array<Key, K>& name, Sources<K>)
///     Data<K>         (const std::array<Key, K>& name, Sources<K>, const SimplexSet<top>& all)
///     RelationData<K> (const std::array<Key, K>& name, std::size_t position, RelationSources<K>)
///
/// `all` also holds the simplices of higher levels that are flattened onto the new one. The third
/// form is for the relation that drops the key at `position` of the new name. All calls come
/// before the first change, from the lowest level up, and must not edit the complex. Simplices
/// that the collapse does not change get no call. Where there is no overload, or it returns void,
/// the first source's data is kept as it is, even if that source is reversed.
///
/// The time is proportional to the size of the stars of the vertices that lose their key. Nothing
/// is allocated for stars of up to 256 simplices a level, unless `all` is asked for or the key is
/// new. That limit is lower where a simplex's data takes over 56 bytes.
/// @throws std::invalid_argument if `key` belongs to a vertex outside s. Then, or if `merge`
/// throws, the complex is unchanged.
template <class Traits, std::size_t K, class Merge>
    requires(K >= 1)
Simplex<1> collapse(Complex<Traits>& complex, Simplex<K> s, typename Traits::Key key,
                    Merge&& merge) {
    using C = Complex<Traits>;
    static_assert(std::is_same_v<Merge, detail::KeepData> ||
                      detail::has_any_overload<C, Merge>(std::make_index_sequence<C::top_level>{}),
                  "merge cannot be called for any level: check its parameters");
    return detail::Collapse<Traits, K, Merge>(complex, s, key, merge).run();
}

/// As above; each new simplex keeps the data of its first source.
template <class Traits, std::size_t K>
    requires(K >= 1)
Simplex<1> collapse(Complex<Traits>& complex, Simplex<K> s, typename Traits::Key key) {
    return collapse(complex, s, key, detail::KeepData{});
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
