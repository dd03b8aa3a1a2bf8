#pragma once

#include <QColor>
#include <QPointF>

#include "tomomesh/gui/view/camera.hpp"
#include "tomomesh/gui/view/drawing.hpp"

// What is painted flat over the 3D picture.

class QPainter;

namespace tomomesh::gui {

QColor to_colour(const Rgb& rgb);

/// Where a point appears in the view.
QPointF on_screen(const Camera& camera, const Vec3& point);

void paint_axes(QPainter& painter, const Camera& camera);

/// True to scale at the depth of the focus.
void paint_scale_bar(QPainter& painter, const Camera& camera, const std::string& unit);

/// The colours of the drawing, and above them those of the highlights.
void paint_legend(QPainter& painter, const Camera& camera, const Drawing& drawing,
                  const std::vector<std::pair<std::string, Rgb>>& highlights);

/// The knob by which the cut is dragged.
Vec3 cut_knob(const Cut& cut, const Box& bounds);
void paint_cut(QPainter& painter, const Camera& camera, const Cut& cut, const Box& bounds);

/// Rings the place that a message is about.
void paint_pin(QPainter& painter, const Camera& camera, const Vec3& place);

}  // namespace tomomesh::gui
