#pragma once

#include "tomomesh/edit/guard.hpp"

// GAMer's smoothing (Yu et al. 2008). Both functions move only active vertices, each along its own
// patch or curve, and add no crossing. @throws Cancelled, leaving the surface valid.

namespace tomomesh::condition {

struct SmoothOptions {
    int passes = 6;
    int rings = 2;                 // reach of the structure tensor
    bool preserve_ridges = false;  // do not flip edges at which the surface bends
};

/// Angle-based smoothing, damped by the structure tensor so that ridges stay, and edge flips.
void smooth(edit::Guard& guard, const std::vector<char>& active, const SmoothOptions& options,
            Progress& progress);

/// Turns each triangle towards the mean of its neighbours' normals, weighted by exp(k n.n').
void normal_smooth(edit::Guard& guard, const std::vector<char>& active, double k);

}  // namespace tomomesh::condition
