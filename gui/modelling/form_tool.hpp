#pragma once

#include "tomomesh/gui/drawing/picking.hpp"
#include "tomomesh/gui/panels/steps_panel.hpp"
#include "tomomesh/gui/view/model_tool.hpp"
#include "tomomesh/gui/view/tools.hpp"
#include "tomomesh/gui/view/viewport.hpp"

namespace tomomesh::gui {

/// A tool that goes with the form of an operation: choosing either brings up the other. The form
/// keeps the values, so all that the mouse sets can also be typed.
class FormTool : public ModelTool {
public:
    FormTool(Tool tool, std::string operation, Document& document, Viewport& viewport,
             StepsPanel& steps);

    void set_chosen(bool chosen) override;

protected:
    /// Called when the form, the picture or the choice of the tool has changed.
    virtual void follow() {}

    bool is_chosen() const { return viewport_.tools().tool() == tool_; }

    /// What can be read of the form, with lengths as plain numbers.
    operations::Arguments values() const;

    /// The nearest wall under the pointer. One that is see-through counts only if none is behind
    /// it.
    std::optional<Hit> wall_at(QPointF at) const;

    bool eventFilter(QObject* watched, QEvent* event) override;

    Tool tool_;
    std::string operation_;
    Document& document_;
    Viewport& viewport_;
    StepsPanel& steps_;
};

/// To the nearest multiple of the power of ten below `fineness`, so that a recipe reads well.
double rounded_to(double value, double fineness);
std::vector<double> rounded_to(const Vec3& point, double fineness);

/// Gives the view its tools for cutting, placing objects and sculpting.
void add_model_tools(Document& document, Viewport& viewport, StepsPanel& steps);

ModelTool* make_plane_tool(Document& document, Viewport& viewport, StepsPanel& steps);
ModelTool* make_object_tool(Document& document, Viewport& viewport, StepsPanel& steps);
ModelTool* make_sculpt_tool(Document& document, Viewport& viewport, StepsPanel& steps);

}  // namespace tomomesh::gui
