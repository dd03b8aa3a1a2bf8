#pragma once

#include <QWidget>

#include "tomomesh/gui/document/closing.hpp"
#include "tomomesh/gui/drawing/section.hpp"

namespace tomomesh::gui {

class Viewport;

/// The slice, seen flat beside the 3D view. Dragging pans it, unless it draws, and the wheel zooms.
class SliceView : public QWidget {
public:
    SliceView(Document& document, Viewport& viewport);

    /// Called for a click within the image.
    std::function<void(const Click&)> clicked;

    /// While this is set, dragging with the left button draws a stroke. It is called with that.
    std::function<void(const Correction&)> stroked;
    CorrectionKind stroke_kind = CorrectionKind::pen;

    /// Shows the corrections that have not been made yet.
    void set_waiting(std::vector<Correction> corrections);

    /// Where a point appears, if it lies in the slice.
    QPointF on_screen(const Vec3& point) const;

    bool settled() const { return !drawer_.busy(); }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    void redraw();
    QTransform to_screen() const;
    void paint_seeds(QPainter& painter) const;
    void paint_strokes(QPainter& painter) const;
    void paint_stroke(QPainter& painter, const std::vector<Vec3>& points,
                      double eraser_radius) const;
    void extend_stroke(const QPointF& to);
    double pixels_per_length() const;
    void paint_key(QPainter& painter) const;

    Document& document_;
    Viewport& viewport_;
    Section section_;
    std::vector<Correction> waiting_;
    std::optional<Correction> stroke_;  // that is being drawn
    double zoom_ = 1;
    QPointF pan_;
    QPointF pressed_;
    QPointF last_;
    TaskQueue drawer_;
};

}  // namespace tomomesh::gui
