#pragma once

#include <QWidget>

#include "tomomesh/gui/document/document.hpp"

class QBoxLayout;
class QComboBox;
class QToolButton;

namespace tomomesh::gui {

class Files;
class Form;
class Viewport;

/// Why an operation cannot run now; empty if it can.
QString why_unavailable(const operations::Operation& operation, const Document& document);

/// The Mesh it button, and below it the steps in their order, each with its operations' forms.
class StepsPanel : public QWidget {
public:
    StepsPanel(Document& document, Files& files, Viewport& viewport);
    ~StepsPanel() override;

    Form& form(const std::string& operation) { return *forms_.at(operation); }

    /// Runs an operation with what its form holds, but for these values.
    void run(const std::string& operation, const operations::Arguments& instead = {});

    /// What can be read of an operation's form.
    operations::Arguments values(const std::string& operation) const;
    void fill_in(const std::string& operation, const operations::Arguments& arguments);

    void show_form(const std::string& operation);

    /// The same, with these values filled in, and ready for typing.
    void reveal(const std::string& operation, const operations::Arguments& arguments = {});

private:
    struct Section {
        QToolButton* header = nullptr;
        QComboBox* choice = nullptr;
        QBoxLayout* body = nullptr;
    };

    QToolButton* add_header(const QString& title, QWidget* body);
    Section add_section(const QString& title);
    void add_stage(operations::Stage stage, const QString& title, const std::string& usual);
    QWidget* make_page(const operations::Operation& operation);
    void mark_done();
    void follow_extraction();
    void follow_forms();

    Document& document_;
    Files& files_;
    Viewport& viewport_;
    QBoxLayout* column_;
    std::optional<operations::Arguments> extraction_;  // that which the forms last showed
    bool is_new_ = false;                              // the scene has just been opened
    std::vector<QToolButton*> headers_;
    std::map<operations::Stage, Section> sections_;
    std::map<std::string, Form*> forms_;
    std::set<std::string> mirrored_;  // the forms that share fields with that of `mesh`
};

}  // namespace tomomesh::gui
