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

/// A change to the tetrahedra that has been planned, but not made. Converts to false if it is
/// empty. It is valid only until another edit is made.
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

/// The quality that an edit aims for, and the limits that it must keep. All numbers are sines of
/// angles.
struct Goal {
    double quality = 0;
    double wall_floor = 0;  // no wall triangle's smallest angle may fall below this

    /// The quality of the tetrahedron that is being mended. An edit that touches a worse
    /// tetrahedron is not planned, since the same edit is tried when that worse tetrahedron has its
    /// turn.
    double own_quality = too_large;

    // These two serve contractions that coarsen the mesh. Such a contraction may lower the quality
    // down to `good_enough`. With `must_move`, the edge's ends must meet at a point between them.
    double good_enough = 1;
    bool must_move = false;
};

/// The firm limit on the volume of each region's tetrahedra.
class VolumeLimits {
public:
    explicit VolumeLimits(const Legend& legend);

    /// The region's limit, or infinity if it has none.
    double operator()(RegionId region) const {
        if (limits_.empty()) return Box::infinity;
        const auto found = limits_.find(region);
        return found == limits_.end() ? Box::infinity : found->second;
    }

private:
    std::map<RegionId, double> limits_;
};

/// The tetrahedra of a block under improvement, and their walls as a guarded surface. Positive
/// tetrahedra cannot overlap their neighbours. The guard keeps walls from crossing where there are
/// no tetrahedra between them, and keeps them within the tolerance.
class Workspace {
public:
    /// `tolerance_share` is as for `BlockWalls`.
    Workspace(blocks::Block& block, const Legend& legend, const edit::WholeRegions& wholes,
              double tolerance_share, const Progress& progress);

    const blocks::Block& block() const { return block_; }
    const TetStars& mesh() const { return mesh_; }
    const Surface& walls() const { return walls_.surface(); }
    const edit::Guard& guard() const { return walls_.guard(); }

    /// The vertex of the walls' surface that corresponds to `v`; null if `v` is on no wall.
    Vertex on_wall(VertexId v) const { return on_wall_[v]; }
    VertexId in_mesh(Vertex v) const { return in_mesh_[v.index()]; }

    /// Null unless the edge lies on a wall.
    Edge wall_edge(VertexId a, VertexId b) const {
        return on_wall(a) && on_wall(b) ? walls().find(std::array{on_wall(a), on_wall(b)}) : Edge{};
    }

    /// The tetrahedron beyond the face opposite corner `k`; `none` at a wall or at the block's
    /// border.
    TetId across(TetId t, std::size_t k) const;

    double max_volume(RegionId region) const { return limits_(region); }
    double quality(TetId t) const { return qualities_[t]; }
    double quality(const NewTet& t) const {
        return tet_quality(mesh_.points(t.corners), max_volume(t.region));
    }
    double worst_of(std::span<const TetId> tets) const;
    std::vector<TetId> tets_below(double quality) const;

    /// Whether an edit leaves each closed region's volume within this share of its initial value,
    /// or at least takes it no further from that value.
    bool keeps_volumes(const TetEdit& edit, double share) const;

    /// Calls `plan` for each listed tetrahedron that still exists when its turn comes, roughly the
    /// worst first, and makes the planned edit. Returns the number of edits made.
    std::size_t edit_each(std::vector<TetId> tets, const std::function<TetEdit(TetId)>& plan);

    /// Returns the vertex that the edit adds, if any.
    VertexId commit(const TetEdit& edit);

    /// Moves the walls so that the regions regain their initial volumes. A move is made only if
    /// each tetrahedron keeps the quality `enough`, or gets no worse.
    void restore_volumes(double enough);

    /// Tells `restore_volumes` that the whole region lacks this much volume. The block makes up its
    /// own share of that amount.
    void owe_volume(RegionId region, double volume) {
        if (restorer_.shares().contains(region))
            restorer_.add(region, restorer_.shares().at(region) * volume);
    }

    /// Whether the last `edit_each` changed any tetrahedron that shares a corner with `t`.
    bool is_near_last_edits(TetId t) const;

    /// Writes the result back to the block. No other method may be called afterwards.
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
    std::vector<float> qualities_;  // by tetrahedron; 1 for a removed one
    std::vector<char> touched_;     // by vertex
};

/// The ends of each edge of a tetrahedron, by its corners.
inline constexpr std::array<std::array<std::size_t, 2>, 6> corner_pairs{
    {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};

/// Whether `after` is better by more than rounding error, so that edits cannot undo each other for
/// ever.
inline bool is_gain(double after, double before) {
    constexpr double surely_positive = 1e-9;  // far above the rounding of a flat tetrahedron
    constexpr double least_share = 1e-3;      // far above the rounding of a quality held as a float
    return after > surely_positive && after > before + least_share * std::abs(before);
}

}  // namespace tomomesh::tetra
