#include "tomomesh/edit/guard/hausdorff_samples.hpp"

namespace tomomesh::edit {

HausdorffSamples::HausdorffSamples(const Surface& surface, const std::vector<VertexState>& states)
    : first_(surface.index_bound<3>(), none) {
    std::vector<Wall> seen;
    for (const Vertex v : surface.all<1>()) {
        seen.clear();
        surface.for_each_coface<3>(v, [&](Triangle t) {
            if (std::ranges::find(seen, surface.wall(t)) != seen.end()) return;
            seen.push_back(surface.wall(t));
            samples_.push_back(
                {surface.position(v), states[v.index()].tolerance, states[v.index()].spent});
            next_.push_back(none);
            assign(static_cast<Id>(next_.size() - 1), t);
        });
    }
}

void HausdorffSamples::reassign(Id sample, Triangle from, Triangle to) {
    Id* link = &first_[from.index()];
    while (*link != sample) link = &next_[*link];
    *link = next_[sample];
    assign(sample, to);
}

}  // namespace tomomesh::edit
