#include "tomomesh/tetra/workspace.hpp"

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/walls.hpp"

namespace tomomesh {

Workspace::Workspace(VolumeMesh& mesh, const Legend& legend, double tolerance, Progress& progress)
    : mesh_(mesh),
      walls_(walls_of(mesh)),
      guard_(walls_, tolerance > 0 ? tolerance : detail_length(walls_) / 4, progress),
      qualities_(mesh.index_bound<4>()) {
    for (const auto& [id, region] : legend.regions) {
        if (region.max_volume > 0) max_volumes_[id] = region.max_volume * (1 - 1e-9);
    }
    parallel_for(
        qualities_.size(),
        [&](std::size_t i) {
            if (const Tet t = mesh.at_index<4>(i)) measure(t);
        },
        4096);
}

Tet Workspace::across(Tet t, Triangle face) const {
    for (const Tet other : mesh_.cofaces(face)) {
        if (other != t) return other;
    }
    return {};
}

double Workspace::max_volume(RegionId region) const {
    const auto found = max_volumes_.find(region);
    return found == max_volumes_.end() ? Box::infinity : found->second;
}

double Workspace::worst_of(std::span<const Tet> tets) const {
    double worst = 1;
    for (const Tet t : tets) worst = std::min(worst, quality(t));
    return worst;
}

void Workspace::measure(Tet t) {
    qualities_[t.index()] = static_cast<float>(quality(NewTet{mesh_.corners(t), mesh_[t].region}));
}

void Workspace::move(Vertex v, const Vec3& to, std::span<const Tet> star) {
    mesh_[v].position = to;
    for (const Tet t : star) measure(t);
}

void Workspace::replace(std::span<const Tet> old, std::span<const NewTet> fresh) {
    // The new ones come first, so that the faces which they share with the old keep their markers.
    for (const auto& [corners, region] : fresh) {
        const Tet t = mesh_.add_tet(corners, region);
        if (t.index() >= qualities_.size()) qualities_.resize(t.index() + 1);
        measure(t);
    }
    for (const Tet t : old) mesh_.prune<1>(t);
}

void Workspace::copy_walls_at(Vertex v) {
    walls_.for_each_coface<3>(on_wall(v), [&](Triangle t) {
        mesh_[mesh_.find(walls_.name(t))] = {walls_.wall(t).marker, walls_[t].reversed};
    });
}

}  // namespace tomomesh
