#include "tomomesh/gui/drawing/highlight.hpp"

#include <algorithm>

#include "tomomesh/geometry/shapes.hpp"
#include "tomomesh/gui/drawing/look.hpp"

namespace tomomesh::gui {
namespace {

constexpr double tet_shrink = 0.62;      // about its centroid, so that neighbours can be told apart
constexpr float face_brightness = 0.8F;  // so that edges and vertices show on their faces
constexpr std::size_t crowded_size = 2000;  // simplices; thick marks would run together beyond it

void add_shrunk(const TetPoints& points, Layer& layer, Batch& batch) {
    const int first = layer.point_count();
    const Vec3 middle = centroid(points);
    for (const Vec3& p : points) layer.add_point(middle + tet_shrink * (p - middle));
    for (const auto& face : outward_faces) {
        for (const std::size_t i : face) batch.corners.push_back(first + static_cast<int>(i));
    }
}

template <class Mesh>
void fill_highlight(const Mesh& mesh, const select::SetOf<Mesh>& set, const Rgb& colour,
                    Layer& layer) {
    constexpr bool solid = Mesh::top_level == 4;
    const bool crowded = set.size() > crowded_size;
    const Rgb darker = dimmed(colour, face_brightness);
    layer.batches = {{1, colour, 1, crowded ? 4.0F : 10.0F},
                     {2, colour, 1, crowded ? 1.0F : 2.5F},
                     {3, darker},
                     {3, darker}};
    std::vector<int> point_of(mesh.template size<1>(), -1);
    for_each_level<1, 3>([&](auto level) {
        for (const auto s : set.template level<level>()) {
            if constexpr (solid && level == 3) {
                // The faces of its own tetrahedra would hide them.
                const auto is_member = [&](Tet t) { return set.contains(t); };
                if (std::ranges::any_of(mesh.cofaces(s), is_member)) continue;
            }
            for (const Vertex v : mesh.vertices(s)) {
                int& point = point_of[v.index()];
                if (point < 0) point = layer.add_point(mesh.position(v));
                layer.batches[level - 1].corners.push_back(point);
            }
        }
    });
    if constexpr (solid) {
        layer.batches[2].opacity = crowded ? 0.8F : 0.18F;
        for (const Tet t : set.template level<4>())
            add_shrunk(mesh.points(t), layer, layer.batches[3]);
    }
}

}  // namespace

Layer highlight(const Scene& scene, select::Part part, const Frame& frame,
                const Selection& simplices, const Rgb& colour) {
    Layer layer{.frame = frame, .edges = true, .on_top = part == select::Part::volume};
    select::with_mesh(scene, part, [&](const auto& mesh) {
        fill_highlight(mesh, select::set_in(simplices, mesh), colour, layer);
    });
    return layer;
}

Layer hidden_marks(const Layer& highlight) {
    constexpr float hidden_opacity = 0.45F;  // plain to see, and plainly behind
    Layer layer = highlight;
    layer.on_top = true;
    std::erase_if(layer.batches, [](const Batch& batch) {
        return batch.arity > 2 || batch.corners.size() > batch.arity * crowded_size;
    });
    for (Batch& batch : layer.batches) batch.opacity = hidden_opacity;
    return layer;
}

}  // namespace tomomesh::gui
