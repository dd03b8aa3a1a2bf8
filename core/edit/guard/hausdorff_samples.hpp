#pragma once

#include <vector>

#include "tomomesh/edit/vertex_state.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::edit {

/// Samples that bound the one-sided Hausdorff distance from the input to the edited surface. There
/// is a sample for each input vertex and each wall that the vertex lies on. Each sample is owned by
/// a current triangle of the same wall that lies within the tolerance. The guard refuses an edit
/// that would leave a sample without an owner. Bounding only the opposite distance, from the edited
/// surface to the input, would let a thin protrusion shrink away.
class HausdorffSamples {
public:
    using Id = std::uint32_t;

    struct Sample {
        Vec3 point;
        float tolerance = 0;  // `tolerance` and `spent` are copied from the vertex's state
        float spent = 0;
    };

    HausdorffSamples() = default;
    HausdorffSamples(const Surface& surface, const std::vector<VertexState>& states);

    /// Calls `visit(id, sample)` for the samples that a triangle owns, and stops when a call
    /// returns true. Returns whether any call did.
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
