#include "tomomesh/tetra/filling/refinement.hpp"

#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/tetra/tet_memory.hpp"

namespace tomomesh::tetra {
namespace {

using Cell = Triangulation::Cell;
constexpr std::uint32_t no_cell = Triangulation::no_cell;

/// A tetrahedron is too large if its circumradius is above this share of the size. The edges that
/// are left then average about the size.
constexpr double radius_per_size = 0.76;

/// How fast the size grows with the distance from the existing points.
constexpr double inner_gradation = 0.5;

/// How fast a local size grows with the distance from where it holds: as on the walls.
constexpr double local_gradation = 0.4;

// The least distances of a new point, in multiples of the size. A point nearer to a wall would make
// a flat tetrahedron on the wall, and a point nearer to another point would make a short edge.
constexpr double wall_clearance = 0.45;
constexpr double point_clearance = 0.4;

/// A new tetrahedron must have this volume, relative to the cube of its longest new edge, so that
/// no rounding can turn the volume negative.
constexpr double least_new_volume = 1e-10;

/// A walk to a circumcentre is a few steps long, unless it circles in tetrahedra that are not
/// Delaunay.
constexpr int most_walk_steps = 200;

Vec3 circumcentre(const TetPoints& p) {
    const Vec3 a = p[1] - p[0];
    const Vec3 b = p[2] - p[0];
    const Vec3 c = p[3] - p[0];
    const Vec3 bc = cross(b, c);
    return p[0] + (0.5 / dot(a, bc)) * (squared_norm(a) * bc + squared_norm(b) * cross(c, a) +
                                        squared_norm(c) * cross(a, b));
}

/// Rounding may misjudge a point that lies on the sphere. That only gives a different cavity, which
/// is checked anyway.
bool is_in_circumsphere(const TetPoints& t, const Vec3& p) {
    const Vec3 a = t[0] - p;
    const Vec3 b = t[1] - p;
    const Vec3 c = t[2] - p;
    const Vec3 d = t[3] - p;
    const Vec3 ab = cross(a, b);
    const Vec3 cd = cross(c, d);
    return squared_norm(a) * dot(b, cd) - squared_norm(b) * dot(a, cd) +
               squared_norm(c) * dot(d, ab) - squared_norm(d) * dot(c, ab) >
           0;
}

class Refinement {
public:
    Refinement(Triangulation& mesh, const Box& box, const InnerSizes& sizes)
        : mesh_(mesh), cells_(mesh.cells), box_(box), sizes_(sizes), marks_(cells_.size()) {}

    void run(const Progress& progress) {
        constexpr std::size_t cells_per_check = 4096;  // a few milliseconds' work
        bool has_fresh = true;
        while (has_fresh) {
            has_fresh = false;
            for (std::uint32_t i = 0; i < cells_.size(); ++i) {
                if (i % cells_per_check == 0) progress.check();
                Cell& cell = cells_[i];
                if (!std::exchange(cell.is_fresh, false) || cell.is_dead || cell.region <= outside)
                    continue;
                if (split_if_large(i)) has_fresh = true;
            }
        }
    }

private:
    /// A face of the cavity, wound outwards.
    struct Side {
        TriangleIndices corners;
        std::uint32_t outer;
        std::size_t outer_face;
        bool is_wall;
    };

    double longest_edge(RegionId region) {
        if (region != last_region_) last_limit_ = sizes_.longest_edge(last_region_ = region);
        return last_limit_;
    }

    /// The local size that holds in and round a tetrahedron.
    double local_size_in(const TetPoints& p) {
        const Vec3 middle = centroid(p);
        double size = sizes_.local_size(middle);
        Box box = bounds({p[0], p[1], p[2]});
        box.add(p[3]);
        constexpr double most_steps =
            50;  // a tetrahedron at the box's helpers may be far larger than the mesh
        const int n =
            static_cast<int>(std::min(box.diagonal() / sizes_.sample_spacing, most_steps));
        for (int i = 1; i < n; ++i) {
            for (int j = 1; i + j < n; ++j) {
                for (int k = 1; i + j + k < n; ++k) {
                    const Vec3 q =
                        p[0] + (i * (p[1] - p[0]) + j * (p[2] - p[0]) + k * (p[3] - p[0])) / n;
                    size = std::min(size,
                                    sizes_.local_size(q) + local_gradation * distance(q, middle));
                }
            }
        }
        // Tetrahedra end at half of the allowed volume on average.
        const double expected =
            static_cast<double>(cells_.size()) + 2 * signed_volume(p) / volume_for_edge(size);
        if (expected > surely_fitting_ && box_.contains(middle)) {
            require_memory_for_tets(expected);
            surely_fitting_ = 2 * expected;
        }
        return size;
    }

    bool split_if_large(std::uint32_t i) {
        const Cell cell = cells_[i];
        const TetPoints p = mesh_.points_of(cell.corners);
        const Vec3 centre = circumcentre(p);
        const double radius = distance(centre, p[0]);
        double limit = longest_edge(cell.region);
        if (sizes_.local_size) limit = std::min(limit, local_size_in(p));
        double finest = Box::infinity;
        for (const std::uint32_t v : cell.corners) finest = std::min(finest, mesh_.sizes[v]);
        const double size = std::min(limit, finest + inner_gradation * radius);
        if (!(radius > radius_per_size * size)) return false;
        if (insert(centre, i, size)) return true;
        // The circumcentre of a large tetrahedron on a coarse wall may lie beyond that wall.
        return signed_volume(p) > volume_for_edge(limit) && insert(centroid(p), i, limit);
    }

    /// The cell that holds the point, or none if the way there leads through a wall.
    std::uint32_t walk_to(const Vec3& p, std::uint32_t at) const {
        for (int step = 0; step < most_walk_steps; ++step) {
            const Cell& cell = cells_[at];
            std::uint32_t next = at;
            for (std::size_t n = 0; n < 4 && (next == at || next == no_cell); ++n) {
                const std::size_t k = (n + static_cast<std::size_t>(step)) % 4;
                const TrianglePoints face = mesh_.points_of(cell.face(k));
                if (dot(area_normal(face), p - face[0]) > 0)
                    next = cell.is_wall(k) ? no_cell : cell.neighbours[k];
            }
            if (next == at || next == no_cell) return next;
            at = next;
        }
        return no_cell;
    }

    bool is_clear_of_wall(const Vec3& p, const TriangleIndices& face, double size) const {
        const double own = (mesh_.sizes[face[0]] + mesh_.sizes[face[1]] + mesh_.sizes[face[2]]) / 3;
        const double least = wall_clearance * std::min(size, own);
        return squared_distance(p, mesh_.points_of(face)) > least * least;
    }

    /// Gathers the cells whose spheres hold the point. Fails if it is too near to a wall.
    bool grow_cavity(const Vec3& p, std::uint32_t first, double size) {
        stamp_ += 2;
        cavity_.assign(1, first);
        marks_[first] = stamp_;
        for (std::size_t n = 0; n < cavity_.size(); ++n) {
            const Cell& cell = cells_[cavity_[n]];
            for (std::size_t k = 0; k < 4; ++k) {
                if (cell.is_wall(k) && !is_clear_of_wall(p, cell.face(k), size)) return false;
                const std::uint32_t other = cell.neighbours[k];
                if (cell.is_wall(k) || other == no_cell || marks_[other] >= stamp_) continue;
                const RegionId region = cells_[other].region;
                const bool joins =
                    (region == cells_[first].region || region == Triangulation::unknown) &&
                    is_in_circumsphere(mesh_.points_of(cells_[other].corners), p);
                marks_[other] = joins ? stamp_ : stamp_ + 1;
                if (joins) cavity_.push_back(other);
            }
        }
        return true;
    }

    bool is_side(const Cell& cell, std::size_t k) const {
        return cell.is_wall(k) || cell.neighbours[k] == no_cell ||
               marks_[cell.neighbours[k]] != stamp_;
    }

    bool sees_its_sides(const Vec3& p, const Cell& cell) const {
        for (std::size_t k = 0; k < 4; ++k) {
            if (!is_side(cell, k)) continue;
            const TrianglePoints face = mesh_.points_of(cell.face(k));
            const double reach = std::max(
                {squared_norm(face[0] - p), squared_norm(face[1] - p), squared_norm(face[2] - p)});
            const double six_volume = dot(area_normal(face), face[0] - p);
            if (six_volume <= 0 || six_volume * six_volume <=
                                       least_new_volume * least_new_volume * reach * reach * reach)
                return false;
        }
        return true;
    }

    /// Where the walls keep the tetrahedra from being Delaunay, the point may not see all sides of
    /// its cavity. Removes cells from the cavity until it does. Fails if the cell that holds the
    /// point is removed.
    bool shrink_cavity(const Vec3& p) {
        doubtful_ = cavity_;
        while (!doubtful_.empty()) {
            const std::uint32_t i = doubtful_.back();
            doubtful_.pop_back();
            if (marks_[i] != stamp_ || sees_its_sides(p, cells_[i])) continue;
            if (i == cavity_[0]) return false;
            marks_[i] = stamp_ + 1;
            for (const std::uint32_t other : cells_[i].neighbours) {
                if (other != no_cell) doubtful_.push_back(other);
            }
        }
        std::erase_if(cavity_, [&](std::uint32_t i) { return marks_[i] != stamp_; });
        return true;
    }

    void list_sides() {
        sides_.clear();
        for (const std::uint32_t i : cavity_) {
            const Cell& cell = cells_[i];
            for (std::size_t k = 0; k < 4; ++k) {
                if (!is_side(cell, k)) continue;
                Side& side =
                    sides_.emplace_back(Side{cell.face(k), cell.neighbours[k], 0, cell.is_wall(k)});
                while (side.outer != no_cell && cells_[side.outer].neighbours[side.outer_face] != i)
                    ++side.outer_face;
            }
        }
    }

    bool insert(const Vec3& p, std::uint32_t from, double size) {
        if (!box_.surrounds(p)) return false;
        const std::uint32_t first = walk_to(p, from);
        if (first == no_cell || cells_[first].region != cells_[from].region ||
            !grow_cavity(p, first, size) || !shrink_cavity(p))
            return false;
        list_sides();
        const double least = point_clearance * size;
        const auto is_near = [&](const Side& side) {
            return std::ranges::any_of(side.corners, [&](std::uint32_t v) {
                return squared_norm(mesh_.points[v] - p) < least * least;
            });
        };
        if (std::ranges::any_of(sides_, is_near)) return false;
        mesh_.points.push_back(p);
        mesh_.sizes.push_back(size);
        fill_cavity(static_cast<std::uint32_t>(mesh_.points.size() - 1), cells_[first].region);
        return true;
    }

    std::uint32_t take_cell() {
        if (!free_.empty()) {
            const std::uint32_t i = free_.back();
            free_.pop_back();
            return i;
        }
        cells_.emplace_back();
        marks_.push_back(0);
        return static_cast<std::uint32_t>(cells_.size() - 1);
    }

    /// Joins the point to each side. Two new cells are neighbours if their sides share an edge.
    void fill_cavity(std::uint32_t apex, RegionId region) {
        for (const std::uint32_t i : cavity_) cells_[i].is_dead = true;
        free_.insert(free_.end(), cavity_.begin(), cavity_.end());
        first_edge_.resize(mesh_.points.size(), no_cell);
        edges_.clear();
        for (const Side& side : sides_) {
            const std::uint32_t i = take_cell();
            const auto& [a, b, c] = side.corners;
            cells_[i] = {{apex, a, b, c},
                         {side.outer, no_cell, no_cell, no_cell},
                         region,
                         static_cast<std::uint8_t>(side.is_wall ? 1 : 0)};
            if (side.outer != no_cell) cells_[side.outer].neighbours[side.outer_face] = i;
            for (std::uint32_t k = 0; k < 3; ++k) {
                const std::uint32_t start = side.corners[(k + 1) % 3];
                edges_.push_back(
                    {start, side.corners[(k + 2) % 3], i, k + 1,
                     std::exchange(first_edge_[start], static_cast<std::uint32_t>(edges_.size()))});
            }
        }
        for (const SideEdge& edge : edges_) {
            std::uint32_t twin = first_edge_[edge.to];
            while (edges_[twin].to != edge.from) twin = edges_[twin].next;
            cells_[edge.cell].neighbours[edge.face] = edges_[twin].cell;
        }
        for (const SideEdge& edge : edges_) first_edge_[edge.from] = no_cell;
    }

    /// An edge of a side, in a list of those that start at one point.
    struct SideEdge {
        std::uint32_t from;
        std::uint32_t to;
        std::uint32_t cell;
        std::uint32_t face;
        std::uint32_t next;
    };

    Triangulation& mesh_;
    std::vector<Cell>& cells_;
    Box box_;
    const InnerSizes& sizes_;
    RegionId last_region_ = outside;
    double last_limit_ = 0;
    double surely_fitting_ = 1e6;  // so many tetrahedra are known to fit in memory

    /// For each cell: `stamp_` if the cell is in the cavity, and `stamp_ + 1` if it is known not to
    /// be.
    std::vector<std::uint32_t> marks_;
    std::uint32_t stamp_ = 0;
    std::vector<std::uint32_t> cavity_;
    std::vector<std::uint32_t> doubtful_;
    std::vector<std::uint32_t> free_;
    std::vector<Side> sides_;
    std::vector<SideEdge> edges_;
    std::vector<std::uint32_t> first_edge_;
};

}  // namespace

void refine(Triangulation& mesh, const Box& box, const InnerSizes& sizes,
            const Progress& progress) {
    Refinement(mesh, box, sizes).run(progress);
}

}  // namespace tomomesh::tetra
