// A click chooses an object, and its gizmo moves, turns and scales it. A light copy follows the
// drag, and `transform` runs once the button is let go.

#include <QPainter>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/modelling/form_tool.hpp"
#include "tomomesh/gui/modelling/gizmo.hpp"
#include "tomomesh/gui/view/overlay.hpp"
#include "tomomesh/modelling/objects.hpp"

namespace tomomesh::gui {
namespace {

/// The forms whose "region" is the object that is chosen.
constexpr std::array object_forms{"transform", "duplicate", "offset",
                                  "delete",    "union",     "difference"};

/// The walls with their points merged on a grid, if there are too many to send at every move.
TriangleList lightened(const TriangleList& walls) {
    constexpr std::size_t most_triangles = 20'000;
    constexpr double cells_per_diagonal = 80;  // which leaves about that many on a ball
    if (walls.size() <= most_triangles) return walls;
    Box box;
    for (const Vec3& p : walls.points) box.add(p);
    TriangleList light;
    std::map<std::array<int, 3>, std::uint32_t> cells;
    std::vector<std::uint32_t> numbers;
    numbers.reserve(walls.points.size());
    for (const Vec3& p : walls.points) {
        const Vec3 at = cells_per_diagonal / box.diagonal() * (p - box.low);
        const auto [cell, is_new] = cells.try_emplace(
            {static_cast<int>(at.x), static_cast<int>(at.y), static_cast<int>(at.z)});
        if (is_new) cell->second = light.add_point(p);
        numbers.push_back(cell->second);
    }
    for (const auto& [a, b, c] : walls.triangles) {
        if (numbers[a] != numbers[b] && numbers[b] != numbers[c] && numbers[c] != numbers[a])
            light.add({numbers[a], numbers[b], numbers[c]}, {});
    }
    return light;
}

class ObjectTool : public FormTool {
public:
    ObjectTool(Document& document, Viewport& viewport, StepsPanel& steps)
        : FormTool(Tool::object, "transform", document, viewport, steps) {
        // What has just been made is most likely to be moved next.
        connect(&document, &Document::stepped, this, [this](const std::string& operation) {
            if (operation != "add" && operation != "duplicate") return;
            for (const VolumeChange& change : document_.state()->history.back().report.volumes) {
                if (change.before != 0) continue;
                choose(change.region);
                return viewport_.tools().set_tool(tool_);
            }
        });
    }

    bool has_knob_at(QPointF at) const override { return part_at(at).has_value(); }

    bool begin_drag(QPointF at, Qt::KeyboardModifiers) override {
        held_ = document_.busy() ? std::nullopt : part_at(at);
        return held_.has_value();
    }

    void drag(const QPolygonF& path, Qt::KeyboardModifiers modifiers) override {
        constexpr float ghost_opacity = 0.55F;
        if (!object_ || !held_) return;
        change_ = Gizmo(viewport_.camera(), object_->centre)
                      .dragged(*held_, path.front(), path.back(),
                               modifiers.testFlag(Qt::ControlModifier));
        const modelling::Motion motion = modelling::motion_about(object_->centre, change_->scale,
                                                                 change_->angles, change_->shift);
        const auto ghost = std::make_shared<Layer>(
            Layer{.frame = viewport_.drawing()->layer.frame, .on_top = true});
        for (const Vec3& p : object_->ghost.points) ghost->add_point(motion(p));
        Batch& batch = ghost->batches.emplace_back(Batch{3, selection_colour(), ghost_opacity});
        for (const TriangleIndices& t : object_->ghost.triangles)
            batch.corners.insert(batch.corners.end(), t.begin(), t.end());
        viewport_.set_preview(this, ghost);
    }

    void end_drag(const QPolygonF&) override {
        const std::optional<Change> change = std::exchange(change_, {});
        if (!change || !object_) return;
        operations::Arguments arguments = steps_.values(operation_);
        for (const char* name : {"translate", "rotate", "scale", "centre"})
            arguments.values.erase(name);
        const auto& [shift, angles, scale] = *change;
        if (shift != Vec3{}) arguments.values["translate"] = std::vector{shift.x, shift.y, shift.z};
        if (angles != Vec3{})
            arguments.values["rotate"] = std::vector{angles.x, angles.y, angles.z};
        if (scale != 1) arguments.values["scale"] = scale;
        // The copy stays if the step is refused, since it shows the collision.
        if (shift == Vec3{} && angles == Vec3{} && scale == 1) return viewport_.withdraw(this);
        document_.run(operation_, arguments);
    }

    void click(QPointF at) override {
        const std::optional<Hit> hit = wall_at(at);
        viewport_.withdraw(this);
        viewport_.set_pin({});
        choose(hit ? viewport_.drawing()->scene->legend.region_name(hit->facet.region) : "");
    }

    void paint(QPainter& painter) const override {
        if (!object_) return;
        const Vec3 centre = object_->centre + (change_ ? change_->shift : Vec3{});
        if (!viewport_.camera().sees(centre)) return;
        Gizmo(viewport_.camera(), centre).paint(painter);
        QString label = text(object_->name);
        if (change_ && change_->shift != Vec3{})
            label += ": " + length_text(norm(change_->shift), document_.scene().unit);
        if (change_ && change_->angles != Vec3{})
            label += ": " + number(dot(change_->angles, {1, 1, 1})) + "°";
        if (change_ && change_->scale != 1) label += ": × " + number(change_->scale);
        constexpr QPointF below(0, 84);  // clear of the rings
        paint_label(painter, on_screen(viewport_.camera(), centre) + below, label);
    }

private:
    struct Object {
        std::string name;
        Vec3 centre;
        TriangleList ghost;
    };

    void choose(const std::string& name) {
        for (const char* form : object_forms) steps_.fill_in(form, {{{"region", name}}});
    }

    std::optional<Gizmo::Part> part_at(QPointF at) const {
        return object_ ? Gizmo(viewport_.camera(), object_->centre).part_at(at) : std::nullopt;
    }

    void follow() override {
        const auto name =
            is_chosen() ? steps_.values(operation_).get_or<std::string>("region", "") : "";
        const std::shared_ptr<const Scene> scene = document_.state()->scene;
        if (name == asked_name_ && scene == asked_scene_.lock()) return;
        asked_name_ = name;
        asked_scene_ = scene;
        object_.reset();
        viewport_.tools().update();
        if (name.empty()) return;
        viewport_.prepare([this, scene, name](Progress&) {
            const modelling::Layout layout(scene->surface, scene->legend);
            std::optional<Object> object;
            for (const auto& [id, volume] : layout.volumes()) {
                if (scene->legend.region_name(id) != name) continue;
                const modelling::Body body =
                    modelling::copy_body(scene->surface, {}, layout, layout.with_contents({id}));
                object = {name, body.centre(), lightened(body.walls)};
            }
            return [=, this] {
                if (name != asked_name_ || scene != asked_scene_.lock()) return;
                object_ = object;
                viewport_.tools().update();
            };
        });
    }

    std::string asked_name_;
    std::weak_ptr<const Scene> asked_scene_;
    std::optional<Object> object_;
    std::optional<Gizmo::Part> held_;
    std::optional<Change> change_;
};

}  // namespace

ModelTool* make_object_tool(Document& document, Viewport& viewport, StepsPanel& steps) {
    return new ObjectTool(document, viewport, steps);
}

}  // namespace tomomesh::gui
