// What a collapse tells its merge callback.
#pragma once

#include <span>

#include "simplex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

/// An old simplex that lands on a new one of the same level.
template <std::size_t Level>
struct MergeSource {
    Simplex<Level> simplex;
    /// Whether its name, with the new key put in, sorts by an odd permutation. If so, whatever
    /// depends on orientation (a sign, front and back) must be turned round.
    bool reversed = false;
};

/// All that land on one new simplex, in the order that `collapse` describes.
template <std::size_t Level>
using Sources = std::span<const MergeSource<Level>>;

/// The old relations that land on a new one.
template <std::size_t Level>
using RelationSources = std::span<const Relation<Level>>;

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
