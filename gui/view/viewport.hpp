#pragma once

#include <QVariantAnimation>
#include <QWidget>

#include "tomomesh/gui/document/document.hpp"
#include "tomomesh/gui/drawing/camera.hpp"
#include "tomomesh/gui/drawing/drawing.hpp"
#include "tomomesh/gui/view/handles.hpp"

namespace tomomesh::gui {

class Canvas;
class Tools;

struct PictureOptions {
    QSize size{};  // in pixels; by default that of the view
    bool clear_background = false;
    bool legend = true;  // with the scale bar and the ruler
};

/// The 3D view. It follows the document and the look, preparing each picture in the background.
class Viewport : public QWidget {
    Q_OBJECT

public:
    explicit Viewport(Document& document);
    ~Viewport() override;

    const Look& look() const { return look_; }
    void change_look(const std::function<void(Look&)>& change);

    const Camera& camera() const { return camera_; }
    void move_camera(const std::function<void(Camera&)>& move);
    void fit();
    void zoom_to_selection();

    /// Flies to a place, and rings it.
    void fly_to(const Vec3& place);
    /// Flies to where this much is in view round a place, looking along an axis if nothing is
    /// in the way.
    void look_through(const Vec3& place, double reach, const Vec3& axis);
    /// Rings a place, or none, without moving.
    void set_pin(const std::optional<Vec3>& place);
    const std::optional<Vec3>& pin() const { return pin_; }

    /// Cuts through the middle, hiding the side that the normal points to.
    void cut_along(const Vec3& normal);
    /// The same along the axis that most faces the eye.
    void cut_open();
    /// The offsets between which a cut with this normal meets the scene.
    std::pair<double, double> cut_range(const Vec3& normal) const;

    /// These two last until the scene changes, or their owner withdraws them.
    void set_handles(Handles handles);
    void set_preview(const void* owner, const std::shared_ptr<const Layer>& layer);
    void withdraw(const void* owner);
    const std::optional<Handles>& handles() const { return handles_; }

    /// Prepares something for the view in the background, in the place of what is still waiting.
    void prepare(TaskQueue::Task task) { preparer_.replace_waiting(std::move(task)); }

    /// Shows an image that is not extracted yet as this value of "voxel-size" would make it.
    void set_voxel_size(const std::optional<operations::Value>& typed);

    /// What is on the screen. It may lag behind the document for a moment.
    const std::shared_ptr<const Drawing>& drawing() const { return drawing_; }
    Tools& tools() { return *tools_; }

    /// Whether the picture is up to date.
    bool settled() const;

    /// Paints all that lies flat over the 3D picture.
    void annotate(QPainter& painter) const;

    /// It shows as much from top to bottom as the view does.
    /// @throws InputError if it is too large.
    QImage picture(const PictureOptions& options = {});

Q_SIGNALS:
    void look_changed();
    void tool_changed();
    void drawn();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void follow_scene();
    void show_result();
    void restore(const std::string& json);
    void follow_volume(bool has_volume);
    void follow_field();
    void paint_keys(QPainter& painter, const Camera& camera, bool with_axes) const;
    void redraw();
    void redraw_highlights();
    void show_layers();
    void fly(const Camera& target);

    Document& document_;
    Look look_;
    Camera camera_;
    std::optional<Vec3> pin_;
    std::optional<Handles> handles_;
    std::pair<const void*, std::shared_ptr<const Layer>> preview_;
    std::optional<std::pair<MarkerId, Style>> emphasised_;  // with the style before it
    std::string field_name_;  // that the user has chosen to colour by, even while it is undone
    Legend legend_;           // whose numbers the look has
    std::optional<operations::Value> voxel_size_;
    bool is_new_ = true;
    bool is_returning_ = false;
    bool was_repaired_ = false;
    bool had_surface_ = false;
    bool had_volume_ = false;

    std::shared_ptr<const Drawing> drawing_;
    std::vector<std::shared_ptr<const Layer>> sources_;
    std::shared_ptr<const Scene> highlighted_;
    std::vector<std::shared_ptr<const Layer>> highlights_;

    Canvas* canvas_;
    Tools* tools_;
    QVariantAnimation flight_;
    TaskQueue drawer_;
    TaskQueue highlighter_;
    TaskQueue preparer_;
};

}  // namespace tomomesh::gui
