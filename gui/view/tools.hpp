#pragma once

#include <QPointer>
#include <QPolygonF>
#include <QWidget>

#include "tomomesh/gui/view/handles.hpp"
#include "tomomesh/gui/view/model_tool.hpp"
#include "tomomesh/select/selecting.hpp"

namespace tomomesh::gui {

class Document;
class Viewport;
struct ScreenArea;

/// What dragging with the left button does. A click selects with the first five. The last three are
/// each a `ModelTool`.
enum class Tool { pointer, box, lasso, brush, move, ruler, plane, object, sculpt };

/// A transparent widget over the canvas that takes the mouse. Painting it does not redraw the mesh.
class Tools : public QWidget {
public:
    Tools(Document& document, Viewport& viewport);

    Tool tool() const { return tool_; }
    void set_tool(Tool tool);
    void add(Tool tool, ModelTool* model_tool) { model_tools_[tool] = model_tool; }

    /// In pixels, of the brush that is chosen.
    double brush_radius() const { return brush_radii_.at(tool_ == Tool::sculpt ? 1 : 0); }
    void resize_brush(double factor);

    /// The next click gives a point on a wall, whatever the tool. It calls `picked` for as long as
    /// `owner` lives.
    void pick_point(QObject* owner, const std::function<void(const Vec3&)>& picked);

    std::size_t level = 1;  // of what is selected
    bool through = false;   // also select what is behind the nearest surface

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    enum class Drag { none, orbit, pan, cut, handle, select, move, model };

    ModelTool* model_tool() const {
        return model_tools_.contains(tool_) ? model_tools_.at(tool_) : nullptr;
    }
    bool has_brush() const { return tool_ == Tool::brush || tool_ == Tool::sculpt; }
    Drag drag_for(const QMouseEvent& event) const;
    bool over_knob(QPointF at) const;
    std::optional<std::size_t> handle_at(QPointF at) const;
    void drag_cut(QPointF by);
    void set_ruler(QPointF at);
    void paint_area(QPainter& painter, const QColor& fill, const QPen& outline) const;
    ScreenArea area() const;
    void select(Qt::KeyboardModifiers modifiers, bool by_area);
    void move_selection();

    Document& document_;
    Viewport& viewport_;
    Tool tool_ = Tool::pointer;
    std::map<Tool, ModelTool*> model_tools_;
    std::array<double, 2> brush_radii_{18, 40};  // for selecting, and for sculpting
    QPointer<QObject> picker_;
    std::function<void(const Vec3&)> picked_;
    Drag drag_ = Drag::none;
    bool moved_ = false;
    QPolygonF path_;
    Handles held_;  // as they were when the drag began
    std::optional<QPointF> hover_;
};

}  // namespace tomomesh::gui
