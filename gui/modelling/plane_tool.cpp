// The plane of `cut`: set by a line on the screen, moved and tilted by two knobs, and shown by its
// outline on the walls.

#include <QPainter>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/drawing/outline.hpp"
#include "tomomesh/gui/modelling/form_tool.hpp"
#include "tomomesh/gui/view/overlay.hpp"
#include "tomomesh/operations/model_edits.hpp"

namespace tomomesh::gui {
namespace {

// In pixels.
constexpr double normal_length = 80;
constexpr double plate_radius = 46;

class PlaneTool : public FormTool {
public:
    PlaneTool(Document& document, Viewport& viewport, StepsPanel& steps)
        : FormTool(Tool::plane, "cut", document, viewport, steps) {
        // A plane that has cut lies in its own wall, and has no outline.
        connect(&document, &Document::stepped, this, [this](const std::string& operation) {
            if (operation == operation_)
                steps_.fill_in(operation_, {{{"plane", std::string()}, {"near", std::string()}}});
        });
    }

    bool has_knob_at(QPointF at) const override { return grip_at(at) != Grip::line; }

    bool begin_drag(QPointF at, Qt::KeyboardModifiers modifiers) override {
        grip_ = grip_at(at);
        if (plane_) held_ = *plane_;
        held_near_ = near_;
        return !modifiers.testFlag(Qt::ShiftModifier) && !document_.empty();
    }

    void drag(const QPolygonF& path, Qt::KeyboardModifiers) override {
        const Camera& camera = viewport_.camera();
        const QPointF by = path.back() - path.front();
        if (grip_ == Grip::line) {
            line_ = {path.front(), path.back()};
            return follow_line();
        }
        HalfSpace plane = held_;
        std::optional<Vec3> near = held_near_;
        if (grip_ == Grip::middle) {
            const Vec3 step = dragged_along(plane.normal, plane.point, camera, by) * plane.normal;
            plane.point += step;
            if (near) *near += step;
        } else {
            // The tip moves on a ball round the middle, and stays on its own side of that.
            const Vec3 aside =
                Vec3{dot(plane.normal, camera.right()), dot(plane.normal, camera.up), 0} +
                Vec3{by.x(), -by.y(), 0} / normal_length;
            const double depth = std::copysign(std::sqrt(std::max(0.0, 1 - squared_norm(aside))),
                                               dot(plane.normal, camera.forward));
            plane.normal =
                normalized(aside.x * camera.right() + aside.y * camera.up + depth * camera.forward);
        }
        write(plane, near);
    }

    void end_drag(const QPolygonF&) override { line_.reset(); }

    void click(QPointF at) override {
        if (!plane_ || grip_at(at) == Grip::middle) return;
        if (grip_at(at) == Grip::tip) return write({-plane_->normal, plane_->point}, near_);
        const std::optional<Hit> hit = wall_at(at);
        write(*plane_, hit ? std::optional(hit->point) : std::nullopt);
    }

    void confirm() override { steps_.run(operation_); }

    void paint(QPainter& painter) const override {
        const Camera& camera = viewport_.camera();
        painter.setBrush(Qt::NoBrush);
        for (const OutlineLoop& loop : loops_) {
            QList<QLineF> lines;
            for (const auto& [a, b] : loop.segments) {
                if (camera.sees(a) && camera.sees(b))
                    lines << QLineF(on_screen(camera, a), on_screen(camera, b));
            }
            const bool is_cut = !near_ || &loop == nearest_loop(*near_);
            painter.setPen(is_cut ? QPen(to_colour(selection_colour()), 2.5)
                                  : QPen(QColor(150, 158, 170), 1));
            painter.drawLines(lines);
        }
        if (line_) {
            painter.setPen(QPen(accent_colour, 1.5, Qt::DashLine));
            painter.drawLine(*line_);
        }
        if (!plane_ || !camera.sees(plane_->point)) return;
        const double pixel = camera.pixel_size_at(plane_->point);
        const Vec3 u = plate_radius * pixel * perpendicular(plane_->normal);
        painter.setPen(QPen(accent_colour, 1));
        painter.setBrush(
            QColor(accent_colour.red(), accent_colour.green(), accent_colour.blue(), 45));
        painter.drawPolygon(circle_on_screen(camera, plane_->point, u, cross(plane_->normal, u)));
        const QLineF arrow(on_screen(camera, plane_->point), on_screen(camera, tip()));
        painter.setPen(QPen(accent_colour, 2.5));
        painter.drawLine(arrow);
        paint_knob(painter, arrow.p2(), to_colour(selection_colour()));
        paint_knob(painter, arrow.p1(), accent_colour);
        paint_label(painter, arrow.p2() - QPointF(0, 22), "front");
    }

private:
    enum class Grip { line, middle, tip };

    void follow() override {
        const operations::Arguments given = values();
        plane_.reset();
        near_.reset();
        loops_.clear();
        viewport_.tools().update();
        if (!is_chosen() || !given.has("plane") || !viewport_.drawing()) return;
        const auto& n = given.get<std::vector<double>>("plane");
        const HalfSpace plane{normalized({n[3], n[4], n[5]}), {n[0], n[1], n[2]}};
        if (plane.normal == Vec3{}) return;
        plane_ = plane;
        if (given.has("near")) near_ = operations::point_of(given, "near");
        loops_ = outline_of(*viewport_.drawing(), plane);
        if (!given.has("region")) return;
        const Legend& legend = viewport_.drawing()->scene->legend;
        std::erase_if(loops_, [&](const OutlineLoop& loop) {
            return std::ranges::none_of(loop.regions, [&](RegionId id) {
                return legend.region_name(id) == given.get<std::string>("region");
            });
        });
    }

    Vec3 tip() const {
        return plane_->point +
               normal_length * viewport_.camera().pixel_size_at(plane_->point) * plane_->normal;
    }

    Grip grip_at(QPointF at) const {
        const auto is_at = [&](const Vec3& knob) {
            return QLineF(at, on_screen(viewport_.camera(), knob)).length() < knob_reach;
        };
        if (!plane_) return Grip::line;
        return is_at(tip()) ? Grip::tip : is_at(plane_->point) ? Grip::middle : Grip::line;
    }

    const OutlineLoop* nearest_loop(const Vec3& point) const { return nearest_of(loops_, point); }

    static const OutlineLoop* nearest_of(const std::vector<OutlineLoop>& loops, const Vec3& point) {
        if (loops.empty()) return nullptr;
        return &*std::ranges::min_element(
            loops, {}, [&](const OutlineLoop& loop) { return loop.distance_to(point); });
    }

    /// The plane holds the line and the eye. A line that spans only some of what the plane meets
    /// limits the cut to the wall under its middle.
    void follow_line() {
        constexpr int samples = 16;  // on either side of the middle, for a wall under the line
        constexpr double end_slack =
            0.25;  // of the line, by which an outline may reach past its ends
        if (!viewport_.drawing() || line_->length() < 1) return;
        const Camera& camera = viewport_.camera();
        const Ray from = camera.ray(line_->x1(), line_->y1());
        const Ray to = camera.ray(line_->x2(), line_->y2());
        const Vec3 first = from.start + camera.distance * from.direction;
        const Vec3 last = to.start + camera.distance * to.direction;
        HalfSpace plane{normalized(cross(last - first, from.direction)), midpoint(first, last)};
        std::optional<Hit> hit;
        for (int i = 0; i <= 2 * samples && !hit; ++i)
            hit = wall_at(line_->pointAt(0.5 + (i % 2 == 0 ? i : -i - 1) / (4.0 * samples)));
        const std::vector<OutlineLoop> loops = outline_of(*viewport_.drawing(), plane);
        const OutlineLoop* nearest = hit ? nearest_of(loops, hit->point) : nullptr;
        if (nearest == nullptr) return write(plane, {});
        plane.point = nearest->box.centre() - plane.excess(nearest->box.centre()) * plane.normal;
        const QPointF along = line_->p2() - line_->p1();
        const auto is_spanned = [&](const std::array<Vec3, 2>& segment) {
            const double share =
                QPointF::dotProduct(on_screen(camera, segment[0]) - line_->p1(), along) /
                QPointF::dotProduct(along, along);
            return camera.sees(segment[0]) && share > -end_slack && share < 1 + end_slack;
        };
        // A wall that only lies behind the one under the line is not meant either.
        const bool spans_all = std::ranges::all_of(loops, [&](const OutlineLoop& loop) {
            return std::ranges::all_of(loop.segments, is_spanned) &&
                   (loop.box.overlaps(nearest->box) ||
                    !on_screen(camera, loop.box).intersects(on_screen(camera, nearest->box)));
        });
        write(plane, spans_all ? std::nullopt : std::optional(hit->point));
    }

    void write(const HalfSpace& plane, const std::optional<Vec3>& near) {
        constexpr double normal_fineness = 1e-4;
        const double fineness = std::abs(viewport_.camera().pixel_size_at(plane.point)) / 2;
        if (!(fineness > 0) || !is_finite(plane.normal)) return;
        std::vector<double> numbers = rounded_to(plane.point, fineness);
        for (const double part : rounded_to(plane.normal, normal_fineness)) numbers.push_back(part);
        steps_.fill_in(
            operation_,
            {{{"plane", numbers},
              {"near", near ? operations::Value(rounded_to(*near, fineness)) : std::string()}}});
    }

    std::optional<HalfSpace> plane_;
    std::optional<Vec3> near_;
    std::vector<OutlineLoop> loops_;

    // Of the drag.
    Grip grip_ = Grip::line;
    HalfSpace held_;
    std::optional<Vec3> held_near_;
    std::optional<QLineF> line_;
};

}  // namespace

ModelTool* make_plane_tool(Document& document, Viewport& viewport, StepsPanel& steps) {
    return new PlaneTool(document, viewport, steps);
}

}  // namespace tomomesh::gui
