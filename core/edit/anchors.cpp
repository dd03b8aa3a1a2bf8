#include "tomomesh/edit/anchors.hpp"

namespace tomomesh {

Anchors::Anchors(const Surface& surface) : first_(surface.index_bound<3>(), none) {
    std::vector<Wall> seen;
    for (const Vertex v : surface.all<1>()) {
        seen.clear();
        surface.for_each_coface<3>(v, [&](Triangle t) {
            if (std::ranges::find(seen, surface.wall(t)) != seen.end()) return;
            seen.push_back(surface.wall(t));
            points_.push_back(surface.position(v));
            next_.push_back(none);
            give(static_cast<Anchor>(next_.size() - 1), t);
        });
    }
}

void Anchors::hand_over(Anchor anchor, Triangle from, Triangle to) {
    Anchor* link = &first_[from.index()];
    while (*link != anchor) link = &next_[*link];
    *link = next_[anchor];
    give(anchor, to);
}

}  // namespace tomomesh
