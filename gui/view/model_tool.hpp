#pragma once

#include <QObject>
#include <QPolygonF>

class QPainter;

namespace tomomesh::gui {

/// A tool that sets up a modelling operation with the mouse. `Tools` hands it the left button
/// while it is chosen. A path is that of the mouse since the button went down.
class ModelTool : public QObject {
public:
    using QObject::QObject;

    virtual void set_chosen(bool chosen) = 0;

    /// Whether the pointer is over one of its knobs.
    virtual bool has_knob_at(QPointF) const { return false; }

    /// Whether it takes a drag from here. Otherwise that turns the view.
    virtual bool begin_drag(QPointF at, Qt::KeyboardModifiers modifiers) = 0;
    virtual void drag(const QPolygonF& path, Qt::KeyboardModifiers modifiers) = 0;
    virtual void end_drag(const QPolygonF& path) = 0;

    /// In the place of `end_drag`, if the mouse has not moved.
    virtual void click(QPointF at) = 0;

    /// The Enter key.
    virtual void confirm() {}

    virtual void paint(QPainter&) const {}
};

}  // namespace tomomesh::gui
