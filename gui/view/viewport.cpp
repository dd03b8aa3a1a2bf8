#include "tomomesh/gui/view/viewport.hpp"

#include <QPainter>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/drawing/highlight.hpp"
#include "tomomesh/gui/drawing/picking.hpp"
#include "tomomesh/gui/drawing/sources.hpp"
#include "tomomesh/gui/view/canvas.hpp"
#include "tomomesh/gui/view/initial_view.hpp"
#include "tomomesh/gui/view/overlay.hpp"
#include "tomomesh/gui/view/saved_view.hpp"
#include "tomomesh/gui/view/tools.hpp"

namespace tomomesh::gui {
namespace {

constexpr int flight_ms = 350;  // long enough for the eye to follow the camera

/// The first directions of view: oblique for a mesh, and from above for the slices of an image.
constexpr Vec3 first_view_of_mesh{-0.45, 0.78, -0.44};
constexpr Vec3 first_view_of_image{0, 0.5, -1};

/// The camera's distance, in radii of the scene. Nearer, floats no longer resolve the points.
constexpr double nearest_camera = 1e-5;
constexpr double farthest_camera = 1e3;

/// In a volume, the star would hide the selection within it, so that is drawn far in front.
constexpr int enclosed_selection_bias = 1500;

constexpr double edges_around_pin = 6;  // mean edge lengths in view to each side of a place

/// The same displays, under the numbers that their names have in another table.
template <class Entry>
std::map<std::int32_t, Display> renumbered(const std::map<std::int32_t, Display>& displays,
                                           const std::map<std::int32_t, Entry>& from,
                                           const std::map<std::int32_t, Entry>& to) {
    std::map<std::string, Display> by_name;
    for (const auto& [id, display] : displays) {
        if (from.contains(id)) by_name[from.at(id).name] = display;
    }
    std::map<std::int32_t, Display> result;
    for (const auto& [id, entry] : to) {
        if (by_name.contains(entry.name)) result[id] = by_name[entry.name];
    }
    return result;
}

}  // namespace

Viewport::Viewport(Document& document)
    : document_(document),
      canvas_(new Canvas(this)),
      tools_(new Tools(document, *this)),
      drawer_([this](const Error& error) { document_.report("Could not draw", error); }),
      highlighter_([this](const Error& error) { document_.report("Could not draw", error); }),
      preparer_([this](const Error& error) { document_.report("Could not draw", error); }) {
    setMinimumSize(320, 240);
    flight_.setDuration(flight_ms);
    flight_.setStartValue(0.0);
    flight_.setEndValue(1.0);
    flight_.setEasingCurve(QEasingCurve::InOutCubic);
    document.describe_view = [this] { return to_json({look_, camera_, document_.part()}); };
    connect(&document, &Document::opened, this, [this] { is_new_ = true; });
    connect(&document, &Document::returning, this, [this] { is_returning_ = true; });
    connect(&document, &Document::scene_changed, this, &Viewport::follow_scene);
    connect(&document, &Document::stepped, this, &Viewport::show_result);
    connect(&document, &Document::part_changed, this, [this] { change_look([](Look&) {}); });
    connect(&document, &Document::selection_changed, this, &Viewport::redraw_highlights);
    connect(&document, &Document::tomogram_changed, this, [this] {
        change_look([this](Look& look) {
            look.slice.shown = true;
            look.slice.image = document_.state()->images.size();
        });
    });
}

Viewport::~Viewport() {
    document_.describe_view = {};
}

bool Viewport::settled() const {
    return !drawer_.busy() && !highlighter_.busy() && !preparer_.busy() &&
           flight_.state() != QAbstractAnimation::Running;
}

void Viewport::follow_scene() {
    const Scene& scene = document_.scene();
    const bool has_surface = !scene.surface.empty();
    const bool has_volume = !scene.volume.empty();
    if (is_new_) {
        const bool light = look_.light;
        look_ = {};
        look_.light = light;
        // Labels are drawn in 3D, where a slice would hide half of them.
        look_.slice.shown = !has_surface && !document_.state()->has_labels();
        had_volume_ = false;
        field_name_.clear();
        camera_.look_along(has_surface || document_.state()->images.empty() ? first_view_of_mesh
                                                                            : first_view_of_image);
    }
    const Frame now(document_.state()->extents.all);
    const Frame before = drawing_ ? drawing_->layer.frame : now;
    const bool has_moved =
        distance(now.centre, before.centre) + std::abs(now.radius - before.radius) >
        std::min(now.radius, before.radius) / 2;
    if (has_moved) look_.ruler.clear();
    if (has_moved && look_.cut) cut_along(look_.cut->normal);
    if (is_new_ || has_moved || has_surface != had_surface_) {
        move_camera([&](Camera& camera) { camera.fit(document_.state()->extents.extreme_points); });
    }
    if (scene.repaired != was_repaired_) {  // repair numbers them anew
        look_.regions = renumbered(look_.regions, legend_.regions, scene.legend.regions);
        look_.markers = renumbered(look_.markers, legend_.markers, scene.legend.markers);
    }
    legend_ = scene.legend;
    // A marker stands out only until the next step.
    if (const auto shown = std::exchange(emphasised_, {}); shown && !is_new_) {
        look_.markers[shown->first].opacity.reset();
        if (look_.style == Style::see_through) look_.style = shown->second;
    }
    // An undo or a redo changes the scene, and not how it is looked at.
    if (!std::exchange(is_returning_, false)) follow_volume(has_volume);
    follow_field();
    if (std::exchange(is_new_, false)) restore(document_.state()->view);
    was_repaired_ = scene.repaired;
    had_surface_ = has_surface;
    had_volume_ = has_volume;
    pin_.reset();
    handles_.reset();
    preview_ = {};
    change_look([](Look&) {});
}

void Viewport::follow_volume(bool has_volume) {
    if (has_volume && !had_volume_) {
        if (look_.colouring == Colouring::marker) look_.colouring = Colouring::region;
        if (const Extents& extents = document_.state()->extents;
            !look_.cut && is_one_body(extents)) {
            cut_open();
            if (look_.cut && misses_most(*look_.cut, extents)) look_.cut.reset();
        }
    }
    if (!has_volume && had_volume_) look_.cut.reset();
}

/// The colours stay with their field, which may have moved in the list, or have come back.
void Viewport::follow_field() {
    if (field_name_.empty()) return;
    const auto& fields = select::fields_of(document_.scene(), document_.part());
    const auto found = std::ranges::find(fields, field_name_, &Field::name);
    look_.colouring = found == fields.end() ? Colouring::region : Colouring::field;
    if (found != fields.end()) look_.field = static_cast<std::size_t>(found - fields.begin());
}

void Viewport::set_voxel_size(const std::optional<operations::Value>& typed) {
    if (typed != std::exchange(voxel_size_, typed) && document_.scene().surface.empty()) redraw();
}

void Viewport::restore(const std::string& json) {
    const std::optional<SavedView> saved = parse_view(json);
    if (!saved) return;
    document_.set_part(saved->part);
    look_ = saved->look;
    camera_ = saved->camera;
    move_camera([](Camera&) {});
}

void Viewport::show_result() {
    const State& state = *document_.state();
    const operations::Step& step = state.history.back().step;
    if (makes_field(step) && !state.scene->surface_fields.empty()) {
        document_.set_part(select::Part::surface);
        look_.colouring = Colouring::field;
        look_.field = 0;
        look_.range.reset();
        if (!field_hides_inside(state)) {
            look_.cut.reset();
        } else if (!look_.cut) {
            cut_open();
        }
    } else if (const MarkerId marker = marker_made_by(step, state.scene->legend)) {
        document_.set_part(select::Part::surface);
        field_name_.clear();
        emphasised_ = {marker, std::exchange(look_.style, Style::see_through)};
        look_.colouring = Colouring::marker;
        look_.markers[marker] = {true, 1};
        look_.cut.reset();
    } else if (step.operation == "paint" || step.operation == "keep") {
        field_name_.clear();
        look_.colouring = Colouring::marker;
    } else if (step.operation == "mesh" || step.operation == "mark") {
        document_.set_part(select::Part::volume);
        if (look_.colouring == Colouring::marker) look_.colouring = Colouring::region;
        if (!look_.cut && is_one_body(state.extents)) cut_open();
    } else {
        return;
    }
    change_look([](Look&) {});
}

void Viewport::change_look(const std::function<void(Look&)>& change) {
    const std::pair coloured(look_.colouring, look_.field);
    change(look_);
    const auto& fields = select::fields_of(document_.scene(), document_.part());
    if (look_.colouring == Colouring::field && look_.field >= fields.size()) {
        look_.colouring = Colouring::region;
    }
    if (coloured != std::pair(look_.colouring, look_.field)) {
        look_.range.reset();
        field_name_.clear();
    }
    if (look_.colouring == Colouring::field) field_name_ = fields[look_.field].name;
    canvas_->set_light(look_.light);
    redraw();
    tools_->update();
    Q_EMIT look_changed();
}

void Viewport::set_handles(Handles handles) {
    handles_ = std::move(handles);
    tools_->update();
}

void Viewport::set_preview(const void* owner, const std::shared_ptr<const Layer>& layer) {
    preview_ = {owner, layer};
    show_layers();
}

void Viewport::withdraw(const void* owner) {
    if (handles_ && handles_->owner == owner) handles_.reset();
    if (preview_.first == owner) set_preview(nullptr, nullptr);
    tools_->update();
}

void Viewport::redraw() {
    drawer_.replace_waiting([this, state = document_.state(), part = document_.part(), look = look_,
                             tomogram = document_.tomogram(), typed = voxel_size_](Progress&) {
        const auto drawing =
            std::make_shared<Drawing>(draw(state->scene, part, state->extents, look));
        const State shown = with_typed_voxels(*state, typed_voxels(*state, typed));
        const auto slice = std::make_shared<Layer>(
            draw_slice(look.slice, image_of(look.slice, shown, tomogram), shown));
        const auto traces = std::make_shared<Layer>(draw_traces(shown, look));
        return [this, drawing, slice, traces] {
            drawing_ = drawing;
            sources_ = {slice, traces};
            show_layers();
            Q_EMIT drawn();
        };
    });
}

void Viewport::redraw_highlights() {
    highlighter_.replace_waiting([this, state = document_.state(), part = document_.part(),
                                  picked = document_.picked()](Progress&) {
        Canvas::Layers layers;
        Canvas::Layers hidden;
        const auto add = [&](const Selection& simplices, const Rgb& colour) {
            if (simplices.empty()) return;
            Layer layer =
                highlight(*state->scene, part, Frame(state->extents.all), simplices, colour);
            const bool is_enclosed = layer.on_top && &simplices == &picked->selection;
            layer.depth_bias =
                is_enclosed ? enclosed_selection_bias : static_cast<int>(layers.size()) + 1;
            if (!layer.on_top && !picked->around.empty())
                hidden.push_back(std::make_shared<Layer>(hidden_marks(layer)));
            layers.push_back(std::make_shared<Layer>(std::move(layer)));
        };
        for (const auto& [kind, simplices] : picked->around) add(simplices, colour_of(kind));
        add(picked->selection, selection_colour());
        layers.insert(layers.end(), hidden.begin(), hidden.end());
        return [this, layers, scene = state->scene] {
            const bool changes = !layers.empty() || !highlights_.empty();
            highlights_ = layers;
            highlighted_ = scene;
            if (changes) show_layers();
        };
    });
}

void Viewport::show_layers() {
    if (!drawing_) return;
    Canvas::Layers layers{{drawing_, &drawing_->layer}};
    layers.insert(layers.end(), sources_.begin(), sources_.end());
    if (highlighted_ == drawing_->scene) {
        layers.insert(layers.end(), highlights_.begin(), highlights_.end());
    }
    if (preview_.second) layers.push_back(preview_.second);
    canvas_->set_layers(layers);
    tools_->update();
}

void Viewport::annotate(QPainter& painter) const {
    if (!drawing_) return;
    set_overlay_colours(painter, look_.light);
    if (look_.cut) paint_cut(painter, camera_, *look_.cut, document_.state()->extents.all);
    if (handles_) handles_->paint(painter, camera_);
    if (pin_) paint_pin(painter, camera_, *pin_);
    paint_keys(painter, camera_, true);
}

void Viewport::paint_keys(QPainter& painter, const Camera& camera, bool with_axes) const {
    const Picked& picked = *document_.picked();
    std::vector<std::pair<std::string, Rgb>> highlights;
    if (!picked.selection.empty()) {
        highlights.emplace_back("Selection: " + describe(picked.selection), selection_colour());
        for (const auto& [kind, simplices] : picked.around) {
            highlights.emplace_back(select::name_of(kind) + (": " + describe(simplices)),
                                    colour_of(kind));
        }
    }
    paint_ruler(painter, camera, look_.ruler, document_.scene().unit);
    if (with_axes) paint_axes(painter, camera);
    const TypedVoxels voxels = typed_voxels(*document_.state(), voxel_size_);
    paint_scale_bar(painter, camera, voxels.unit, voxels.stretch, with_axes);
    paint_legend(painter, camera, *drawing_, highlights);
}

QImage Viewport::picture(const PictureOptions& options) {
    const QSize pixels = options.size.isEmpty() ? size() * devicePixelRatioF() : options.size;
    const double scale = pixels.height() / camera_.height;
    Camera camera = camera_;
    camera.width = pixels.width() / scale;
    QImage image = canvas_->picture(camera, scale, options.clear_background);
    if (!options.legend || !drawing_) return image;
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(scale, scale);
    set_overlay_colours(painter, look_.light);
    paint_keys(painter, camera, false);
    painter.end();
    return image;
}

void Viewport::move_camera(const std::function<void(Camera&)>& move) {
    camera_.width = width();
    camera_.height = height();
    move(camera_);
    const double size = Frame(document_.state()->extents.all).radius;
    camera_.distance = std::clamp(camera_.distance, nearest_camera * size, farthest_camera * size);
    canvas_->set_camera(camera_);
    tools_->update();
}

void Viewport::resizeEvent(QResizeEvent*) {
    canvas_->setGeometry(rect());
    tools_->setGeometry(rect());
    move_camera([](Camera&) {});
}

void Viewport::fly(const Camera& target) {
    flight_.stop();
    flight_.disconnect(this);
    connect(&flight_, &QVariantAnimation::valueChanged, this,
            [this, from = camera_, target](const QVariant& value) {
                const double t = value.toDouble();
                move_camera([&](Camera& camera) {
                    camera.focus = from.focus + t * (target.focus - from.focus);
                    camera.distance = std::lerp(from.distance, target.distance, t);
                });
            });
    flight_.start();
}

void Viewport::fit() {
    Camera target = camera_;
    target.fit(document_.state()->extents.extreme_points);
    fly(target);
}

void Viewport::zoom_to_selection() {
    Box box = select::bounds_of(document_.selection(), document_.scene());
    for (const auto& shown : document_.picked()->around)
        box.add(select::bounds_of(shown.second, document_.scene()));
    if (box.empty()) return fit();
    Camera target = camera_;
    target.fit(corners_of(box.padded(drawing_ ? drawing_->layer.mean_edge : 0)));
    fly(target);
}

void Viewport::fly_to(const Vec3& place) {
    set_pin(place);
    const double size = document_.state()->extents.all.diagonal();
    Camera target = camera_;
    target.fit(corners_of(Box{place, place}.padded(
        std::min(size / 4, drawing_ ? edges_around_pin * drawing_->layer.mean_edge : size))));
    fly(target);
}

void Viewport::look_through(const Vec3& place, double reach, const Vec3& axis) {
    if (!drawing_) return;
    const Camera target = clearest_view(*drawing_, camera_, place, reach, axis);
    move_camera([&](Camera& camera) { camera.look_along(target.forward); });
    fly(target);
}

void Viewport::set_pin(const std::optional<Vec3>& place) {
    pin_ = place;
    tools_->update();
}

std::pair<double, double> Viewport::cut_range(const Vec3& normal) const {
    const Box& box = document_.state()->extents.all;
    const double half =
        0.5 * dot(box.size(), {std::abs(normal.x), std::abs(normal.y), std::abs(normal.z)});
    const double middle = dot(Frame(box).centre, normal);
    return {middle - half, middle + half};
}

void Viewport::cut_along(const Vec3& normal) {
    const auto range = cut_range(normal);
    change_look([&](Look& look) { look.cut = {normal, (range.first + range.second) / 2}; });
}

void Viewport::cut_open() {
    const std::size_t axis = std::ranges::max(
        {0U, 1U, 2U}, {}, [this](std::size_t i) { return std::abs(camera_.forward[i]); });
    Vec3 normal;
    normal[axis] = camera_.forward[axis] > 0 ? -1 : 1;
    cut_along(normal);
}

}  // namespace tomomesh::gui
