#pragma once

#include <span>

#include "tomomesh/edit/guard.hpp"
#include "tomomesh/model/volume_mesh.hpp"
#include "tomomesh/tetra/tet_quality.hpp"

namespace tomomesh {

struct NewTet {
    TetCorners corners;
    RegionId region;
};

/// A volume mesh under improvement, and its walls as a guarded surface on the same keys. Positive
/// tetrahedra cannot overlap their neighbours; the guard sees to it that walls do not cross in the
/// open, and stay within the tolerance.
class Workspace {
public:
    Workspace(VolumeMesh& mesh, const Legend& legend, double tolerance, Progress& progress);

    const VolumeMesh& mesh() const { return mesh_; }
    const Surface& walls() const { return walls_; }
    Guard& guard() { return guard_; }

    /// The same vertex in the other complex; null if it is on no wall.
    Vertex on_wall(Vertex v) const { return walls_.find(std::array{mesh_.key(v)}); }
    bool is_wall(Triangle face) const { return mesh_[face].marker != unmarked; }

    /// The tetrahedron on the other side of a face, or null.
    Tet across(Tet t, Triangle face) const;

    double max_volume(RegionId region) const;
    double quality(Tet t) const { return qualities_[t.index()]; }
    double quality(const NewTet& t) const {
        return tet_quality(mesh_.points(t.corners), max_volume(t.region));
    }
    double worst_of(std::span<const Tet> tets) const;

    /// The tetrahedra that contain a simplex.
    template <std::size_t K>
    void gather(Simplex<K> s, std::vector<Tet>& tets) const {
        tets.clear();
        mesh_.for_each_coface<4>(s, [&](Tet t) { tets.push_back(t); });
    }

    // The edits trust their callers to have checked the quality and asked the guard.

    Vertex add_vertex(const Vec3& position) { return mesh_.add_vertex({position}); }
    void remove_vertex(Vertex unused) { mesh_.remove(unused); }
    void move(Vertex v, const Vec3& to, std::span<const Tet> star);

    /// Vertices that only the old tetrahedra used go with them.
    void replace(std::span<const Tet> old, std::span<const NewTet> fresh);

    /// Marks the faces at a vertex as the guarded surface has them now.
    void copy_walls_at(Vertex v);

    /// The sine of the smallest angle that edits may leave in a wall triangle.
    double wall_floor = 0;

private:
    void measure(Tet t);

    VolumeMesh& mesh_;
    Surface walls_;
    Guard guard_;
    std::map<RegionId, double> max_volumes_;
    std::vector<float> qualities_;
};

/// The corners of a tetrahedron other than `v`, such that they are positive followed by `v`.
inline std::array<Vertex, 3> base_under(const TetCorners& c, Vertex v) {
    const auto& face = outward_faces[c[0] == v ? 0 : (c[1] == v ? 1 : (c[2] == v ? 2 : 3))];
    return {c[face[0]], c[face[2]], c[face[1]]};
}

/// An edit must gain at least this much, so that rounding cannot keep edits going round.
inline bool is_gain(double after, double before) {
    return after > 1e-9 && after > before + 1e-3 * std::abs(before);
}

}  // namespace tomomesh
