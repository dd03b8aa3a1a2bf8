#include "tomomesh/model/tetrahedra.hpp"

#include <atomic>
#include <mutex>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh {

struct Tetrahedra::Arrays {
    explicit Arrays(TetList from) : list(std::move(from)) {}

    TetList list;
    std::mutex building;
    std::atomic<bool> is_built = false;
    VolumeMesh complex;
};

Tetrahedra::Tetrahedra(TetList list) : arrays_(std::make_shared<Arrays>(std::move(list))) {}

std::size_t Tetrahedra::size() const {
    return arrays_ ? arrays_->list.tets.size() : own_.size<4>();
}

std::size_t Tetrahedra::vertex_count() const {
    return arrays_ ? arrays_->list.points.size() : own_.size<1>();
}

const VolumeMesh& Tetrahedra::operator*() const {
    if (!arrays_) return own_;
    if (arrays_->is_built) return arrays_->complex;
    const std::scoped_lock lock(arrays_->building);
    if (!arrays_->is_built) {
        // The build runs as an isolated task. Otherwise this thread could, while it waits inside
        // the build, pick up other work that asks for the same lock, and deadlock.
        parallel_tasks(1, 1, [&](std::size_t) { arrays_->complex = build_volume(arrays_->list); });
        arrays_->is_built = true;
    }
    return arrays_->complex;
}

VolumeMesh& Tetrahedra::edit() {
    if (!arrays_) return own_;
    own_ = arrays_->is_built ? arrays_->complex : build_volume(std::move(own_list()));
    arrays_.reset();
    return own_;
}

std::shared_ptr<const TetList> Tetrahedra::list() const {
    return arrays_ ? std::shared_ptr<const TetList>(arrays_, &arrays_->list)
                   : std::make_shared<const TetList>(flatten(own_));
}

TetList& Tetrahedra::own_list() {
    if (arrays_.use_count() > 1 || arrays_->is_built)
        arrays_ = std::make_shared<Arrays>(arrays_->list);
    return arrays_->list;
}

void Tetrahedra::move_points(const std::function<void(Vec3&)>& move) {
    if (arrays_) std::ranges::for_each(own_list().points, move);
    for (VertexData& vertex : own_.all_data<1>()) move(vertex.position);
    std::ranges::for_each(own_.edge_nodes, move);
}

void Tetrahedra::renumber(const std::function<RegionId(RegionId)>& region,
                          const std::function<MarkerId(MarkerId)>& marker) {
    if (arrays_) {
        for (RegionId& id : own_list().regions) id = region(id);
        for (MarkerId& id : own_list().markers) id = marker(id);
    }
    for (FaceData& face : own_.all_data<3>()) face.marker = marker(face.marker);
    for (TetData& tet : own_.all_data<4>()) tet.region = region(tet.region);
}

}  // namespace tomomesh
