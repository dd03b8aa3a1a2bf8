#include "tomomesh/gui/view/tools.hpp"

#include <QMouseEvent>
#include <QPainter>

#include "tomomesh/gui/drawing/picking.hpp"
#include "tomomesh/gui/view/overlay.hpp"
#include "tomomesh/gui/view/viewport.hpp"

namespace tomomesh::gui {
namespace {

constexpr double click_slack = 4;  // pixels that the mouse may move during a click

// Radii, in pixels.
constexpr double smallest_brush = 3;
constexpr double largest_brush = 200;

select::Combine combine_for(Qt::KeyboardModifiers modifiers) {
    if (modifiers.testFlag(Qt::ControlModifier)) return select::Combine::subtract;
    return modifiers.testFlag(Qt::ShiftModifier) ? select::Combine::add : select::Combine::replace;
}

}  // namespace

Tools::Tools(Document& document, Viewport& viewport)
    : QWidget(&viewport), document_(document), viewport_(viewport) {
    setMouseTracking(true);
    setFocusPolicy(Qt::ClickFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);
    setAccessibleName("3D view");
}

void Tools::set_tool(Tool tool) {
    ModelTool* before = model_tool();
    if (std::exchange(tool_, tool) != tool) {
        drag_ = Drag::none;
        if (before != nullptr) before->set_chosen(false);
        if (model_tool() != nullptr) model_tool()->set_chosen(true);
        Q_EMIT viewport_.tool_changed();
    }
    if (tool == Tool::ruler) viewport_.change_look([](Look& look) { look.ruler.clear(); });
    update();
}

void Tools::resize_brush(double factor) {
    brush_radii_.at(tool_ == Tool::sculpt ? 1 : 0) =
        std::clamp(brush_radius() * factor, smallest_brush, largest_brush);
    update();
}

void Tools::pick_point(QObject* owner, const std::function<void(const Vec3&)>& picked) {
    picker_ = owner;
    picked_ = picked;
    setCursor(Qt::CrossCursor);
}

void Tools::keyPressEvent(QKeyEvent* event) {
    if (model_tool() == nullptr ||
        (event->key() != Qt::Key_Return && event->key() != Qt::Key_Enter))
        return QWidget::keyPressEvent(event);
    model_tool()->confirm();
}

bool Tools::over_knob(QPointF at) const {
    const auto& cut = viewport_.look().cut;
    if (!cut) return false;
    const Vec3 knob = cut_knob(*cut, document_.state()->extents.all);
    return QLineF(at, on_screen(viewport_.camera(), knob)).length() < knob_reach;
}

std::optional<std::size_t> Tools::handle_at(QPointF at) const {
    const auto& handles = viewport_.handles();
    return handles ? handles->knob_at(viewport_.camera(), at) : std::nullopt;
}

Tools::Drag Tools::drag_for(const QMouseEvent& event) const {
    const bool shifted = event.modifiers().testFlag(Qt::ShiftModifier);
    const Drag looking = shifted ? Drag::pan : Drag::orbit;
    if (event.button() == Qt::MiddleButton) return Drag::pan;
    if (event.button() != Qt::LeftButton || picker_) return looking;
    if (handle_at(event.position())) return Drag::handle;
    if (over_knob(event.position())) return Drag::cut;
    if (model_tool() != nullptr)
        return model_tool()->begin_drag(event.position(), event.modifiers()) ? Drag::model
                                                                             : looking;
    if (tool_ == Tool::move) return document_.selection().empty() ? looking : Drag::move;
    return tool_ == Tool::pointer || tool_ == Tool::ruler ? looking : Drag::select;
}

void Tools::mousePressEvent(QMouseEvent* event) {
    drag_ = drag_for(*event);
    if (drag_ == Drag::handle) held_ = *viewport_.handles();
    moved_ = false;
    path_ = {event->position()};
    update();
}

void Tools::mouseMoveEvent(QMouseEvent* event) {
    const QPointF at = event->position();
    hover_ = at;
    if (drag_ == Drag::none) {
        const bool on_knob = over_knob(at) || handle_at(at) ||
                             (model_tool() != nullptr && model_tool()->has_knob_at(at));
        const bool points = !picker_ && (tool_ == Tool::pointer || tool_ == Tool::object);
        setCursor(on_knob               ? Qt::OpenHandCursor
                  : points              ? Qt::ArrowCursor
                  : tool_ == Tool::move ? Qt::SizeAllCursor
                                        : Qt::CrossCursor);
        if (has_brush()) update();
        return;
    }
    moved_ = moved_ || QLineF(at, path_.front()).length() > click_slack;
    if (!moved_) return;
    const QPointF by = at - path_.back();
    path_ << at;
    if (drag_ == Drag::orbit) viewport_.move_camera([&](Camera& c) { c.orbit(by.x(), by.y()); });
    if (drag_ == Drag::pan) viewport_.move_camera([&](Camera& c) { c.pan(by.x(), by.y()); });
    if (drag_ == Drag::cut) drag_cut(by);
    if (drag_ == Drag::model) model_tool()->drag(path_, event->modifiers());
    const Camera& camera = viewport_.camera();
    if (const auto knob = held_.knob_at(camera, path_.front()); drag_ == Drag::handle && knob)
        held_.moved(held_.dragged(*knob, camera, at - path_.front()));
    update();
}

void Tools::mouseReleaseEvent(QMouseEvent* event) {
    const Drag drag = std::exchange(drag_, Drag::none);
    update();
    if (event->button() != Qt::LeftButton || drag == Drag::none || drag == Drag::cut ||
        drag == Drag::handle)
        return;
    if (picker_) {
        if (moved_ || !viewport_.drawing()) return;
        picker_.clear();
        const auto hit = cast_ray(*viewport_.drawing(), viewport_.camera(), path_.front().x(),
                                  path_.front().y(), SeeThrough::passed);
        if (hit) picked_(hit->point);
    } else if (model_tool() != nullptr) {
        if (!moved_) model_tool()->click(path_.front());
        if (moved_ && drag == Drag::model) model_tool()->end_drag(path_);
    } else if (tool_ == Tool::ruler) {
        if (!moved_) set_ruler(path_.front());
    } else if (drag == Drag::select && (moved_ || tool_ == Tool::brush)) {
        select(event->modifiers(), true);
    } else if (!moved_) {
        select(event->modifiers(), false);
    } else if (drag == Drag::move) {
        move_selection();
    }
}

void Tools::mouseDoubleClickEvent(QMouseEvent* event) {
    if (tool_ != Tool::pointer || !viewport_.drawing()) return mousePressEvent(event);
    const QPointF at = event->position();
    if (const auto hit = cast_ray(*viewport_.drawing(), viewport_.camera(), at.x(), at.y())) {
        viewport_.move_camera([&](Camera& camera) {
            if (!camera.parallel) camera.distance = camera.project(hit->point).z;
            camera.focus = hit->point;
        });
    }
}

void Tools::wheelEvent(QWheelEvent* event) {
    const double factor = wheel_zoom(event->angleDelta().y());
    const QPointF at = event->position();
    viewport_.move_camera([&](Camera& camera) { camera.zoom(factor, at.x(), at.y()); });
}

void Tools::leaveEvent(QEvent*) {
    hover_.reset();
    update();
}

void Tools::drag_cut(QPointF by) {
    if (!viewport_.look().cut) return;
    const Camera& camera = viewport_.camera();
    const Vec3 normal = viewport_.look().cut->normal;
    const double step = dragged_along(normal, camera.focus, camera, by);
    const auto range = viewport_.cut_range(normal);
    viewport_.change_look([&](Look& look) {
        look.cut->offset = std::clamp(look.cut->offset + step, range.first, range.second);
    });
}

void Tools::set_ruler(QPointF at) {
    if (!viewport_.drawing()) return;
    auto hit = cast_ray(*viewport_.drawing(), viewport_.camera(), at.x(), at.y());
    viewport_.change_look([&](Look& look) {
        if (!hit || look.ruler.size() == 2) look.ruler.clear();
        if (!hit) return;
        if (look.cut && look.flat_cut && look.cut->hides(hit->point)) {
            const Vec3 along = viewport_.camera().ray(at.x(), at.y()).direction;
            const Vec3& normal = look.cut->normal;
            hit->point += (look.cut->offset - dot(hit->point, normal)) / dot(along, normal) * along;
        }
        if (is_finite(hit->point)) look.ruler.push_back(hit->point);
    });
}

void Tools::paint_area(QPainter& painter, const QColor& fill, const QPen& outline) const {
    painter.setPen(outline);
    painter.setBrush(fill);
    if (tool_ == Tool::box) painter.drawRect(QRectF(path_.front(), path_.back()).normalized());
    if (tool_ == Tool::lasso) painter.drawPolygon(path_, Qt::WindingFill);
    if (tool_ != Tool::brush) return;
    painter.setPen(QPen(fill, 2 * brush_radius(), Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    if (path_.size() == 1) painter.drawPoint(path_.front());
    painter.drawPolyline(path_);
}

ScreenArea Tools::area() const {
    QImage mask(size(), QImage::Format_Grayscale8);
    mask.fill(Qt::black);
    {
        QPainter painter(&mask);
        paint_area(painter, Qt::white, Qt::NoPen);
    }
    ScreenArea area{width(), height(), {}, tool_ == Tool::brush, through};
    for (int y = 0; y < height(); ++y) {
        area.inside.insert(area.inside.end(), mask.constScanLine(y),
                           mask.constScanLine(y) + width());
    }
    return area;
}

void Tools::select(Qt::KeyboardModifiers modifiers, bool by_area) {
    const auto& drawing = viewport_.drawing();
    if (!drawing || drawing->scene != document_.state()->scene ||
        drawing->part != document_.part()) {
        return;
    }
    viewport_.set_pin({});
    document_.select(
        [drawing, camera = viewport_.camera(), level = level, at = path_.front(),
         area = by_area ? area() : ScreenArea{}](const Scene&, select::Part, const Selection&) {
            return area.inside.empty() ? pick_at(*drawing, camera, level, at.x(), at.y())
                                       : pick_in(*drawing, camera, level, area);
        },
        combine_for(modifiers));
}

void Tools::move_selection() {
    const Camera& camera = viewport_.camera();
    const Vec3 centre = select::bounds_of(document_.selection(), document_.scene()).centre();
    const QPointF by = (path_.back() - path_.front()) * camera.pixel_size_at(centre);
    const Vec3 shift = by.x() * camera.right() - by.y() * camera.up;
    document_.run("move", {{{"by", std::vector{shift.x, shift.y, shift.z}}}});
}

void Tools::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    viewport_.annotate(painter);
    if (model_tool() != nullptr && viewport_.drawing()) model_tool()->paint(painter);
    QColor colour = to_colour(selection_colour());
    const QPen line(colour, 1.5);
    colour.setAlpha(60);
    if (drag_ == Drag::select) paint_area(painter, colour, line);
    painter.setPen(line);
    painter.setBrush(Qt::NoBrush);
    if (drag_ == Drag::move) {
        painter.drawLine(path_.front(), path_.back());
        painter.drawEllipse(path_.back(), 5, 5);
    }
    if (has_brush() && hover_) painter.drawEllipse(*hover_, brush_radius(), brush_radius());
}

}  // namespace tomomesh::gui
