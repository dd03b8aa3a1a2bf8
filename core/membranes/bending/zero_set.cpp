#include "tomomesh/membranes/bending/zero_set.hpp"

#include <memory>

namespace tomomesh::membranes {
namespace {

Vec3 corner_offset(unsigned number) {
    return {number & 1U ? 1.0 : 0.0, number & 2U ? 1.0 : 0.0, number & 4U ? 1.0 : 0.0};
}

/// Calls `visit(corner, axis, share)` for each edge that crosses zero, at that share of its length.
template <class Visit>
void for_each_crossed_edge(const LatticeCell& cell, const Visit& visit) {
    for (unsigned corner = 0; corner < 8; ++corner) {
        for (unsigned axis = 0; axis < 3; ++axis) {
            const float from = cell.values[corner];
            const float to = cell.values[corner | 1U << axis];
            if ((from < 0) != (to < 0)) visit(corner, axis, double{from / (from - to)});
        }
    }
}

/// The nodes of a lattice, in blocks that are made when they are first used.
class SparseLattice {
public:
    struct Node {
        float value = NAN;
        std::uint32_t cell = ZeroSet::missed;  // the cell whose lowest corner is this node
    };

    SparseLattice(const voxels::Index3& low, const voxels::Index3& high) : low_(low) {
        for (std::size_t axis = 0; axis < 3; ++axis)
            size_[axis] = static_cast<std::size_t>(high[axis] - low[axis]) / 8 + 1;
        blocks_.resize(size_[0] * size_[1] * size_[2]);
    }

    Node& operator[](const voxels::Index3& at) {
        const auto from_low = [&](std::size_t a) {
            return static_cast<std::size_t>(at[a] - low_[a]);
        };
        const std::size_t i = from_low(0);
        const std::size_t j = from_low(1);
        const std::size_t k = from_low(2);
        auto& block = blocks_[i / 8 + size_[0] * (j / 8 + size_[1] * (k / 8))];
        if (!block) block = std::make_unique<Block>();
        return (*block)[i % 8 + 8 * (j % 8 + 8 * (k % 8))];
    }

private:
    using Block = std::array<Node, 512>;

    voxels::Index3 low_;
    std::array<std::size_t, 3> size_{};
    std::vector<std::unique_ptr<Block>> blocks_;
};

bool is_crossed_face(const LatticeCell& cell, unsigned axis, unsigned side) {
    int below = 0;
    for (unsigned corner = 0; corner < 8; ++corner) {
        if ((corner >> axis & 1U) == side && cell.values[corner] < 0) ++below;
    }
    return below % 4 != 0;
}

}  // namespace

Vec3 LatticeCell::crossing() const {
    Vec3 sum;
    double count = 0;
    for_each_crossed_edge(*this, [&](unsigned corner, unsigned axis, double share) {
        sum += corner_offset(corner) + share * corner_offset(1U << axis);
        ++count;
    });
    return voxels::to_point(at) + sum / count;
}

Vec3 LatticeCell::slope() const {
    Vec3 sum;
    for (unsigned corner = 0; corner < 8; ++corner)
        sum += values[corner] * (2 * corner_offset(corner) - Vec3{1, 1, 1});
    return sum;
}

Vec3 LatticeCell::vector_area() const {
    Vec3 sum;
    // Each crossed edge stands for a square across it, which four cells share.
    for_each_crossed_edge(*this, [&](unsigned corner, unsigned axis, double) {
        sum[axis] += values[corner] < 0 ? 0.25 : -0.25;
    });
    return sum;
}

ZeroSet trace_zero_set(const std::function<double(const Vec3&)>& function, double step,
                       const Box& domain, const std::vector<Vec3>& seeds,
                       const std::function<bool(const LatticeCell&)>& goes_on) {
    SparseLattice lattice(voxels::nearest_voxel(domain.padded(2 * step).low / step),
                          voxels::nearest_voxel(domain.padded(2 * step).high / step));
    ZeroSet found;
    const auto cell_at = [&](const voxels::Index3& at) {
        if (lattice[at].cell != ZeroSet::missed) return lattice[at].cell;
        LatticeCell cell{at};
        for (unsigned corner = 0; corner < 8; ++corner) {
            const voxels::Index3 node = voxels::corner_of(at, 7 - corner);
            float& value = lattice[node].value;
            const Vec3 p = step * voxels::to_point(node);
            if (std::isnan(value))
                value = static_cast<float>(domain.contains(p) ? function(p) : step);
            cell.values[corner] = value;
        }
        if (std::ranges::count_if(cell.values, [](float value) { return value < 0; }) % 8 == 0)
            return ZeroSet::missed;
        found.cells.push_back(cell);
        return lattice[at].cell = static_cast<std::uint32_t>(found.cells.size() - 1);
    };
    for (const Vec3& seed : seeds) {
        const voxels::Index3 at = voxels::nearest_voxel(seed / step - Vec3{0.5, 0.5, 0.5});
        found.seed_cells.push_back(domain.contains(seed) ? cell_at(at) : ZeroSet::missed);
    }
    for (std::uint32_t next = 0; next < found.cells.size(); ++next) {
        const LatticeCell cell = found.cells[next];
        if (!goes_on(cell)) continue;
        for (unsigned face = 0; face < 6; ++face) {
            if (!is_crossed_face(cell, face / 2, face % 2)) continue;
            voxels::Index3 at = cell.at;
            at[face / 2] += face % 2 == 0 ? -1 : 1;
            if (const std::uint32_t other = cell_at(at); other > next && other != ZeroSet::missed)
                found.neighbours.emplace_back(next, other);
        }
    }
    return found;
}

}  // namespace tomomesh::membranes
