#pragma once

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/edit/guard.hpp"

namespace tomomesh::condition {

/// A connected piece with more triangles than this gets a wider tolerance and counts as rough.
/// Following all its wrinkles would give a mesh too large to solve on.
inline constexpr std::size_t huge_body = 500'000;

/// Flags the vertices of the smooth bodies. Fluxes through a membrane scale with its area, so a
/// smooth body must keep its area. A rough body owes part of its area to noise, which should be
/// smoothed away.
/// Precondition: the creases are marked.
std::vector<char> find_smooth_vertices(const Surface& surface, const analysis::Scales& scales);

/// The area that each smooth body has in a block before remeshing.
class BodyAreas {
public:
    explicit BodyAreas(const edit::Guard& guard) : guard_(guard), before_(measure()) {}

    /// For each smooth body, the change of its area since construction, as a multiple of the change
    /// that is allowed. A loss is negative.
    std::map<analysis::BodyId, double> errors() const;

private:
    std::map<analysis::BodyId, analysis::RegionMeasure> measure() const;

    const edit::Guard& guard_;
    std::map<analysis::BodyId, analysis::RegionMeasure> before_;
};

}  // namespace tomomesh::condition
