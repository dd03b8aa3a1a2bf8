#pragma once

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/edit/guard.hpp"

namespace tomomesh::condition {

/// Every wrinkle of a body of more triangles would give a mesh too large to solve on. Its piece
/// gets a wider tolerance, and counts as rough.
inline constexpr std::size_t huge_body = 500'000;

/// Flags the vertices of the smooth bodies. Fluxes through a membrane scale with its area, so a
/// smooth body must keep that. A rough one owes some of it to noise, which is to be smoothed away.
/// Precondition: the creases are marked.
std::vector<char> find_smooth_vertices(const Surface& surface, const analysis::Scales& scales);

/// The area that each smooth body has in a block before remeshing.
class BodyAreas {
public:
    explicit BodyAreas(const edit::Guard& guard) : guard_(guard), before_(measure()) {}

    /// How far each one's area is off by now, as a multiple of what it is allowed. A loss is
    /// negative.
    std::map<analysis::BodyId, double> errors() const;

private:
    std::map<analysis::BodyId, analysis::RegionMeasure> measure() const;

    const edit::Guard& guard_;
    std::map<analysis::BodyId, analysis::RegionMeasure> before_;
};

}  // namespace tomomesh::condition
