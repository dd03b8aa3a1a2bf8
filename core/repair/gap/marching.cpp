#include "tomomesh/repair/gap/marching.hpp"

#include <unordered_map>

#include "tomomesh/voxels/marching.hpp"

namespace tomomesh::repair {
namespace {

using voxels::Index3;

/// A vertex stays this share of a grid edge away from the edge's ends, so that no triangle
/// vanishes.
constexpr double least_edge_share = 0.005;

Index3 corner_offset(unsigned bits) {
    return voxels::Cell{{1, 1, 1}}.voxel(bits);
}

class Marcher {
public:
    Marcher(const Samples& samples, const RetreatField& field, RegionId space,
            const Progress& progress)
        : samples_(samples),
          field_(field),
          space_(space),
          progress_(progress),
          cubes_(samples.kept.mixed_cells([](const voxels::Cell&) { return true; })) {}

    TriangleList run() {
        find_crossings();
        place_vertices();
        using Facet = std::pair<TriangleIndices, RegionId>;
        for (const auto& [corners, cell] : parallel_collect<Facet>(
                 cubes_.size(), [&](std::size_t i, auto& found) { march(cubes_[i], found); })) {
            const RegionId parent = field_.nesting().parent(cell);
            add(corners, {parent == outside ? space_ : parent, cell});
        }
        for (int side = 0; side < 6; ++side) add_caps(side);
        return std::move(list_);
    }

private:
    /// Where a cell's wall passes through a grid edge. The crossings of one edge are stored in
    /// order from the edge's low end.
    struct Crossing {
        std::size_t edge;  // 8 * the number of the low end, plus the bits of the direction
        RegionId cell;
        bool leaves;  // the low end is in the cell
    };

    std::size_t number_of(const Index3& sample) const {
        return samples_.kept.row_number(sample[1], sample[2]) * samples_.grid.size[0] +
               static_cast<std::size_t>(sample[0]);
    }
    Index3 sample_at(std::size_t number) const {
        return samples_.kept.voxel_in_row(number / samples_.grid.size[0],
                                          static_cast<int>(number % samples_.grid.size[0]));
    }
    std::array<Index3, 2> ends_of(std::size_t edge) const {
        return {
            sample_at(edge / 8),
            voxels::shifted(sample_at(edge / 8), corner_offset(static_cast<unsigned>(edge % 8)))};
    }

    /// Calls `visit(cell)` for each sampled cell whose solid holds `label` but not `other`, from
    /// the innermost outwards.
    template <class Visit>
    void for_each_holder(RegionId label, RegionId other, const Visit& visit) const {
        const Nesting& nesting = field_.nesting();
        for (RegionId cell = label; cell != outside && !nesting.holds(cell, other);
             cell = nesting.parent(cell)) {
            if (samples_.cells.contains(cell)) visit(cell);
        }
    }

    void find_crossings() {
        for (const voxels::Cell& cube : cubes_) {
            for (unsigned bits = 1; bits < 8 && samples_.kept.contains(cube.voxel(0)); ++bits) {
                if (cube.labels[bits] == cube.labels[0] ||
                    !samples_.kept.contains(cube.voxel(bits)))
                    continue;
                const std::size_t edge = 8 * number_of(cube.voxel(0)) + bits;
                for_each_holder(cube.labels[0], cube.labels[bits],
                                [&](RegionId cell) { crossings_.push_back({edge, cell, true}); });
                const auto entered = std::ssize(crossings_);
                for_each_holder(cube.labels[bits], cube.labels[0],
                                [&](RegionId cell) { crossings_.push_back({edge, cell, false}); });
                std::reverse(crossings_.begin() + entered, crossings_.end());
            }
        }
    }

    /// Each vertex is found by two steps of the rule of false position.
    void place_vertices() {
        std::vector<std::pair<std::size_t, RegionId>> ends;
        ends.reserve(2 * crossings_.size());
        for (const Crossing& crossing : crossings_) {
            for (const Index3& end : ends_of(crossing.edge))
                ends.emplace_back(number_of(end), crossing.cell);
        }
        std::ranges::sort(ends);
        ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
        std::vector<double> values(ends.size());
        parallel_for(ends.size(), [&](std::size_t i) {
            progress_.check();
            const Index3 sample = sample_at(ends[i].first);
            values[i] =
                field_.at(ends[i].second, samples_.position(sample), samples_.regions.at(sample));
        });
        const auto point_at = [&](std::size_t edge, double share) {
            const auto [low, high] = ends_of(edge);
            return samples_.position(low) +
                   share * (samples_.position(high) - samples_.position(low));
        };
        std::vector<double> shares(crossings_.size());
        parallel_for(shares.size(), [&](std::size_t i) {
            progress_.check();
            const Crossing& crossing = crossings_[i];
            const auto size_at = [&](const Index3& end) {
                const auto found =
                    std::ranges::lower_bound(ends, std::pair{number_of(end), crossing.cell});
                return std::abs(values[static_cast<std::size_t>(found - ends.begin())]) +
                       std::numeric_limits<double>::min();
            };
            const double low = size_at(ends_of(crossing.edge)[0]);
            const double high = size_at(ends_of(crossing.edge)[1]);
            const double share = low / (low + high);
            const double beyond = (crossing.leaves ? 1 : -1) *
                                  field_.at(crossing.cell, point_at(crossing.edge, share));
            shares[i] = beyond > 0 ? share * low / (low + beyond)
                                   : std::lerp(share, 1.0, beyond / (beyond - high));
        });
        for (std::size_t first = 0, last = 0; first < shares.size(); first = last) {
            while (last < shares.size() && crossings_[last].edge == crossings_[first].edge) ++last;
            // Vertices on the same edge may come much closer to each other than to the edge's ends,
            // so that two walls of a narrow gap keep their true distance.
            constexpr double apart = least_edge_share / 20;
            double least = least_edge_share;
            for (std::size_t i = first; i < last; ++i) {
                const double most =
                    1 - least_edge_share - apart * static_cast<double>(last - 1 - i);
                const double share = std::min(std::max(shares[i], least), most);
                list_.points.push_back(point_at(crossings_[i].edge, share));
                least = share + apart;
            }
        }
    }

    /// Precondition: the cell's wall crosses the edge between these neighbours.
    std::uint32_t vertex_between(const Index3& a, const Index3& b, RegionId cell) const {
        const unsigned bits =
            (a[0] != b[0] ? 1U : 0U) | (a[1] != b[1] ? 2U : 0U) | (a[2] != b[2] ? 4U : 0U);
        auto found = std::ranges::lower_bound(crossings_, 8 * number_of(std::min(a, b)) + bits, {},
                                              &Crossing::edge);
        while (found->cell != cell) ++found;
        return static_cast<std::uint32_t>(found - crossings_.begin());
    }

    void march(const voxels::Cell& cube,
               std::vector<std::pair<TriangleIndices, RegionId>>& found) const {
        if (!samples_.kept.contains(cube.voxel(0)) || !samples_.kept.contains(cube.voxel(7)))
            return;
        std::set<RegionId> cells;
        for (const RegionId label : cube.labels)
            for_each_holder(label, outside, [&](RegionId cell) { cells.insert(cell); });
        for (const RegionId cell : cells) {
            std::array<bool, 8> is_inside{};
            for (unsigned n = 0; n < 8; ++n)
                is_inside[n] = field_.nesting().holds(cell, cube.labels[n]);
            std::array<std::array<std::optional<std::uint32_t>, 8>, 8> known;
            const auto vertex = [&](unsigned in, unsigned out) {
                std::optional<std::uint32_t>& own = known[in][out];
                if (!own) own = vertex_between(cube.voxel(in), cube.voxel(out), cell);
                return *own;
            };
            for (const auto& tet : voxels::kuhn_tets) {
                voxels::march_tetrahedron(
                    tet, [&](unsigned n) { return is_inside[n]; },
                    [](unsigned n) { return voxels::to_point(corner_offset(n)); }, vertex,
                    [&](const TriangleIndices& triangle) { found.emplace_back(triangle, cell); });
            }
        }
    }

    /// The corners are wound as seen in the grid's own axes.
    void add(TriangleIndices corners, const Wall& wall) {
        if (samples_.grid.signed_voxel_volume() < 0) std::swap(corners[1], corners[2]);
        list_.add(corners, wall);
    }

    void add_caps(int side) {
        const auto axis = static_cast<std::size_t>(side / 2);
        const std::size_t u = (axis + 1 + (side % 2 == 0 ? 1 : 0)) % 3;
        const std::size_t v = 3 - axis - u;
        const Index3& size = samples_.kept.size();
        Index3 low{};
        low[axis] = side % 2 == 0 ? 0 : size[axis] - 1;
        for (low[v] = 0; low[v] + 1 < size[v]; ++low[v]) {
            progress_.check();
            for (low[u] = 0; low[u] + 1 < size[u]; ++low[u]) {
                const auto corner = [&](unsigned bits) {
                    return voxels::shifted(low, corner_offset(bits));
                };
                add_cap({low, corner(1U << u), corner(1U << u | 1U << v)}, -side - 1);
                add_cap({low, corner(1U << u | 1U << v), corner(1U << v)}, -side - 1);
            }
        }
    }

    /// Caps one triangle of the grid's side. The cells' walls cut corners off that triangle, so
    /// each region's part is convex and can be filled by a fan.
    void add_cap(const std::array<Index3, 3>& corners, MarkerId marker) {
        std::array<RegionId, 3> cells{};
        for (std::size_t k = 0; k < 3; ++k)
            cells[k] = field_.nesting().child_holding(samples_.kept.at(corners[k]), outside);
        if (space_ == outside && cells == std::array<RegionId, 3>{}) return;
        std::map<RegionId, std::vector<std::uint32_t>> rings;
        for (std::size_t k = 0; k < 3; ++k) {
            const auto [entry, is_new] =
                side_vertices_.try_emplace(number_of(corners[k]), list_.points.size());
            if (is_new) list_.points.push_back(samples_.position(corners[k]));
            rings[cells[k]].push_back(entry->second);
            const std::size_t next = (k + 1) % 3;
            for (const RegionId cell : {cells[k], cells[next]}) {
                if (cell == outside || cells[k] == cells[next]) continue;
                const std::uint32_t crossing = vertex_between(corners[k], corners[next], cell);
                rings[cell].push_back(crossing);
                rings[outside].push_back(crossing);
            }
        }
        for (const auto& [cell, ring] : rings) {
            const RegionId region = cell == outside ? space_ : cell;
            for (std::size_t i = 2; i < ring.size() && region != outside; ++i)
                add({ring[0], ring[i - 1], ring[i]}, {outside, region, marker});
        }
    }

    const Samples& samples_;
    const RetreatField& field_;
    RegionId space_;
    const Progress& progress_;
    std::vector<voxels::Cell> cubes_;
    std::vector<Crossing> crossings_;  // crossing i has vertex i
    std::unordered_map<std::size_t, std::uint32_t> side_vertices_;
    TriangleList list_;
};

}  // namespace

TriangleList march_tetrahedra(const Samples& samples, const RetreatField& field, RegionId space,
                              const Progress& progress) {
    return Marcher(samples, field, space, progress).run();
}

}  // namespace tomomesh::repair
