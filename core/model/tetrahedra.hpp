#pragma once

#include <functional>
#include <memory>

#include "tomomesh/model/volume_mesh.hpp"

namespace tomomesh {

struct TetList;

/// A scene's volume mesh. Meshing leaves it as plain arrays, which take a sixth of the memory of
/// the complex and are all that a writer needs. The complex is built when it is first asked for,
/// with each point's number as the key and the index of its vertex.
///
/// Const members may be called from many threads at once.
class Tetrahedra {
public:
    Tetrahedra() = default;
    Tetrahedra(VolumeMesh mesh) : own_(std::move(mesh)) {}

    /// Precondition: the list is of first order, its tetrahedra are positive, every point is a
    /// corner, and every triangle is a face.
    explicit Tetrahedra(TetList list);

    std::size_t size() const;
    std::size_t vertex_count() const;
    bool empty() const { return size() == 0; }
    bool is_second_order() const { return !own_.edge_nodes.empty(); }

    const VolumeMesh& operator*() const;
    const VolumeMesh* operator->() const { return &**this; }
    operator const VolumeMesh&() const { return **this; }

    /// Returns the complex for editing, and drops the arrays.
    VolumeMesh& edit();

    /// Returns the complex without building it, or null while the mesh is held as arrays. The
    /// arrays have no gaps to compact and no edge nodes.
    VolumeMesh* edited() { return arrays_ ? nullptr : &own_; }

    /// The mesh as arrays. If it is held as a complex, they are made by `flatten`.
    std::shared_ptr<const TetList> list() const;

    // These two work on the arrays or on the complex, whichever holds the mesh.
    void move_points(const std::function<void(Vec3&)>& move);
    void renumber(const std::function<RegionId(RegionId)>& region,
                  const std::function<MarkerId(MarkerId)>& marker);

private:
    struct Arrays;

    /// Returns the arrays for editing. They are copied first if another scene shares them, or if a
    /// complex has been built from them.
    TetList& own_list();

    std::shared_ptr<Arrays> arrays_;
    VolumeMesh own_;
};

}  // namespace tomomesh
