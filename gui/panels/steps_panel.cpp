#include "tomomesh/gui/panels/steps_panel.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

#include "tomomesh/gui/dialogs/files.hpp"
#include "tomomesh/gui/document/closing.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/forms/form.hpp"
#include "tomomesh/gui/forms/saved_options.hpp"
#include "tomomesh/gui/forms/size_card.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

void on_any_change(Document& document, QObject* owner, const std::function<void()>& update) {
    for (const auto signal : {&Document::job_changed, &Document::selection_changed}) {
        QObject::connect(&document, signal, owner, update);
    }
    update();
}

QString scope_of(const operations::Operation& operation, const operations::Arguments& given,
                 const Document& document) {
    if (operation.scope == operations::Scope::scene || operation.scope == operations::Scope::none)
        return {};
    const Selection& selection = document.selection();
    if (given.has("region")) return "Applies to " + text(given.get<std::string>("region")) + ".";
    if (selection.empty() && (operation.name == "delete" || operation.name == "duplicate"))
        return "Choose a region, or select something in the view.";
    if (selection.empty() && given.has("where")) return {};
    if (!selection.empty() && (operation.name == "transform" || operation.name == "duplicate"))
        return "Applies to the object that the selection lies on.";
    return "Applies to " + (selection.empty() ? "everything" : text(describe(selection))) + ".";
}

}  // namespace

QString why_unavailable(const operations::Operation& operation, const Document& document) {
    if (document.busy()) return "A job is running.";
    if (operation.scope != operations::Scope::none && document.empty()) return "Open a file first.";
    if (operation.scope == operations::Scope::selection && document.selection().empty()) {
        return "Select something in the view first.";
    }
    return {};
}

StepsPanel::StepsPanel(Document& document, Files& files, Viewport& viewport)
    : document_(document), files_(files), viewport_(viewport), column_(make_column(this, 10)) {
    column_->setSpacing(2);
    for (const operations::Operation& operation : operations::all()) {
        if (operation.stage != operations::Stage::everything) continue;
        Form* form = forms_[operation.name] = new Form(operation, document, files, viewport);
        QPushButton* button = make_button("Mesh it", [form] { form->run(); }, "main");
        button->setObjectName("run " + text(operation.name));
        button->setToolTip(as_tooltip(text(operation.help)));
        on_any_change(document, button, [this, button, &operation] {
            button->setEnabled(why_unavailable(operation, document_).isEmpty());
        });
        column_->addWidget(button);
        auto* options = new QWidget;
        QBoxLayout* column = make_column(options, 0);
        column->addWidget(make_size_card(document, *form));
        column->addWidget(form);
        // Like a step, it folds away when another is unfolded.
        QToolButton* fold = add_header("Options", options);
        fold->setObjectName("options");
        column_->addSpacing(6);
    }
    add_stage(operations::Stage::open, "1  Open", "extract");
    sections_[operations::Stage::open].body->insertWidget(
        0, make_button("Open files…", [&files] { files.choose_inputs(); }));
    add_stage(operations::Stage::repair, "2  Repair", "repair");
    add_stage(operations::Stage::condition, "3  Condition", "remesh");
    add_stage(operations::Stage::mark, "4  Mark", "mark");
    add_stage(operations::Stage::tetrahedralize, "5  Tetrahedralize", "tetrahedralize");

    const Section last = add_section("6  Export");
    last.body->addWidget(make_label(
        "Write the mesh with its regions and markers, in the format of your solver.", "hint"));
    QPushButton* export_button = make_button("Export…", [&files] { files.export_mesh(); });
    last.body->addWidget(export_button);
    on_any_change(document, this, [this, export_button] {
        export_button->setEnabled(!document_.busy() && !document_.scene().surface.empty());
    });
    last.header->setIcon(icon("pending"));
    connect(&document, &Document::exported, this, [last] { last.header->setIcon(icon("done")); });
    connect(&document, &Document::scene_changed, this, [this, last] {
        last.header->setIcon(icon("pending"));
        mark_done();
        follow_extraction();
    });

    connect(&document, &Document::noticed, this, [this, last](const Notice& notice) {
        // Options that are open stay so, since they are likely to be changed again.
        if (notice.offers_export && !headers_.front()->isChecked()) last.header->setChecked(true);
    });

    column_->addSpacing(10);
    add_stage(operations::Stage::model, "Model", "cut");
    add_stage(operations::Stage::edit, "Edit by hand", "collapse");
    add_stage(operations::Stage::analyse, "Measure", "curvature");
    column_->addStretch();
    mark_done();
    connect(&document, &Document::opened, this, [this] {
        extraction_.reset();
        if (document_.scene().surface.empty()) reveal("extract");
    });
    follow_forms();
}

StepsPanel::~StepsPanel() {
    document_.add_options = {};
}

void StepsPanel::follow_forms() {
    // A project keeps the options. Those for modelling are spent once their step is done.
    document_.add_options = [this](const std::string& view) {
        TypedOptions options;
        for (const auto& [name, form] : forms_) {
            const operations::Operation& operation = operations::find_operation(name);
            if (operation.stage != operations::Stage::model &&
                operation.scope != operations::Scope::none)
                options[name] = form->typed();
        }
        return with_options(view, options);
    };
    connect(&document_, &Document::opened, this, [this] { is_new_ = true; });
    connect(&document_, &Document::scene_changed, this, [this] {
        if (!std::exchange(is_new_, false)) return;
        auto options = options_of(*document_.state());
        // The other forms mirror that of `mesh`, and must not bring back what it has left out.
        for (auto& [name, arguments] : options) {
            if (!forms_.contains(name)) continue;
            std::erase_if(arguments.values, [&, &name = name](const auto& row) {
                return name != "mesh" && mirrored_.contains(name) &&
                       std::ranges::count(operations::find_operation("mesh").parameters, row.first,
                                          &operations::Parameter::name) > 0;
            });
            fill_in(name, arguments);
        }
    });
    connect(&document_, &Document::stepped, this, [this](const std::string& name) {
        if (operations::find_operation(name).stage == operations::Stage::model && name != "scatter")
            fill_in(name, {{{"name", std::string()}}});
    });
    // What is selected last is what is meant, and not a region that was chosen before.
    connect(&document_, &Document::selection_changed, this, [this] {
        for (const auto& [name, form] : forms_) {
            if (!document_.selection().empty() &&
                operations::find_operation(name).scope == operations::Scope::selection_or_scene)
                form->fill_in({{{"region", std::string()}}});
        }
    });
    Form& extraction = form("extract");
    extraction.on_change(&viewport_, [this, &extraction] {
        const operations::Arguments given = extraction.values();
        viewport_.set_voxel_size(
            given.has("voxel-size") ? std::optional(given.values.at("voxel-size")) : std::nullopt);
    });
}

QToolButton* StepsPanel::add_header(const QString& title, QWidget* body) {
    QToolButton* header = headers_.emplace_back(make_fold(title, body));
    connect(header, &QToolButton::toggled, this, [this, header](bool open) {
        for (QToolButton* other : headers_) {
            if (open && other != header) other->setChecked(false);
        }
    });
    column_->addWidget(header);
    column_->addWidget(body);
    return header;
}

StepsPanel::Section StepsPanel::add_section(const QString& title) {
    auto* body = new QWidget;
    QToolButton* header = add_header(title, body);
    header->setObjectName("section " + title.section("  ", -1));
    header->setProperty("role", "section");
    header->setIcon(icon("extra"));
    header->setIconSize({22, 18});
    auto* arrow = new QLabel;
    make_column(header, 4)->addWidget(arrow, 0, Qt::AlignRight);
    arrow->setPixmap(icon("folded").pixmap(QSize(16, 16), QIcon::Disabled));
    header->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    connect(header, &QToolButton::toggled, this, [arrow](bool open) {
        arrow->setPixmap(icon(open ? "unfolded" : "folded").pixmap(QSize(16, 16), QIcon::Disabled));
    });
    return {header, nullptr, make_column(body, 6)};
}

void StepsPanel::add_stage(operations::Stage stage, const QString& title,
                           const std::string& usual) {
    Section& section = sections_[stage] = add_section(title);
    QComboBox* choice = section.choice = make_list();
    section.body->addWidget(choice);
    std::vector<QWidget*> pages;
    for (const operations::Operation& operation : operations::all()) {
        if (operation.stage != stage) continue;
        choice->addItem(text(operation.title), text(operation.name));
        section.body->addWidget(pages.emplace_back(make_page(operation)));
    }
    const auto show_page = [pages, choice] {
        for (QWidget* page : pages) page->hide();
        if (!pages.empty()) pages.at(static_cast<std::size_t>(choice->currentIndex()))->show();
    };
    choose_by_data(choice, text(usual));
    connect(choice, &QComboBox::currentIndexChanged, this, show_page);
    const auto show_all = [header = section.header, body = section.body->parentWidget()] {
        if (header->isChecked()) scroll_to(header, body);
    };
    connect(choice, &QComboBox::activated, this, show_all);
    connect(section.header, &QToolButton::clicked, this, show_all);
    show_page();
    if (pages.size() < 2) choice->hide();
    if (stage == operations::Stage::model) return;
    forms_.at("mesh")->mirror(*forms_.at(usual));
    mirrored_.insert(usual);
}

QWidget* StepsPanel::make_page(const operations::Operation& operation) {
    auto* page = new QWidget;
    QBoxLayout* column = make_column(page, 0);
    Form* form = forms_[operation.name] = new Form(operation, document_, files_, viewport_);
    QLabel* scope = make_label("", "hint");
    QPushButton* button = make_button(text(operation.title), [form] { form->run(); });
    button->setObjectName("run " + text(operation.name));
    column->addWidget(make_label(text(operation.help), "hint"));
    column->addWidget(form);
    column->addWidget(button);
    column->addWidget(scope);
    const auto update = [this, form, scope, button, &operation] {
        const QString why_not = why_unavailable(operation, document_);
        button->setEnabled(why_not.isEmpty());
        if (document_.busy()) return;  // a line that came and went would shift the steps below
        scope->setText(why_not.isEmpty() ? scope_of(operation, form->values(), document_)
                                         : why_not);
        scope->setHidden(scope->text().isEmpty());
    };
    on_any_change(document_, page, update);
    form->on_change(page, update);
    return page;
}

void StepsPanel::mark_done() {
    const Scene& scene = document_.scene();
    const auto was_run = [this](operations::Stage stage) {
        return std::ranges::any_of(document_.state()->history, [stage](const runner::Entry& entry) {
            return operations::find_operation(entry.step.operation).stage == stage;
        });
    };
    const std::map<operations::Stage, bool> done{
        {operations::Stage::open, !scene.surface.empty()},
        {operations::Stage::repair, scene.repaired},
        {operations::Stage::condition,
         was_run(operations::Stage::condition) || was_run(operations::Stage::everything)},
        {operations::Stage::mark, was_run(operations::Stage::mark) || !scene.volume.empty()},
        {operations::Stage::tetrahedralize, !scene.volume.empty()}};
    for (const auto& [stage, is_done] : done) {
        sections_.at(stage).header->setIcon(icon(is_done ? "done" : "pending"));
    }
}

void StepsPanel::run(const std::string& operation, const operations::Arguments& instead) {
    if (forms_.contains(operation)) forms_.at(operation)->run(instead);
}

operations::Arguments StepsPanel::values(const std::string& operation) const {
    return forms_.at(operation)->values();
}

void StepsPanel::fill_in(const std::string& operation, const operations::Arguments& arguments) {
    forms_.at(operation)->fill_in(arguments);
}

/// After a click in the slice, an undo or the opening of a project, the forms say what was done.
void StepsPanel::follow_extraction() {
    const operations::Step* step = runner::last_extraction(*document_.state());
    std::optional<operations::Arguments> now;
    if (step != nullptr) now = runner::extraction_part(step->arguments);
    const std::optional<operations::Arguments> before = std::exchange(extraction_, now);
    if (now && (!before || before->values != now->values)) {
        operations::Arguments all = *now;
        for (const operations::Parameter& parameter :
             operations::find_operation("extract").parameters) {
            if (parameter.name != "box" || now->has("membranes"))
                all.values.try_emplace(parameter.name, parameter.fallback.value_or(std::string()));
        }
        fill_in("extract", all);
    }
    if (before && !now)
        fill_in("extract", {{{"inside", std::string()},
                             {"outside", std::string()},
                             {"draw", std::string()},
                             {"erase", std::string()}}});
}

void StepsPanel::show_form(const std::string& operation) {
    const Section& section = sections_.at(operations::find_operation(operation).stage);
    // The page comes first, or the one before it would show for a moment, and bring up its tool.
    section.choice->setCurrentIndex(section.choice->findData(text(operation)));
    section.header->setChecked(true);
    for (QWidget* holder = this; holder != window(); holder = holder->parentWidget()) {
        holder->show();
    }
    if (operations::find_operation(operation).stage == operations::Stage::model)
        scroll_to(section.header, section.body->parentWidget());
}

void StepsPanel::reveal(const std::string& operation, const operations::Arguments& arguments) {
    if (!forms_.contains(operation)) return;
    show_form(operation);
    forms_.at(operation)->fill_in(arguments);
    forms_.at(operation)->focus_first_needed();
}

}  // namespace tomomesh::gui
