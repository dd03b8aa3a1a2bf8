#pragma once

#include <span>

#include "tomomesh/edit/guard.hpp"
#include "tomomesh/model/volume_mesh.hpp"
#include "tomomesh/tetra/improving/tet_quality.hpp"

namespace tomomesh::tetra {

struct NewTet {
    TetCorners corners;  // a null one is the vertex that the edit adds
    RegionId region;
};

/// A change to the tetrahedra that has been planned, but not made. True if there is one. It holds
/// until another is made whose `reach` overlaps its own.
struct TetEdit {
    double before = 0;  // the worst quality among the tetrahedra that it touches
    double after = 0;

    std::vector<Tet> old{};
    std::vector<NewTet> fresh{};

    Vertex moved{};
    std::vector<Tet> star{};  // the tetrahedra at the moved vertex that stay
    Vec3 to{};                // where a vertex is moved or added

    edit::SurfaceEdit wall{};  // what the guard has allowed, if a wall changes too
    Box reach{};

    explicit operator bool() const { return !old.empty() || moved; }
};

/// What an edit aims for, and may spend on it. All are sines of angles.
struct Goal {
    double quality = 0;
    double wall_floor = 0;  // no wall triangle's smallest angle may fall below this

    /// An edit would be the same for each tetrahedron that it touches, so it is left to the worst.
    /// None is planned round one whose quality is below this.
    double own_quality = too_large;
};

/// A volume mesh under improvement, and its walls as a guarded surface on the same keys. Positive
/// tetrahedra cannot overlap their neighbours; the guard sees to it that walls do not cross in the
/// open, and stay within the tolerance.
class Workspace {
public:
    Workspace(VolumeMesh& mesh, const Legend& legend, const edit::Tolerance& tolerance,
              Progress& progress);

    const VolumeMesh& mesh() const { return mesh_; }
    const Surface& walls() const { return walls_; }
    const edit::Guard& guard() const { return guard_; }

    /// The same vertex in the other complex; null if it is on no wall.
    Vertex on_wall(Vertex v) const { return walls_.find(std::array{mesh_.key(v)}); }
    bool is_wall(Triangle face) const { return mesh_[face].marker != unmarked; }

    /// The tetrahedron on the other side of a face, or null.
    Tet across(Tet t, Triangle face) const;
    std::array<Edge, 6> edges(Tet t) const;

    /// The tetrahedra that contain a simplex.
    template <std::size_t K>
    void gather(Simplex<K> s, std::vector<Tet>& tets) const {
        tets.clear();
        mesh_.for_each_coface<4>(s, [&](Tet t) { tets.push_back(t); });
    }

    double max_volume(RegionId region) const;
    double quality(Tet t) const { return qualities_[t.index()]; }
    double quality(const NewTet& t) const {
        return tet_quality(mesh_.points(t.corners), max_volume(t.region));
    }
    double worst_of(std::span<const Tet> tets) const;
    std::vector<Tet> tets_below(double quality) const;

    /// Whether an edit leaves each closed region within this share of the volume that it had at
    /// first, or at least takes it no further off.
    bool keeps_volumes(const TetEdit& edit, double share) const;

    /// Plans an edit for each of the tetrahedra that is still there when its turn comes, the worst
    /// first, and makes it: see `make_edits`. Returns how many were made.
    std::size_t edit_each(std::span<const Tet> tets, const std::function<TetEdit(Tet)>& plan);

    /// Moves the walls towards the volumes that the regions had at first, wherever that leaves the
    /// tetrahedra at the quality `enough`, or no worse than they are.
    void restore_volumes(double enough);

    /// Whether the last `edit_each` changed a tetrahedron at one of this one's corners.
    bool is_near_last_edits(Tet t) const;

private:
    struct RegionVolume {
        double volume = 0;
        double drift = 0;
    };

    std::vector<std::pair<RegionId, double>> volume_changes(const edit::SurfaceEdit& edit) const;
    Box reach_of(const TetEdit& edit) const;
    void commit(const TetEdit& edit);
    float measure(Tet t) const;

    VolumeMesh& mesh_;
    Surface walls_;
    edit::Guard guard_;
    Progress& progress_;
    std::map<RegionId, double> max_volumes_;
    std::map<RegionId, RegionVolume> volumes_;
    std::vector<float> qualities_;  // 1 at a free index
    std::vector<char> touched_;     // by vertex
};

/// The corners of a tetrahedron other than `v`, such that they are positive followed by `v`.
inline std::array<Vertex, 3> base_under(const TetCorners& c, Vertex v) {
    const auto& face = outward_faces[c[0] == v ? 0 : (c[1] == v ? 1 : (c[2] == v ? 2 : 3))];
    return {c[face[0]], c[face[2]], c[face[1]]};
}

/// Whether a quality is better by enough that rounding cannot keep edits going round.
inline bool is_gain(double after, double before) {
    constexpr double surely_positive = 1e-9;  // far above the rounding of a flat tetrahedron
    constexpr double least_share = 1e-3;      // far above that of a quality stored as a float
    return after > surely_positive && after > before + least_share * std::abs(before);
}

}  // namespace tomomesh::tetra
