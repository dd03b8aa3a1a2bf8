#pragma once

#include <QColor>
#include <QPolygonF>
#include <QRectF>

#include "tomomesh/gui/drawing/camera.hpp"
#include "tomomesh/gui/drawing/drawing.hpp"

// What is painted flat over the 3D picture.

class QPainter;

namespace tomomesh::gui {

inline constexpr std::array axis_colours{QColor(238, 136, 102), QColor(68, 187, 153),
                                         QColor(119, 170, 221)};
inline constexpr double knob_reach = 14;  // pixels within which the mouse takes hold of one

/// Chooses the colours of all that follows, for a light background or a dark one.
void set_overlay_colours(QPainter& painter, bool light);

/// Where a point appears in the view.
QPointF on_screen(const Camera& camera, const Vec3& point);

/// The rectangle that holds a box on the screen.
QRectF on_screen(const Camera& camera, const Box& box);

/// The circle that two radii at right angles span.
QPolygonF circle_on_screen(const Camera& camera, const Vec3& centre, const Vec3& u, const Vec3& v);

/// A few words on a card.
void paint_label(QPainter& painter, QPointF centre, const QString& words);

void paint_axes(QPainter& painter, const Camera& camera);

/// True to scale at the depth of the focus. A length of 1 in the view is `stretch` of the unit.
void paint_scale_bar(QPainter& painter, const Camera& camera, const std::string& unit,
                     double stretch, bool beside_axes);

inline constexpr int scale_width = 210;

/// Where the colour scale stands in a view of this size.
QRectF scale_area(QSizeF view, const Scale& scale);

/// The colours of the drawing, and above them those of the highlights.
void paint_legend(QPainter& painter, const Camera& camera, const Drawing& drawing,
                  const std::vector<std::pair<std::string, Rgb>>& highlights);

/// The ends that are set, and the distance between them.
void paint_ruler(QPainter& painter, const Camera& camera, const std::vector<Vec3>& ends,
                 const std::string& unit);

void paint_knob(QPainter& painter, QPointF at, const QColor& colour);

/// The knob by which the cut is dragged.
Vec3 cut_knob(const Cut& cut, const Box& bounds);
void paint_cut(QPainter& painter, const Camera& camera, const Cut& cut, const Box& bounds);

/// Rings the place that a message is about.
void paint_pin(QPainter& painter, const Camera& camera, const Vec3& place);

}  // namespace tomomesh::gui
