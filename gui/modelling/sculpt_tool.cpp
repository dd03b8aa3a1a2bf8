// A stroke of `brush`. The wall under it rises at once in a copy of its own triangles, and the
// operation runs once the button is let go.

#include <deque>
#include <unordered_map>

#include "tomomesh/gui/modelling/form_tool.hpp"
#include "tomomesh/modelling/brush.hpp"

namespace tomomesh::gui {
namespace {

class SculptTool : public FormTool {
public:
    SculptTool(Document& document, Viewport& viewport, StepsPanel& steps)
        : FormTool(Tool::sculpt, "brush", document, viewport, steps) {
        // Queued, so that a step has entered its result before the next begins.
        connect(&document, &Document::job_changed, this, &SculptTool::run_next,
                Qt::QueuedConnection);
        connect(&document, &Document::opened, this, [this] { waiting_.clear(); });
    }

    bool begin_drag(QPointF at, Qt::KeyboardModifiers modifiers) override {
        stroke_ = {};
        facets_.clear();
        corners_.clear();
        const std::optional<Hit> hit = wall_at(at);
        if (!hit) return false;
        drawing_ = viewport_.drawing();
        region_ = hit->facet.region;
        const double radius =
            viewport_.tools().brush_radius() * viewport_.camera().pixel_size_at(hit->point);
        constexpr double radius_digits = 0.05;  // of itself
        stroke_.radius = rounded_to(radius, radius_digits * radius);
        const operations::Arguments given = values();
        mode_ = given.get_or<std::string>("mode", "inflate");
        if (modifiers.testFlag(Qt::ControlModifier))
            mode_ = mode_ == "shrink" ? "inflate" : "shrink";
        if (modifiers.testFlag(Qt::ShiftModifier)) mode_ = "smooth";
        height_ = given.get_or("distance", modelling::usual_stroke_height * stroke_.radius);
        height_ *= mode_ == "smooth" ? 0 : mode_ == "shrink" ? -1 : 1;
        extend(hit->point);
        return true;
    }

    void drag(const QPolygonF& path, Qt::KeyboardModifiers) override {
        // In radii: a point that is nearer adds nothing, and one further off lies on another part.
        constexpr double least_step = 0.2;
        constexpr double longest_leap = 2;
        constexpr double sample_spacing = 0.5;
        const Camera& camera = viewport_.camera();
        const QLineF move(path.at(path.size() - 2), path.back());
        const double samples =
            std::ceil(move.length() / (sample_spacing * viewport_.tools().brush_radius()));
        for (int i = 1; i <= samples; ++i) {
            const QPointF at = move.pointAt(i / samples);
            const std::optional<Hit> hit =
                cast_ray(*drawing_, camera, at.x(), at.y(), SeeThrough::passed);
            const double step =
                hit ? distance(hit->point, stroke_.points.back()) / stroke_.radius : 0;
            if (step > least_step && step < longest_leap) extend(hit->point);
        }
        show_stroke();
    }

    void end_drag(const QPolygonF&) override {
        if (stroke_.points.empty()) return;
        constexpr double fineness = 0.01;  // of the radius
        std::vector<double> numbers;
        for (const Vec3& p : std::exchange(stroke_.points, {})) {
            for (const double part : rounded_to(p, fineness * stroke_.radius))
                numbers.push_back(part);
        }
        operations::Arguments& arguments = waiting_.emplace_back(steps_.values(operation_));
        arguments.values["stroke"] = numbers;
        arguments.values["radius"] = stroke_.radius;
        arguments.values["mode"] = mode_;
        drawing_.reset();
        run_next();
    }

    void click(QPointF) override { end_drag({}); }

private:
    struct Corner {
        Vec3 place;
        Vec3 normal;
        double strength = 0;
    };

    void run_next() {
        if (document_.busy() || waiting_.empty()) return;
        const operations::Arguments next = waiting_.front();
        waiting_.pop_front();
        document_.run(operation_, next);
    }

    void extend(const Vec3& point) {
        const modelling::Stroke last{
            {stroke_.points.empty() ? point : stroke_.points.back(), point}, stroke_.radius};
        stroke_.points.push_back(point);
        Box reach;
        for (const Vec3& p : last.points) reach.add(Box{p, p}.padded(stroke_.radius));
        const Vec3 forward = viewport_.camera().forward;
        drawing_->for_each_facet_in(
            [&](const Box& box) { return reach.overlaps(box); },
            [&](const Facet& facet, const TrianglePoints& p) {
                const std::array strengths{last.strength_at(p[0]), last.strength_at(p[1]),
                                           last.strength_at(p[2])};
                if (facet.region != region_ || !facet.is_wall || std::ranges::max(strengths) == 0)
                    return;
                const bool is_new = facets_.try_emplace(facet.triangle, facet.corners).second;
                const Vec3 normal = area_normal(p);
                for (std::size_t k = 0; k < 3; ++k) {
                    Corner& corner = corners_[facet.corners[k]];
                    corner.place = p[k];
                    if (is_new) corner.normal += dot(normal, forward) < 0 ? normal : -normal;
                    corner.strength = std::max(corner.strength, strengths[k]);
                }
            });
    }

    void show_stroke() {
        constexpr float whitening = 0.35F;  // so that a stroke shows even where nothing rises
        const auto layer = std::make_shared<Layer>(
            Layer{.frame = drawing_->layer.frame, .depth_bias = 1, .on_top = height_ < 0});
        Batch& batch = layer->batches.emplace_back(
            Batch{3, mixed(region_colour(drawing_->scene->legend, region_), {1, 1, 1}, whitening)});
        for (const auto& [triangle, corners] : facets_) {
            for (const std::uint32_t v : corners) {
                const auto& [place, normal, strength] = corners_.at(v);
                batch.corners.push_back(
                    layer->add_point(place + height_ * strength * normalized(normal)));
            }
        }
        viewport_.set_preview(this, layer);
    }

    // Of the stroke that is being drawn.
    std::shared_ptr<const Drawing> drawing_;
    modelling::Stroke stroke_;
    RegionId region_ = outside;
    std::string mode_;
    double height_ = 0;
    std::unordered_map<std::uint32_t, TriangleIndices> facets_;
    std::unordered_map<std::uint32_t, Corner> corners_;

    std::deque<operations::Arguments> waiting_;  // strokes that were drawn while a job ran
};

}  // namespace

ModelTool* make_sculpt_tool(Document& document, Viewport& viewport, StepsPanel& steps) {
    return new SculptTool(document, viewport, steps);
}

}  // namespace tomomesh::gui
