#include "tomomesh/tetra/filling/lattice.hpp"

#include <ranges>
#include <unordered_map>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/tetra/filling/wall_depth.hpp"

namespace tomomesh::tetra {
namespace {

constexpr std::uint32_t no_point = ~0U;

constexpr unsigned tets_per_cube = 12;

// The lengths below are multiples of the side of a cube.
constexpr double half_diagonal = 0.8660254037844387;

/// Lattice points lie at least this far from the walls. Every point in a lattice tetrahedron's
/// circumsphere is within 0.66 of a corner, so no wall vertex can lie in that sphere, and the
/// tetrahedron is Delaunay.
constexpr double core_depth = 0.7;

/// A cube is left out if its side exceeds `too_coarse` times the size that the nearest wall asks
/// for. That size is the wall's edge length plus `lattice_gradation` times the distance to the
/// wall.
constexpr double too_coarse = 1.6;
constexpr double lattice_gradation = 0.5;

/// A cube is also left out if its side exceeds this multiple of the local size. The side is 1.15
/// times the edge length that the lattice stands for.
constexpr double too_coarse_locally = 1.25;

/// If a cube's centre is deeper than this, its points are in the core and no wall makes it too
/// coarse. A lower bound on its depth is then enough, which saves a search of the walls.
constexpr double surely_deep =
    std::max(half_diagonal + core_depth, 1 / (too_coarse * lattice_gradation));

struct Cube {
    Vec3 low;
    double side = 0;
    WallDepth::Sample middle{};  // deep inside, the depth is only a lower bound

    Vec3 centre() const { return low + Vec3{side, side, side} / 2; }
};

struct LatticeSite {
    Vec3 position;
    /// If set, `position` is not a point to add, but the low corner of a cube that is left out.
    bool is_gap = false;
};

/// Finds the lattice points in a region's core, in Morton order. Each cube contributes its low
/// corner and its centre. All coordinates are exact, so coplanar points are exactly coplanar for
/// TetGen too.
class Octree {
public:
    Octree(const blocks::FlatMesh& mesh, RegionId region, double volume,
           const SizeField& local_size)
        : depth_(mesh, region), local_size_(local_size) {
        // The side is rounded to few bits, so that its multiples are exact.
        constexpr int significant_bits = 8;
        int exponent = 0;
        const double digits = std::frexp(std::cbrt(tets_per_cube * volume), &exponent);
        side_ = std::ldexp(std::round(std::ldexp(digits, significant_bits)),
                           exponent - significant_bits);
        const Box& box = depth_.bounds();
        root_.side = side_;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            root_.low[axis] = side_ * (std::floor(box.low[axis] / side_) - 1);
            while (root_.low[axis] + root_.side < box.high[axis]) root_.side *= 2;
        }
        root_.middle = depth_.at(root_.centre());
    }

    double side() const { return side_; }
    const Vec3& origin() const { return root_.low; }

    std::vector<LatticeSite> sites(const Progress& progress) const {
        constexpr std::size_t cubes_per_task = 64;  // few, since each searches the walls
        std::vector<Cube> cubes{root_};
        for (double side = root_.side; side > side_; side /= 2) {
            cubes = parallel_collect<Cube>(
                cubes.size(),
                [&](std::size_t i, auto& found) {
                    progress.check();
                    for_each_half(cubes[i], [&](const Cube& half) { found.push_back(half); });
                },
                cubes_per_task);
        }
        return parallel_collect<LatticeSite>(
            cubes.size(), [&](std::size_t i, auto& found) { add_sites(cubes[i], found); });
    }

private:
    /// Visits those of a cube's eight children that may reach into the core.
    template <class Visit>
    void for_each_half(const Cube& cube, const Visit& visit) const {
        const double side = cube.side / 2;
        const double apart = half_diagonal * side;
        for (unsigned n = 0; n < 8; ++n) {
            const Vec3 step{side * (n & 1U), side * (n >> 1U & 1U), side * (n >> 2U)};
            Cube half{cube.low + step, side, {cube.middle.depth - apart, Box::infinity}};
            const bool is_exact = cube.middle.wall_size < Box::infinity;
            if (half.middle.depth < surely_deep * side) {
                half.middle = depth_.at(
                    half.centre(), is_exact ? std::abs(cube.middle.depth) + apart : Box::infinity);
            }
            if (half.middle.depth > core_depth * side_ - apart) visit(half);
        }
    }

    void add_sites(const Cube& cube, std::vector<LatticeSite>& sites) const {
        const auto& [depth, wall_size] = cube.middle;
        const double size = wall_size + lattice_gradation * std::abs(depth);
        if (side_ > too_coarse * size ||
            (local_size_ && side_ > too_coarse_locally * local_size_(cube.centre()))) {
            sites.push_back({cube.low, true});
            return;
        }
        const double apart = half_diagonal * side_;
        const double least = core_depth * side_;
        if (depth - apart >= least || depth_.at(cube.low, std::abs(depth) + apart).depth >= least)
            sites.push_back({cube.low});
        if (depth >= least) sites.push_back({cube.centre()});
    }

    WallDepth depth_;
    const SizeField& local_size_;
    double side_ = 0;
    Cube root_;
};

/// A lattice point, in half sides from the origin: even for a corner, odd for a centre.
using LatticeNode = std::array<std::int32_t, 3>;

LatticeNode reflected(const LatticeNode& p, const LatticeNode& a, const LatticeNode& b) {
    return {a[0] + b[0] - p[0], a[1] + b[1] - p[1], a[2] + b[2] - p[2]};
}

/// The numbers of the core's points, held in bricks so that a thin region needs little memory.
class CorePoints {
public:
    void set(const LatticeNode& node, std::uint32_t number) {
        const auto [brick, is_new] = bricks_.try_emplace(brick_of(node));
        if (is_new) brick->second.fill(no_point);
        brick->second[place_of(node)] = number;
    }

    /// Returns a function that gives a node's point number, or `no_point`. The function remembers
    /// the last brick, so it is quickest on successive nodes that are close together.
    auto reader() const {
        return [this, key = ~std::uint64_t{0},
                brick = static_cast<const Brick*>(nullptr)](const LatticeNode& node) mutable {
            if (const std::uint64_t wanted = brick_of(node); wanted != key) {
                key = wanted;
                const auto found = bricks_.find(key);
                brick = found == bricks_.end() ? nullptr : &found->second;
            }
            return brick == nullptr ? no_point : (*brick)[place_of(node)];
        };
    }

private:
    static constexpr int cubes = 8;              // along each side, which makes a brick 4 KiB
    static constexpr std::size_t key_bits = 21;  // for each axis, so that three fit in a key
    using Brick = std::array<std::uint32_t, std::size_t{2} * cubes * cubes * cubes>;

    static std::uint64_t brick_of(const LatticeNode& node) {
        const auto along = [&](std::size_t axis) {
            return static_cast<std::uint64_t>(node[axis] / (2 * cubes)) << (key_bits * axis);
        };
        return along(0) | along(1) | along(2);
    }

    static std::size_t place_of(const LatticeNode& node) {
        const auto along = [&](std::size_t axis) {
            return static_cast<std::size_t>(node[axis]) / 2 % cubes;
        };
        return ((along(2) * cubes + along(1)) * cubes + along(0)) * 2 +
               static_cast<std::size_t>(node[0]) % 2;
    }

    std::unordered_map<std::uint64_t, Brick> bricks_;
};

/// Adds the twelve tetrahedra between a cube's centre and the next centre along each axis, except
/// those with a corner outside the core. Their faces on the core's boundary go into `faces`, wound
/// inwards.
template <class Reader>
void add_tets(const LatticeNode& centre, Reader& number_of, std::vector<TetIndices>& tets,
              std::vector<TriangleIndices>& faces) {
    const std::uint32_t own = number_of(centre);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        LatticeNode next = centre;
        next[axis] += 2;
        const std::uint32_t other = number_of(next);
        if (other == no_point) continue;
        std::array<LatticeNode, 4> square{centre, centre, centre, centre};
        TetIndices numbers{};
        for (std::size_t k = 0; k < 4; ++k) {
            square[k][axis] += 1;
            square[k][(axis + 1) % 3] += k == 1 || k == 2 ? 1 : -1;
            square[k][(axis + 2) % 3] += k >= 2 ? 1 : -1;
            numbers[k] = number_of(square[k]);
        }
        for (std::size_t k = 0; k < 4; ++k) {
            const std::size_t l = (k + 1) % 4;
            if (numbers[k] == no_point || numbers[l] == no_point) continue;
            const TetIndices& tet =
                tets.emplace_back(TetIndices{own, other, numbers[k], numbers[l]});
            const TetIndices beyond{number_of(reflected(centre, square[k], square[l])),
                                    number_of(reflected(next, square[k], square[l])),
                                    numbers[(k + 2) % 4], numbers[(k + 3) % 4]};
            for (std::size_t i = 0; i < 4; ++i) {
                const auto& [a, b, c] = outward_faces[i];
                if (beyond[i] == no_point) faces.push_back({tet[a], tet[c], tet[b]});
            }
        }
    }
}

/// Adds the octree's points to `points`. Returns the centres of the core's cubes.
std::vector<LatticeNode> place_points(const Octree& octree, std::vector<Vec3>& points,
                                      CorePoints& core, const Progress& progress) {
    const auto node_at = [&](const Vec3& p) {
        const Vec3 steps = (2 / octree.side()) * (p - octree.origin());
        const auto whole = [](double x) { return static_cast<std::int32_t>(std::lrint(x)); };
        return LatticeNode{whole(steps.x), whole(steps.y), whole(steps.z)};
    };
    std::vector<LatticeNode> centres;
    std::vector<LatticeNode> gaps;
    for (const auto& [position, is_gap] : octree.sites(progress)) {
        const LatticeNode node = node_at(position);
        if (is_gap) {
            gaps.push_back(node);
            continue;
        }
        core.set(node, static_cast<std::uint32_t>(points.size()));
        if (node[0] % 2 == 1) centres.push_back(node);
        points.push_back(position);
    }
    // The corners of a cube that is left out are removed too, since the finer points that will fill
    // the cube would come too near to them.
    for (const auto& [x, y, z] : gaps) {
        for (int n = 0; n < 8; ++n)
            core.set({x + 2 * (n % 2), y + 2 * (n / 2 % 2), z + 2 * (n / 4)}, no_point);
    }
    return centres;
}

}  // namespace

void fill_core(blocks::FlatMesh& mesh, RegionId region, double volume, const SizeField& local_size,
               const Progress& progress) {
    CorePoints core;
    const std::vector<LatticeNode> centres =
        place_points(Octree(mesh, region, volume, local_size), mesh.points, core, progress);
    mesh.states.resize(mesh.points.size());

    constexpr std::size_t block = 2048;  // centres for each task, which share one reader
    // Doing all blocks at once would hold a second copy of all the tetrahedra in memory.
    constexpr std::size_t blocks_at_once = 64;
    for (std::size_t first = 0; first < centres.size(); first += block * blocks_at_once) {
        const std::size_t count = std::min(centres.size() - first, block * blocks_at_once);
        std::vector<std::vector<TetIndices>> tets(blocks_at_once);
        std::vector<std::vector<TriangleIndices>> faces(tets.size());
        parallel_blocks(count, block, [&](std::size_t begin, std::size_t end) {
            progress.check();
            auto number_of = core.reader();
            tets[begin / block].reserve(tets_per_cube * (end - begin));
            for (std::size_t i = begin; i < end; ++i)
                add_tets(centres[first + i], number_of, tets[begin / block], faces[begin / block]);
        });
        for (const std::vector<TetIndices>& part : tets)
            mesh.tets.insert(mesh.tets.end(), part.begin(), part.end());
        for (const TriangleIndices& face : faces | std::views::join) {
            mesh.triangles.push_back({.corners = face,
                                      .wall = {region, region},
                                      .is_open_behind = true,
                                      .is_front = true,
                                      .is_of_lattice = true});
        }
    }
    mesh.regions.resize(mesh.tets.size(), region);
}

}  // namespace tomomesh::tetra
