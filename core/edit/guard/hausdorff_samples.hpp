#pragma once

#include <vector>

#include "tomomesh/edit/vertex_state.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::edit {

/// Samples that bound the one-sided Hausdorff distance from the input to the edited surface. They
/// are the input's vertices, once for each wall that they are on. Each is owned by a present
/// triangle of that wall within the tolerance, and an edit that would leave one without an owner is
/// refused. The distance back to the input alone would let a thin protrusion shrink away.
class HausdorffSamples {
public:
    using Id = std::uint32_t;

    struct Sample {
        Vec3 point;
        float tolerance = 0;  // these two are those of its vertex
        float spent = 0;
    };

    HausdorffSamples() = default;
    HausdorffSamples(const Surface& surface, const std::vector<VertexState>& states);

    /// Calls `visit(id, sample)` until it returns true, and returns whether it did.
    template <class Visit>
    bool any_of(Triangle t, const Visit& visit) const {
        if (t.index() >= first_.size()) return false;
        for (Id a = first_[t.index()]; a != none; a = next_[a]) {
            if (visit(a, samples_[a])) return true;
        }
        return false;
    }

    /// Takes all samples from a triangle. Each must then be assigned to another.
    void unassign(Triangle t) {
        if (t.index() < first_.size()) first_[t.index()] = none;
    }

    void assign(Id sample, Triangle owner) {
        if (owner.index() >= first_.size()) first_.resize(owner.index() + 1, none);
        next_[sample] = std::exchange(first_[owner.index()], sample);
    }

    void reassign(Id sample, Triangle from, Triangle to);

private:
    static constexpr Id none = ~0U;

    std::vector<Sample> samples_;
    std::vector<Id> next_;
    std::vector<Id> first_;
};

}  // namespace tomomesh::edit
