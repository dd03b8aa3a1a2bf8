// What a collapse tells its merge callback.
#pragma once

#include <span>

#include "simplex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

/// An old simplex that lands on a new one of the same level.
template <std::size_t Level>
struct MergeSource {
    Simplex<Level> simplex;
    /// Whether the old name, with the new key put in, needs an odd permutation to be sorted. If so,
    /// any data that depends on orientation (a sign, front and back) must be reversed.
    bool reversed = false;
};

/// All the sources of one new simplex, in the order that `collapse` describes.
template <std::size_t Level>
using Sources = std::span<const MergeSource<Level>>;

/// The old relations that a collapse maps onto one new relation.
template <std::size_t Level>
using RelationSources = std::span<const Relation<Level>>;

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
