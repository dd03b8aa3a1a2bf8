#pragma once

#include <vector>

#include "tomomesh/model/surface.hpp"

namespace tomomesh {

/// The vertices of a surface as it was, each held by a present triangle of its wall that lies
/// within the tolerance. They stop a thin protrusion from being worn away edit by edit, which
/// measuring from the new surface to the old would never notice.
class Anchors {
public:
    using Anchor = std::uint32_t;

    Anchors() = default;
    explicit Anchors(const Surface& surface);

    /// Calls `visit(anchor, position)` until it returns true, and returns whether it did.
    template <class Visit>
    bool any_of(Triangle t, const Visit& visit) const {
        if (t.index() >= first_.size()) return false;
        for (Anchor a = first_[t.index()]; a != none; a = next_[a]) {
            if (visit(a, points_[a])) return true;
        }
        return false;
    }

    /// Lets go of all that the triangle holds. Each must then be given to a holder.
    void release(Triangle t) {
        if (t.index() < first_.size()) first_[t.index()] = none;
    }

    void give(Anchor anchor, Triangle holder) {
        if (holder.index() >= first_.size()) first_.resize(holder.index() + 1, none);
        next_[anchor] = std::exchange(first_[holder.index()], anchor);
    }

    void hand_over(Anchor anchor, Triangle from, Triangle to);

private:
    static constexpr Anchor none = ~0U;

    std::vector<Vec3> points_;
    std::vector<Anchor> next_;
    std::vector<Anchor> first_;
};

}  // namespace tomomesh
