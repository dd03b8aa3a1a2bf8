#pragma once

#include "tomomesh/condition/remeshing/sizing.hpp"

namespace tomomesh::condition {

enum class Projection {
    /// Projects the vertex onto the nearest point of the reference surface. This is cheap, but it
    /// copies the noise, and the triangles cut off volume where the surface is convex.
    nearest,
    /// Places the vertex so that its triangles lie on the reference surface on average. This
    /// smooths away detail that is finer than the triangles, and keeps the volume.
    fitted,
};

/// Tangential relaxation (Botsch and Kobbelt 2004): slides each active vertex towards the centroid
/// of its triangles, weighted by the sizing (Dunyach et al. 2013), and projects it back. Corners
/// stay, and curves keep their vertices. Precondition: the guard has a tolerance.
/// @throws Cancelled, leaving the surface valid.
void relax(edit::Guard& guard, const Sizing& sizing, const std::vector<char>& active,
           Projection projection, bool slides = true);

/// Moves fitted vertices back along their normals by as much as curved triangles through them would
/// bulge. Then the curved triangles, not the flat ones, lie on the reference surface on average.
void offset_for_curved_elements(edit::Guard& guard, const std::vector<char>& active);

}  // namespace tomomesh::condition
