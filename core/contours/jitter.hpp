#pragma once

#include "tomomesh/contours/contour_stack.hpp"

namespace tomomesh::contours {

/// Removes jitter, the error that alignment and tracing add from one section to the next. Each
/// contour is drawn towards the line between its neighbours above and below, by a filter that keeps
/// waves many sections long (Taubin 1995). Offsets far larger than the usual ones are taken as real
/// shape, and stay. The summed area of the contours, and so the volume, is kept. Returns how far
/// the points have moved, as a root mean square.
double remove_jitter(ContourStack& stack, const Progress& progress);

}  // namespace tomomesh::contours
