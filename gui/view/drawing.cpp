#include "tomomesh/gui/view/drawing.hpp"

#include <algorithm>

namespace tomomesh::gui {
namespace {

constexpr float see_through_opacity = 0.3F;
constexpr double shades = 32;  // of a scale; each is one batch

/// Percentiles keep a few extreme values from washing out all others.
Scale scale_for(std::string title, std::vector<double> values) {
    std::erase_if(values, [](double value) { return !std::isfinite(value); });
    Scale scale{std::move(title)};
    if (values.empty()) return scale;
    const auto tail = static_cast<std::ptrdiff_t>(values.size() / 50);
    std::ranges::nth_element(values, values.begin() + tail);
    scale.low = values.begin()[tail];
    std::ranges::nth_element(values, values.end() - 1 - tail);
    scale.high = values.end()[-1 - tail];
    scale.diverging = scale.low < 0 && scale.high > 0;
    if (scale.diverging) {
        scale.high = std::max(scale.high, -scale.low);
        scale.low = -scale.high;
    }
    return scale;
}

Rgb paled(Rgb colour) {
    for (float& channel : colour) channel = std::lerp(channel, 1.0F, 0.7F);
    return colour;
}

class Painter {
public:
    Painter(Drawing& drawing, const Extents& extents, const Look& look)
        : drawing_(drawing), scene_(*drawing.scene), extents_(extents), look_(look) {
        const bool solid = drawing.part == Part::volume;
        const auto& fields = fields_of(scene_, drawing.part);
        if (look.colouring == Colouring::quality) {
            const Metric metric = solid ? Metric::dihedral : Metric::angle;
            values_ = measure(scene_, metric);
            drawing.scale = Scale{std::string(name_of(metric)) + " (°)", 0, solid ? 70.0 : 60.0};
        } else if (look.colouring == Colouring::size) {
            const Metric metric = solid ? Metric::volume : Metric::area;
            values_ = measure(scene_, metric);
            drawing.scale = scale_for(name_of(metric), values_);
        } else if (look.colouring == Colouring::field && look.field < fields.size()) {
            field_ = &fields[look.field];
            drawing.scale = scale_for(field_->name, field_->values);
        }
    }

    void paint(const Surface& surface) {
        drawing_.shown.resize(surface.size<3>());
        std::optional<Wall> last;
        RegionId owner = outside;
        bool visible = true;
        for (const Triangle t : surface.all<3>()) {
            const Wall& wall = surface.wall(t);
            if (wall != last) {
                last = wall;
                owner = owner_of(wall);
                visible = look_.of_region(owner).visible && look_.of_marker(wall.marker).visible;
            }
            if (!visible || (look_.cut && look_.cut->hides(centre_of(surface, t)))) continue;
            drawing_.shown[t.index()] = 1;
            add(surface.corners(t), t, t.index(), owner, wall.marker);
        }
    }

    void paint(const VolumeMesh& volume) {
        drawing_.shown.resize(volume.size<4>());
        for (const Tet t : volume.all<4>()) {
            const bool cut_away = look_.cut && look_.cut->hides(centre_of(volume, t));
            drawing_.shown[t.index()] =
                !cut_away && look_.of_region(volume[t].region).visible ? 1 : 0;
        }
        for (const Triangle face : volume.all<3>()) {
            const Tet owner = owner_of(volume, face);
            if (!owner || !look_.of_marker(volume[face].marker).visible) continue;
            add(volume.corners(face), face, owner.index(), volume[owner].region,
                volume[face].marker);
        }
    }

    void list_colours() {
        const Legend& legend = scene_.legend;
        for (const auto& [id, colour] : used_) {
            drawing_.key.emplace_back(!by_marker()     ? legend.region_name(id)
                                      : id == unmarked ? "no marker"
                                                       : legend.marker_name(id),
                                      colour);
        }
        if (inferred_)
            drawing_.key.emplace(drawing_.key.begin(), "pale: inferred walls", *inferred_);
    }

private:
    bool by_marker() const { return look_.colouring == Colouring::marker; }

    const Box& box_of(RegionId id) const { return extents_.regions.at(id); }

    /// A wall looks like the smaller of its regions. If that is hidden, the wall goes with it,
    /// unless the other region merely touches it.
    RegionId owner_of(const Wall& wall) const {
        if (wall.front == outside || wall.back == outside) return wall.front + wall.back;
        const bool back_is_smaller = box_of(wall.back).diagonal() <= box_of(wall.front).diagonal();
        const RegionId small = back_is_smaller ? wall.back : wall.front;
        const RegionId large = back_is_smaller ? wall.front : wall.back;
        const bool nested =
            box_of(large).contains(box_of(small).low) && box_of(large).contains(box_of(small).high);
        return look_.of_region(small).visible || nested ? small : large;
    }

    /// The tetrahedron for which a face is drawn; null if it is buried.
    Tet owner_of(const VolumeMesh& volume, Triangle face) const {
        Tet first;
        for (const Tet t : volume.cofaces(face)) {
            if (drawing_.shown[t.index()] == 0) continue;
            if (!first) {
                first = t;
                continue;
            }
            if (volume[first].region == volume[t].region) {
                return volume[face].marker == unmarked ? Tet{} : t;
            }
            return look_.region_opacity(volume[first].region, extents_) >=
                           look_.region_opacity(volume[t].region, extents_)
                       ? first
                       : t;
        }
        return first;
    }

    int shade_of(const Facet& facet) const {
        if (!drawing_.scale) return 0;
        double value = field_ == nullptr ? values_[facet.cell] : 0;
        if (field_ != nullptr) {
            for (const std::uint32_t v : facet.corners) value += field_->values[v] / 3;
        }
        const double share =
            (value - drawing_.scale->low) / (drawing_.scale->high - drawing_.scale->low);
        return static_cast<int>(std::isnan(share) ? shades / 2
                                                  : std::clamp(share * shades, 0.0, shades - 1));
    }

    std::size_t find_batch(RegionId region, MarkerId marker, int shade) {
        const Legend& legend = scene_.legend;
        Rgb colour = by_marker() ? marker_colour(legend, marker) : region_colour(legend, region);
        if (drawing_.scale) {
            colour = drawing_.scale->colour((shade + 0.5) / shades);
        } else {
            used_[by_marker() ? marker : region] = colour;
            if (!by_marker() && is_inferred(legend, marker)) colour = *(inferred_ = paled(colour));
        }
        float opacity =
            look_.of_marker(marker).opacity.value_or(look_.region_opacity(region, extents_));
        if (look_.style == Style::see_through) opacity = std::min(opacity, see_through_opacity);
        auto& batches = drawing_.layer.batches;
        const auto [at, is_new] = batch_of_paint_.try_emplace({colour, opacity}, batches.size());
        if (is_new) batches.push_back({3, colour, opacity});
        return at->second;
    }

    void add(const Corners& c, Triangle t, std::uint32_t cell, RegionId region, MarkerId marker) {
        const Facet& facet = drawing_.facets.emplace_back(
            Facet{t.index(), cell, {c[0].index(), c[1].index(), c[2].index()}});
        const int shade = shade_of(facet);
        const auto [at, is_new] = batch_of_kind_.try_emplace({region, marker, shade});
        if (is_new) at->second = find_batch(region, marker, shade);
        auto& corners = drawing_.layer.batches[at->second].corners;
        for (const std::uint32_t v : facet.corners) corners.push_back(static_cast<int>(v));
    }

    Drawing& drawing_;
    const Scene& scene_;
    const Extents& extents_;
    const Look& look_;
    std::vector<double> values_;
    const Field* field_ = nullptr;
    std::map<std::int32_t, Rgb> used_;
    std::optional<Rgb> inferred_;
    std::map<std::array<int, 3>, std::size_t> batch_of_kind_;
    std::map<std::pair<Rgb, float>, std::size_t> batch_of_paint_;
};

template <class Mesh>
double mean_edge(const Mesh& mesh, const std::vector<Facet>& facets) {
    const auto at = [&](std::uint32_t v) { return mesh.position(mesh.template at_index<1>(v)); };
    double sum = 0;
    for (const Facet& facet : facets) sum += distance(at(facet.corners[0]), at(facet.corners[1]));
    return facets.empty() ? 0 : sum / static_cast<double>(facets.size());
}

void add_shrunk(const TetPoints& points, Layer& layer, Batch& batch) {
    const auto first = static_cast<int>(layer.points.size() / 3);
    const Vec3 middle = centroid(points);
    for (const Vec3& p : points) layer.add_point(middle + 0.62 * (p - middle));
    for (const auto& face : outward_faces) {
        for (const std::size_t i : face) batch.corners.push_back(first + static_cast<int>(i));
    }
}

template <class Mesh>
void fill_highlight(const Mesh& mesh, const SetOf<Mesh>& set, const Rgb& colour, Layer& layer) {
    constexpr bool solid = Mesh::top_level == 4;
    const bool crowded = set.size() > 2000;
    const Rgb darker{0.8F * colour[0], 0.8F * colour[1], 0.8F * colour[2]};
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

Drawing draw(const std::shared_ptr<const Scene>& scene, Part part, const Extents& extents,
             const Look& look) {
    Drawing drawing;
    drawing.scene = scene;
    drawing.part = part;
    drawing.layer.frame = Frame(extents.all);
    drawing.layer.edges = look.edges;
    drawing.layer.wireframe = look.style == Style::wireframe;
    with_mesh(*scene, part, [&](const auto& mesh) {
        for (const Vertex v : mesh.template all<1>()) drawing.layer.add_point(mesh.position(v));
        Painter painter(drawing, extents, look);
        painter.paint(mesh);
        painter.list_colours();
        drawing.layer.mean_edge = mean_edge(mesh, drawing.facets);
    });
    return drawing;
}

Layer highlight(const Scene& scene, Part part, const Frame& frame, const Selection& simplices,
                const Rgb& colour) {
    Layer layer{.frame = frame, .on_top = part == Part::volume};
    with_mesh(scene, part, [&](const auto& mesh) {
        fill_highlight(mesh, set_in(simplices, mesh), colour, layer);
    });
    return layer;
}

}  // namespace tomomesh::gui
