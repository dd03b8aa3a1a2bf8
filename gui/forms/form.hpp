#pragma once

#include <QWidget>

#include "tomomesh/gui/dialogs/files.hpp"

class QFormLayout;
class QLabel;

namespace tomomesh::gui {

class Viewport;

/// The fields for an operation's parameters, made from its declaration. A field left empty takes
/// its default, and is hidden if it does not apply to the input. Each is named
/// "<operation>/<parameter>".
class Form : public QWidget {
public:
    Form(const operations::Operation& operation, Document& document, Files& files,
         Viewport& viewport);

    /// Runs the operation, with these values in place of the fields', or reports the field that is
    /// wrong.
    void run(const operations::Arguments& instead = {});

    /// Those of the fields that can be read.
    operations::Arguments values() const;

    /// What is typed in each field that is not as it was at first.
    std::map<std::string, std::string> typed() const;

    /// Keeps the fields of the same name equal in both forms.
    void mirror(Form& other);

    void fill_in(const operations::Arguments& arguments);
    void focus_first_needed();

    /// Calls `changed` whenever a field does, for as long as `owner` lives.
    void on_change(QObject* owner, const std::function<void()>& changed);

private:
    struct Row {
        const operations::Parameter* parameter = nullptr;
        QWidget* field = nullptr;
        QWidget* holder = nullptr;  // the field, or what it lies in
        QLabel* label = nullptr;
        QLabel* heading = nullptr;  // of its group, if there are groups
        QFormLayout* layout = nullptr;
        QString first{};  // what the field holds for a new scene
    };

    static void read_field(const Row& row, operations::Arguments& arguments);
    QWidget* make_field(const operations::Parameter& parameter);
    void add_row(Row& row, Viewport& viewport);
    void show_what_applies();
    void explain();

    const operations::Operation& operation_;
    Document& document_;
    Files& files_;
    std::vector<Row> rows_;
};

}  // namespace tomomesh::gui
