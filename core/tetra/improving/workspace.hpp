#pragma once

#include <span>

#include "tomomesh/blocks/block.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/tetra/improving/tet_quality.hpp"
#include "tomomesh/tetra/improving/tet_stars.hpp"

namespace tomomesh::tetra {

struct NewTet {
    TetIndices corners;  // `none` is the vertex that the edit adds
    RegionId region;
};

/// A change to the tetrahedra that has been planned, but not made. True if there is one. It holds
/// until another is made.
struct TetEdit {
    double before = 0;  // the worst quality among the tetrahedra that it touches
    double after = 0;

    std::vector<TetId> old{};
    std::vector<NewTet> fresh{};

    VertexId moved = none;
    Vec3 to{};  // where a vertex is moved or added

    edit::SurfaceEdit wall{};  // what the guard has allowed, if a wall changes too

    explicit operator bool() const { return !old.empty() || moved != none; }
};

/// What an edit aims for, and may spend on it. All are sines of angles.
struct Goal {
    double quality = 0;
    double wall_floor = 0;  // no wall triangle's smallest angle may fall below this

    /// An edit would be the same for each tetrahedron that it touches, so it is left to the worst.
    /// None is planned round one whose quality is below this.
    double own_quality = too_large;

    // For a contraction that is made for the sake of the size. It may lower the quality down to the
    // first. With the second, the ends must meet between them.
    double good_enough = 1;
    bool must_move = false;
};

/// The firm limit on the volume of each region's tetrahedra.
class VolumeLimits {
public:
    explicit VolumeLimits(const Legend& legend);

    /// Infinite for none.
    double operator()(RegionId region) const {
        if (limits_.empty()) return Box::infinity;
        const auto found = limits_.find(region);
        return found == limits_.end() ? Box::infinity : found->second;
    }

private:
    std::map<RegionId, double> limits_;
};

/// The tetrahedra of a block under improvement, and their walls as a guarded surface. Positive
/// tetrahedra cannot overlap their neighbours; the guard sees to it that walls do not cross in the
/// open, and stay within the tolerance.
class Workspace {
public:
    /// `tolerance_share` is as for `BlockWalls`.
    Workspace(blocks::Block& block, const Legend& legend, const edit::WholeRegions& wholes,
              double tolerance_share, const Progress& progress);

    const blocks::Block& block() const { return block_; }
    const TetStars& mesh() const { return mesh_; }
    const Surface& walls() const { return walls_.surface(); }
    const edit::Guard& guard() const { return walls_.guard(); }

    /// The same vertex among the walls; null if it is on none.
    Vertex on_wall(VertexId v) const { return on_wall_[v]; }
    VertexId in_mesh(Vertex v) const { return in_mesh_[v.index()]; }

    /// Null unless the edge lies on a wall.
    Edge wall_edge(VertexId a, VertexId b) const {
        return on_wall(a) && on_wall(b) ? walls().find(std::array{on_wall(a), on_wall(b)}) : Edge{};
    }

    /// The tetrahedron beyond the face that lacks corner `k`; none at a wall, or at the block's
    /// end.
    TetId across(TetId t, std::size_t k) const;

    double max_volume(RegionId region) const { return limits_(region); }
    double quality(TetId t) const { return qualities_[t]; }
    double quality(const NewTet& t) const {
        return tet_quality(mesh_.points(t.corners), max_volume(t.region));
    }
    double worst_of(std::span<const TetId> tets) const;
    std::vector<TetId> tets_below(double quality) const;

    /// Whether an edit leaves each closed region within this share of the volume that it had at
    /// first, or at least takes it no further off.
    bool keeps_volumes(const TetEdit& edit, double share) const;

    /// Plans an edit for each of the tetrahedra that is still there when its turn comes, roughly
    /// the worst first, and makes it. Returns how many were made.
    std::size_t edit_each(std::vector<TetId> tets, const std::function<TetEdit(TetId)>& plan);

    /// Returns the vertex that the edit adds, if any.
    VertexId commit(const TetEdit& edit);

    /// Moves the walls towards the volumes that the regions had at first, wherever that leaves the
    /// tetrahedra at the quality `enough`, or no worse than they are.
    void restore_volumes(double enough);

    /// Makes that aim for the block's share of so much more volume, in all of a region.
    void owe_volume(RegionId region, double volume) {
        if (restorer_.shares().contains(region))
            restorer_.add(region, restorer_.shares().at(region) * volume);
    }

    /// Whether the last `edit_each` changed a tetrahedron at one of this one's corners.
    bool is_near_last_edits(TetId t) const;

    /// Leaves the result in the block. Nothing else may be called after it.
    void store();

private:
    struct RegionVolume {
        double volume = 0;
        double drift = 0;
    };

    std::vector<std::pair<RegionId, double>> volume_changes(const edit::SurfaceEdit& edit) const;
    float measure(TetId t) const {
        return static_cast<float>(quality(NewTet{mesh_.corners(t), mesh_.region(t)}));
    }

    blocks::Block& block_;
    VolumeLimits limits_;
    const Progress& progress_;
    TetStars mesh_;
    blocks::BlockWalls walls_;
    edit::VolumeRestorer restorer_;
    std::vector<Vertex> on_wall_;
    std::vector<VertexId> in_mesh_;
    bool has_sheets_ = false;
    std::map<RegionId, RegionVolume> volumes_;
    std::vector<float> qualities_;  // 1 at a free index
    std::vector<char> touched_;     // by vertex
};

/// The ends of each edge of a tetrahedron, by its corners.
inline constexpr std::array<std::array<std::size_t, 2>, 6> corner_pairs{
    {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};

/// Whether a quality is better by enough that rounding cannot keep edits going round.
inline bool is_gain(double after, double before) {
    constexpr double surely_positive = 1e-9;  // far above the rounding of a flat tetrahedron
    constexpr double least_share = 1e-3;      // far above that of a quality stored as a float
    return after > surely_positive && after > before + least_share * std::abs(before);
}

}  // namespace tomomesh::tetra
