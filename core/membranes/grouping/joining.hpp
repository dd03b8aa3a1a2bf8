#pragma once

#include "tomomesh/membranes/grouping/groups.hpp"

namespace tomomesh::membranes {

/// Whether labels name kinds of membrane, such as outer and inner, and do not just number pieces.
bool labels_name_kinds(const MidSurface& mid);

/// Joins groups in order of rising `join_cost`, for as long as one wall through two groups bends
/// less than a separate wall round each would. Only groups that see each other, or whose rims head
/// for each other, are tried. Sides that `claims` gives to different owners stay in different
/// groups.
void join_by_bending(Groups& groups, bool labels_differ_in_kind,
                     const std::map<std::uint32_t, std::size_t>& claims, Memo& memo,
                     Progress& progress);

}  // namespace tomomesh::membranes
