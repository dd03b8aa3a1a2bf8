#include "tomomesh/gui/drawing/drawing.hpp"

#include <algorithm>
#include <span>

#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/select/meshes.hpp"

namespace tomomesh::gui {
namespace {

constexpr float see_through_opacity = 0.3F;
constexpr int no_shade = -1;  // where a field has no value, or the wall was not seen
constexpr Rgb no_shade_colour{0.62F, 0.65F, 0.69F};
constexpr float no_shade_opacity = 0.18F;
constexpr Rgb marker_outline_colour{1, 0.25F, 0.55F};  // in neither of the scales
constexpr float marker_outline_width = 5;
constexpr double scale_shades = 32;      // each is one batch
constexpr float inferred_paling = 0.6F;  // the share of white in the colour of an inferred wall

/// The top of the scale of quality, in degrees: about the angles of the regular elements.
constexpr double best_angle = 60;
constexpr double best_dihedral = 70;

/// Percentiles keep a few extreme values from washing out all others.
Scale scale_for(std::string title, std::vector<double> values) {
    std::erase_if(values, [](double value) { return !std::isfinite(value); });
    Scale scale{std::move(title)};
    if (values.empty()) return scale;
    std::tie(scale.least, scale.most) =
        std::pair(std::ranges::min(values), std::ranges::max(values));
    constexpr std::size_t tail_one_in = 50;  // from the 2nd percentile to the 98th
    const auto tail = static_cast<std::ptrdiff_t>(values.size() / tail_one_in);
    std::ranges::nth_element(values, values.begin() + tail);
    scale.low = values.begin()[tail];
    std::ranges::nth_element(values, values.end() - 1 - tail);
    scale.high = values.end()[-1 - tail];
    if (scale.low < 0 && scale.high > 0) {
        scale.high = std::max(scale.high, -scale.low);
        scale.low = -scale.high;
    }
    return scale;
}

/// Without the values that only caps and the sides of the box have.
std::vector<double> seen_values(const Scene& scene, std::vector<double> values) {
    const std::vector<char> seen =
        measure::corners_in(scene.surface, measure::seen_walls(scene.surface, scene.legend));
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (seen[i] == 0) values[i] = NAN;
    }
    return values;
}

/// Sorts the triangles on show into batches of one colour and opacity.
class DrawingBuilder {
public:
    DrawingBuilder(Drawing& drawing, const Extents& extents, const Look& look)
        : drawing_(drawing), scene_(*drawing.scene), extents_(extents), look_(look) {
        const bool solid = drawing.part == select::Part::volume;
        const auto& fields = select::fields_of(scene_, drawing.part);
        if (look.colouring == Colouring::quality) {
            const Metric metric = solid ? Metric::dihedral : Metric::angle;
            values_ = measure(scene_, metric);
            drawing.scale = scale_for(std::string(name_of(metric)) + " (°)", values_);
            drawing.scale->low = 0;
            drawing.scale->high = solid ? best_dihedral : best_angle;
        } else if (look.colouring == Colouring::size) {
            const Metric metric = solid ? Metric::volume : Metric::area;
            values_ = measure(scene_, metric);
            drawing.scale = scale_for(name_of(metric), values_);
            drawing.scale->length_power = solid ? 3 : 2;
        } else if (look.colouring == Colouring::field && look.field < fields.size()) {
            field_ = &fields[look.field];
            drawing.scale = scale_for(field_->name,
                                      solid ? field_->values : seen_values(scene_, field_->values));
            drawing.scale->length_power = field_->length_power.value_or(0);
            drawing.scale->areas.resize(static_cast<std::size_t>(scale_shades));
        }
        if (!drawing.scale) return;
        Scale& scale = *drawing.scale;
        scale.unit = ReadingUnit(scene_.unit, extents.all);
        if (look.range) std::tie(scale.low, scale.high) = *look.range;
        scale.diverging = scale.low == -scale.high && scale.high > 0;
    }

    void add_mesh(const Surface& surface) {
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
            if (!visible || is_cut_away(surface, t)) continue;
            drawing_.shown[t.index()] = 1;
            add(surface, t, t.index(), owner, wall.marker);
        }
        if (field_ != nullptr) outline_markers(surface);
    }

    void add_mesh(const VolumeMesh& volume) {
        drawing_.shown.resize(volume.size<4>());
        for (const Tet t : volume.all<4>()) {
            if (is_cut_away(volume, t) || !look_.of_region(volume[t].region).visible) continue;
            drawing_.shown[t.index()] = 1;
            if (is_flat()) add_section(volume, t);
        }
        for (const Triangle face : volume.all<3>()) {
            const Tet owner = owner_of(volume, face);
            if (!owner || !look_.of_marker(volume[face].marker).visible) continue;
            add(volume, face, owner.index(), volume[owner].region, volume[face].marker);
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

    bool is_flat() const { return look_.cut && look_.flat_cut; }

    template <class Mesh, class Cell>
    bool is_cut_away(const Mesh& mesh, Cell cell) const {
        if (!is_flat()) return look_.cut && look_.cut->hides(select::centre_of(mesh, cell));
        return std::ranges::all_of(mesh.vertices(cell),
                                   [&](Vertex v) { return look_.cut->hides(mesh.position(v)); });
    }

    /// Adds the point at which the cut parts these two.
    int add_crossing(const Vec3& a, const Vec3& b) {
        const Cut& cut = *look_.cut;
        return drawing_.layer.add_point(a + (cut.offset - dot(a, cut.normal)) /
                                                dot(b - a, cut.normal) * (b - a));
    }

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

    int shade_of(std::uint32_t cell, std::span<const Vertex> corners, MarkerId marker) const {
        if (!drawing_.scale) return 0;
        double value = field_ == nullptr ? values_[cell] : 0;
        if (field_ != nullptr) {
            for (const Vertex v : corners)
                value += field_->values[v.index()] / static_cast<double>(corners.size());
            const bool made_up = drawing_.part == select::Part::surface &&
                                 measure::is_artificial(scene_.legend, marker);
            if (std::isnan(value) || made_up) return no_shade;
        }
        const double share =
            (value - drawing_.scale->low) / (drawing_.scale->high - drawing_.scale->low);
        return static_cast<int>(std::isnan(share)
                                    ? scale_shades / 2
                                    : std::clamp(share * scale_shades, 0.0, scale_shades - 1));
    }

    std::size_t find_batch(RegionId region, MarkerId marker, int shade, std::size_t corners) {
        const Legend& legend = scene_.legend;
        Rgb colour =
            by_marker() ? marker_colour(legend, marker) : region_colour(legend, region, extents_);
        float opacity = look_.region_opacity(region, extents_);
        if (shade == no_shade) {
            colour = no_shade_colour;
            opacity = look_.of_region(region).opacity.value_or(no_shade_opacity);
        } else if (drawing_.scale) {
            colour = drawing_.scale->colour((shade + 0.5) / scale_shades);
        } else {
            used_[by_marker() ? marker : region] = colour;
            if (!by_marker() && is_inferred(legend, marker))
                colour = *(inferred_ = mixed(colour, {1, 1, 1}, inferred_paling));
        }
        if (look_.style == Style::see_through) opacity = std::min(opacity, see_through_opacity);
        opacity = look_.of_marker(marker).opacity.value_or(opacity);
        auto& batches = drawing_.layer.batches;
        const auto [at, is_new] =
            batch_of_material_.try_emplace({colour, opacity, corners}, batches.size());
        if (is_new) batches.push_back({corners, colour, opacity});
        return at->second;
    }

    /// Adds `polygon_` to the picture, and returns its opacity.
    float add_polygon(RegionId region, MarkerId marker, int shade) {
        if (polygon_.size() < 3) return 0;
        const auto [at, is_new] =
            batch_of_kind_.try_emplace({region, marker, shade, static_cast<int>(polygon_.size())});
        if (is_new) at->second = find_batch(region, marker, shade, polygon_.size());
        auto& corners = drawing_.layer.batches[at->second].corners;
        for (const int corner : polygon_) corners.push_back(corner);
        return drawing_.layer.batches[at->second].opacity;
    }

    template <class Mesh>
    void add(const Mesh& mesh, Triangle t, std::uint32_t cell, RegionId region, MarkerId marker) {
        const Corners c = mesh.corners(t);
        const int shade = shade_of(cell, c, marker);
        if (field_ != nullptr && shade != no_shade &&
            (drawing_.part == select::Part::surface || marker != unmarked))
            drawing_.scale->areas[static_cast<std::size_t>(shade)] += area(mesh.points(t));
        polygon_.clear();
        for (std::size_t i = 0; i < 3; ++i) {
            const Vec3& from = mesh.position(c[i]);
            const Vec3& to = mesh.position(c[(i + 1) % 3]);
            const bool hidden = is_flat() && look_.cut->hides(from);
            if (!hidden) polygon_.push_back(static_cast<int>(c[i].index()));
            if (is_flat() && hidden != look_.cut->hides(to))
                polygon_.push_back(add_crossing(from, to));
        }
        const float opacity = add_polygon(region, marker, shade);
        if (drawing_.facets.size() % Drawing::block_size == 0) drawing_.blocks.emplace_back();
        drawing_.blocks.back().add(bounds(mesh.points(t)));
        drawing_.facets.push_back({t.index(),
                                   cell,
                                   {c[0].index(), c[1].index(), c[2].index()},
                                   region,
                                   drawing_.part == select::Part::surface || marker != unmarked,
                                   opacity < 1});
    }

    /// A field's colours would hide where a marker, such as a contact site, ends within a wall.
    void outline_markers(const Surface& surface) {
        Batch lines{2, marker_outline_colour, 1, marker_outline_width};
        for (const Edge e : surface.all<2>()) {
            if (surface.cofaces(e).count() != 2) continue;
            std::array<MarkerId, 2> markers{};
            std::size_t shown = 0;
            for (const Triangle t : surface.cofaces(e)) {
                const MarkerId marker = surface.wall(t).marker;
                if (drawing_.shown[t.index()] != 0) markers.at(shown++) = marker;
            }
            if (shown < 2 || markers[0] == markers[1] ||
                measure::is_artificial(scene_.legend, markers[0]) ||
                measure::is_artificial(scene_.legend, markers[1]))
                continue;
            const auto [a, b] = surface.vertices(e);
            const auto is_coloured = [&](Vertex v) {
                return !std::isnan(field_->values[v.index()]) &&
                       !(is_flat() && look_.cut->hides(surface.position(v)));
            };
            if (is_coloured(a) && is_coloured(b))
                lines.corners.insert(lines.corners.end(),
                                     {static_cast<int>(a.index()), static_cast<int>(b.index())});
        }
        drawing_.layer.batches.push_back(std::move(lines));
    }

    /// What a flat cut lays open of a tetrahedron.
    void add_section(const VolumeMesh& volume, Tet t) {
        TetPoints points = volume.points(t);
        const auto kept = static_cast<std::size_t>(
            std::ranges::partition(points, [&](const Vec3& p) { return !look_.cut->hides(p); })
                .begin() -
            points.begin());
        polygon_.clear();
        for (std::size_t i = 0; i < kept; ++i) {
            for (std::size_t k = kept; k < 4; ++k)
                polygon_.push_back(add_crossing(points[i], points[k]));
        }
        if (polygon_.empty()) return;
        if (polygon_.size() == 4) std::swap(polygon_[2], polygon_[3]);  // or it would cross itself
        add_polygon(volume[t].region, unmarked, shade_of(t.index(), volume.corners(t), unmarked));
    }

    Drawing& drawing_;
    const Scene& scene_;
    const Extents& extents_;
    const Look& look_;
    std::vector<double> values_;
    const Field* field_ = nullptr;
    std::map<std::int32_t, Rgb> used_;
    std::optional<Rgb> inferred_;
    std::vector<int> polygon_;
    std::map<std::array<int, 4>, std::size_t> batch_of_kind_;
    std::map<std::tuple<Rgb, float, std::size_t>, std::size_t> batch_of_material_;
};

template <class Mesh>
double mean_edge(const Mesh& mesh, const std::vector<Facet>& facets) {
    const auto at = [&](std::uint32_t v) { return mesh.position(mesh.template at_index<1>(v)); };
    double sum = 0;
    for (const Facet& facet : facets) sum += distance(at(facet.corners[0]), at(facet.corners[1]));
    return facets.empty() ? 0 : sum / static_cast<double>(facets.size());
}

}  // namespace

Drawing draw(const std::shared_ptr<const Scene>& scene, select::Part part, const Extents& extents,
             const Look& look) {
    Drawing drawing;
    drawing.scene = scene;
    drawing.part = part;
    drawing.layer.frame = Frame(extents.all);
    drawing.layer.edges = look.edges;
    drawing.layer.wireframe = look.style == Style::wireframe;
    select::with_mesh(*scene, part, [&](const auto& mesh) {
        for (const Vertex v : mesh.template all<1>()) drawing.layer.add_point(mesh.position(v));
        DrawingBuilder builder(drawing, extents, look);
        builder.add_mesh(mesh);
        builder.list_colours();
        drawing.layer.mean_edge = mean_edge(mesh, drawing.facets);
    });
    return drawing;
}

}  // namespace tomomesh::gui
