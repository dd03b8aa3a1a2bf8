#include "tomomesh/gui/modelling/form_tool.hpp"

#include <QEvent>

#include "tomomesh/gui/forms/form.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh::gui {

FormTool::FormTool(Tool tool, std::string operation, Document& document, Viewport& viewport,
                   StepsPanel& steps)
    : ModelTool(&viewport),
      tool_(tool),
      operation_(std::move(operation)),
      document_(document),
      viewport_(viewport),
      steps_(steps) {
    Form& form = steps.form(operation_);
    form.installEventFilter(this);
    form.on_change(this, [this] { follow(); });
    connect(&viewport, &Viewport::drawn, this, [this] { follow(); });
}

void FormTool::set_chosen(bool chosen) {
    if (chosen && !steps_.form(operation_).isVisible()) steps_.show_form(operation_);
    if (chosen) viewport_.tools().setFocus();
    if (!chosen) viewport_.withdraw(this);
    follow();
}

bool FormTool::eventFilter(QObject*, QEvent* event) {
    // A window that is minimised or closed hides its forms too.
    if (event->spontaneous() || (event->type() != QEvent::Show && event->type() != QEvent::Hide) ||
        !viewport_.isVisible())
        return false;
    if (event->type() == QEvent::Show) viewport_.tools().set_tool(tool_);
    if (event->type() == QEvent::Hide && is_chosen()) viewport_.tools().set_tool(Tool::pointer);
    return false;
}

operations::Arguments FormTool::values() const {
    try {
        return runner::plain_arguments(*document_.state(), {operation_, steps_.values(operation_)});
    } catch (const Error&) {
        return {};  // running reports it
    }
}

std::optional<Hit> FormTool::wall_at(QPointF at) const {
    if (!viewport_.drawing()) return {};
    return cast_ray(*viewport_.drawing(), viewport_.camera(), at.x(), at.y(), SeeThrough::passed);
}

double rounded_to(double value, double fineness) {
    const double exponent = std::floor(std::log10(fineness));
    // Dividing by a whole power of ten gives the number that its decimals spell.
    const double power = std::pow(10, std::abs(exponent));
    return (exponent < 0 ? std::round(value * power) / power : std::round(value / power) * power) +
           0.0;
}

std::vector<double> rounded_to(const Vec3& point, double fineness) {
    return {rounded_to(point.x, fineness), rounded_to(point.y, fineness),
            rounded_to(point.z, fineness)};
}

void add_model_tools(Document& document, Viewport& viewport, StepsPanel& steps) {
    viewport.tools().add(Tool::plane, make_plane_tool(document, viewport, steps));
    viewport.tools().add(Tool::object, make_object_tool(document, viewport, steps));
    viewport.tools().add(Tool::sculpt, make_sculpt_tool(document, viewport, steps));
}

}  // namespace tomomesh::gui
