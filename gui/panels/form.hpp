#pragma once

#include <QWidget>

#include "tomomesh/gui/panels/files.hpp"

namespace tomomesh::gui {

/// The fields for an operation's parameters, made from its declaration. A field left empty takes
/// its default. Each is named "<operation>/<parameter>".
class Form : public QWidget {
public:
    Form(const Operation& operation, Document& document, Files& files);

    /// Runs the operation, with these values in place of the fields', or reports the field that is
    /// wrong.
    void run(const Arguments& instead = {});

    /// Those of the fields that can be read.
    Arguments values() const;

    /// Keeps the fields of the same name equal in both forms.
    void mirror(Form& other);

    void fill_in(const Arguments& arguments);
    void focus_first_needed();

private:
    void read_field(std::size_t index, Arguments& arguments) const;
    QWidget* make_field(const Parameter& parameter);

    const Operation& operation_;
    Document& document_;
    Files& files_;
    std::vector<QWidget*> fields_;  // one for each parameter
};

}  // namespace tomomesh::gui
