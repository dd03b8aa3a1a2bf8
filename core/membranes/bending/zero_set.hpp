#pragma once

#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::membranes {

/// A cube of a lattice, through which the zero set of a function passes.
struct LatticeCell {
    voxels::Index3 at{};            // its lowest corner, in steps from the origin
    std::array<float, 8> values{};  // bit a of a corner's number is set on the far side of axis a

    /// The mean of the places where the edges cross zero, in steps.
    Vec3 crossing() const;

    /// The function's gradient at the middle, times four steps.
    Vec3 slope() const;

    /// The cell's share of the vector area of the zero set, in square steps. It points uphill.
    Vec3 vector_area() const;
};

struct ZeroSet {
    std::vector<LatticeCell> cells;
    /// The pairs of cells whose shared face the zero set crosses.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> neighbours;
    std::vector<std::uint32_t>
        seed_cells;  // by seed; `missed` if the set is not in the seed's cell

    static constexpr std::uint32_t missed = ~0U;
};

/// The parts of a function's zero set that pass by the seeds, found by continuation (Wyvill,
/// McPheeters and Wyvill 1986), so that the time follows their area. The function counts as
/// positive beyond the domain. `goes_on` is called for each cell in turn, and may stop the search
/// there.
ZeroSet trace_zero_set(const std::function<double(const Vec3&)>& function, double step,
                       const Box& domain, const std::vector<Vec3>& seeds,
                       const std::function<bool(const LatticeCell&)>& goes_on);

}  // namespace tomomesh::membranes
