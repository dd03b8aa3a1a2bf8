#pragma once

#include <functional>
#include <limits>

#include "tomomesh/geometry/search/crossings.hpp"

namespace tomomesh {

/// Moves of the vertices of a flat list of triangles, which stand only if they do no harm.
/// `Guard::move_all` does this job for a complex.
struct TrialMoves {
    /// Starts a round with the moves that still stand. Returns the number of triangles to test.
    std::function<std::size_t()> begin_round{};

    /// These two describe the triangles of the round, and are called from several threads. Two
    /// triangles are compared only if at least one of them `may_cross`.
    std::function<Facet(std::uint32_t)> facet{};
    std::function<bool(std::uint32_t)> may_cross = [](std::uint32_t) { return true; };

    /// Takes back or shortens the moves at the `crossing` triangles, which may be listed several
    /// times, and at any other fault. `tree` holds the triangles of the round. Returns whether any
    /// move changed.
    std::function<bool(const std::vector<std::uint32_t>& crossing, const BoxTree& tree)> undo{};

    int most_rounds = std::numeric_limits<int>::max();
};

/// Tests for crossings exactly and undoes the offending moves, until a round undoes none. Returns
/// false if triangles still cross then, or if the rounds run out.
/// @throws Cancelled.
bool undo_offenders(const TrialMoves& moves, const Progress& progress);

}  // namespace tomomesh
