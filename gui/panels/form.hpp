#pragma once

#include <QWidget>

#include "tomomesh/gui/panels/files.hpp"

namespace tomomesh::gui {

/// The fields for an operation's parameters, made from its declaration. A field left empty takes
/// its default. Each is named "<operation>/<parameter>".
class Form : public QWidget {
public:
    Form(const Operation& operation, Document& document, Files& files);

    /// Runs the operation, or reports the field that is wrong.
    void run();

    /// Keeps the fields of the same name equal in both forms.
    void mirror(Form& other);

    void fill_in(const Arguments& arguments);
    void focus_first_needed();

private:
    QWidget* make_field(const Parameter& parameter);

    const Operation& operation_;
    Document& document_;
    Files& files_;
    std::vector<QWidget*> fields_;  // one for each parameter
};

}  // namespace tomomesh::gui
