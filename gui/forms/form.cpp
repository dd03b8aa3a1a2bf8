#include "tomomesh/gui/forms/form.hpp"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/forms/field_menus.hpp"
#include "tomomesh/gui/forms/rule_builder.hpp"
#include "tomomesh/gui/forms/rule_condition.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

QFormLayout* make_form_layout(QWidget* parent) {
    auto* rows = new QFormLayout(parent);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setVerticalSpacing(4);
    rows->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    return rows;
}

/// A form with fewer parameters needs no headings.
constexpr std::size_t long_form = 10;

bool is_rule(const operations::Parameter& parameter) {
    return parameter.placeholder.find("RULE") != std::string::npos;
}

QString typed_in(const QWidget* field) {
    if (const auto* box = qobject_cast<const QCheckBox*>(field))
        return box->isChecked() ? "true" : "false";
    if (const auto* list = qobject_cast<const QComboBox*>(field))
        return list->currentData().toString();
    return qobject_cast<const QLineEdit*>(field)->text().trimmed();
}

void type_in(QWidget* field, const QString& typed) {
    if (field == nullptr || typed_in(field) == typed) return;
    if (auto* box = qobject_cast<QCheckBox*>(field)) box->setChecked(typed == "true");
    if (auto* list = qobject_cast<QComboBox*>(field)) choose_by_data(list, typed);
    if (auto* line = qobject_cast<QLineEdit*>(field)) {
        line->setText(typed);
        if (!line->hasFocus()) line->setCursorPosition(0);  // shows how a long text begins
    }
}

void on_field_change(QWidget* field, QObject* owner, const std::function<void()>& changed) {
    if (auto* box = qobject_cast<QCheckBox*>(field))
        QObject::connect(box, &QCheckBox::toggled, owner, changed);
    if (auto* list = qobject_cast<QComboBox*>(field))
        QObject::connect(list, &QComboBox::currentIndexChanged, owner, changed);
    if (auto* line = qobject_cast<QLineEdit*>(field))
        QObject::connect(line, &QLineEdit::textChanged, owner, changed);
}

void mirror_field(QWidget* leader, QWidget* field) {
    on_field_change(leader, field, [leader, field] { type_in(field, typed_in(leader)); });
}

operations::Value parse_typed(const operations::Parameter& parameter, const QString& typed) {
    if (parameter.type != operations::ParameterType::texts)
        return operations::parse_value(parameter, typed.toStdString());
    std::vector<std::string> items;
    for (const QString& item : items_of(typed)) items.push_back(item.toStdString());
    return items;
}

QString as_typed(const operations::Value& value) {
    const auto* items = std::get_if<std::vector<std::string>>(&value);
    if (items == nullptr) return text(operations::to_string(value));
    QStringList parts;
    for (const std::string& item : *items) parts << text(item);
    return parts.join("; ");
}

void list_legend_names(QComboBox* list, const Legend& legend, bool of_regions) {
    const QVariant chosen = list->currentData();
    list->clear();
    list->addItem("—");
    const auto add = [list](const std::string& name) { list->addItem(text(name), text(name)); };
    if (of_regions) {
        for (const auto& row : legend.regions) add(legend.region_name(row.first));
    } else {
        for (const auto& row : legend.markers) add(legend.marker_name(row.first));
    }
    choose_by_data(list, chosen);
}

}  // namespace

Form::Form(const operations::Operation& operation, Document& document, Files& files,
           Viewport& viewport)
    : operation_(operation), document_(document), files_(files) {
    auto* common = new QWidget;
    auto* advanced = new QWidget;
    const std::array layouts{make_form_layout(common), make_form_layout(advanced)};
    for (const operations::Parameter& parameter : operation.parameters)
        rows_.push_back(
            {.parameter = &parameter, .layout = layouts.at(parameter.advanced ? 1 : 0)});
    const bool grouped = rows_.size() >= long_form && operation.stage != operations::Stage::model;
    if (grouped)
        std::ranges::stable_sort(rows_, {},
                                 [](const Row& row) { return &hint_for(*row.parameter); });
    QLabel* heading = nullptr;
    for (Row& row : rows_) {
        const QString group = grouped ? hint_for(*row.parameter).group : "";
        if (!group.isEmpty() && (heading == nullptr || heading->text() != group))
            row.layout->addRow(heading = make_label(group, "group"));
        if (!group.isEmpty()) row.heading = heading;
        add_row(row, viewport);
    }
    QBoxLayout* column = make_column(this, 0);
    column->addWidget(common);
    QToolButton* more = make_fold("More options", advanced);
    column->addWidget(more);
    column->addWidget(advanced);
    if (layouts[0]->rowCount() == 0) common->hide();
    if (layouts[1]->rowCount() == 0) more->hide();

    if (auto* solid = findChild<QCheckBox*>("mark/subregion")) {
        auto* builder = static_cast<RuleBuilder*>(findChild<QWidget*>("mark/where builder"));
        connect(solid, &QCheckBox::toggled, builder, &RuleBuilder::set_solid);
    }
    on_change(this, [this] { show_what_applies(); });
    connect(&document, &Document::scene_changed, this, &Form::show_what_applies);
    connect(&document, &Document::summary_changed, this, &Form::explain);
    show_what_applies();
    explain();
}

void Form::add_row(Row& row, Viewport& viewport) {
    const operations::Parameter& parameter = *row.parameter;
    QWidget* field = row.holder = row.field = make_field(parameter);
    row.label = new QLabel;
    const bool is_list = parameter.type == operations::ParameterType::texts;
    const QString help = text(parameter.help) + (is_list ? "\nPut ; between several." : "");
    for (QWidget* part : {field, static_cast<QWidget*>(row.label)})
        part->setToolTip(as_tooltip(help));
    field->setObjectName(text(operation_.name + "/" + parameter.name));
    field->setAccessibleName(label_for(parameter.name));
    // Lengths and labels that suited one input do not suit the next.
    row.first = typed_in(field);
    connect(&document_, &Document::opened, field,
            [field, first = row.first] { type_in(field, first); });
    auto* line = qobject_cast<QLineEdit*>(field);
    if (line != nullptr) add_field_menu(*line, hint_for(parameter).field_menu, document_, viewport);
    if (parameter.file != operations::FileKind::none) {
        connect(line->addAction(icon("open"), QLineEdit::TrailingPosition), &QAction::triggered,
                line, [this, line, kind = parameter.file] {
                    files_.choose_attachment(kind,
                                             [line](const QString& path) { line->setText(path); });
                });
    }
    if (!is_rule(parameter)) return row.layout->addRow(row.label, field);
    row.holder = new RuleBuilder(line, is_list, document_, viewport);
    row.holder->setObjectName(field->objectName() + " builder");
    if (row.heading == nullptr) row.label->setProperty("role", "group");
    static_cast<QBoxLayout*>(row.holder->layout())->insertWidget(0, row.label);
    row.layout->addRow(row.holder);
}

void Form::show_what_applies() {
    const operations::Arguments given = values();
    std::map<QLabel*, bool> headings;
    for (const Row& row : rows_) {
        const bool shown = operation_.scope == operations::Scope::none ||
                           given.has(row.parameter->name) || row.field->hasFocus() ||
                           (suits_choices(*row.parameter, operation_, given) &&
                            applies(*row.parameter, operation_, document_, given.has("membranes")));
        row.layout->setRowVisible(row.holder, shown);
        if (row.heading != nullptr) headings[row.heading] |= shown;
    }
    for (const Row& row : rows_) {
        if (row.heading != nullptr) row.layout->setRowVisible(row.heading, headings[row.heading]);
    }
}

void Form::explain() {
    for (const Row& row : rows_) {
        const operations::Parameter& parameter = *row.parameter;
        // A voxel size that is typed is in the user's unit, and not in the file's.
        const bool has_unit =
            operation_.scope != operations::Scope::none &&
            (parameter.name != "voxel-size" || !document_.state()->declared_unit.empty());
        const int power = !has_unit ? 0 : parameter.name == "within" ? 1 : parameter.length_power;
        row.label->setText(with_unit(label_for(parameter.name), document_.scene().unit, power));
        // The card above the options of `mesh` knows better what its sizes come to.
        auto* line = qobject_cast<QLineEdit*>(row.field);
        if (line != nullptr && !line->property("estimated").toBool())
            line->setPlaceholderText(empty_meaning(operation_, parameter, document_));
    }
}

void Form::on_change(QObject* owner, const std::function<void()>& changed) {
    for (const Row& row : rows_) on_field_change(row.field, owner, changed);
}

QWidget* Form::make_field(const operations::Parameter& parameter) {
    if (parameter.type == operations::ParameterType::flag) {
        auto* box = new QCheckBox;
        box->setChecked(parameter.fallback == operations::Value(true));
        return box;
    }
    const bool of_regions = parameter.placeholder == "REGION";
    const bool is_name = parameter.type == operations::ParameterType::text &&
                         (of_regions || parameter.name == "marker");
    if (parameter.type != operations::ParameterType::choice && !is_name) {
        auto* line = new QLineEdit;
        connect(line, &QLineEdit::returnPressed, this, [this] { run(); });
        return line;
    }
    QComboBox* list = make_list();
    if (is_name) {
        const auto refresh = [this, list, of_regions] {
            list_legend_names(list, document_.scene().legend, of_regions);
        };
        connect(&document_, &Document::scene_changed, list, refresh);
        refresh();
        return list;
    }
    if (!parameter.fallback) list->addItem("—");
    for (const std::string& choice : parameter.choices) list->addItem(text(choice), text(choice));
    if (parameter.fallback) type_in(list, text(operations::to_string(*parameter.fallback)));
    return list;
}

void Form::read_field(const Row& row, operations::Arguments& arguments) {
    const operations::Parameter& parameter = *row.parameter;
    const QString typed = typed_in(row.field);
    if (typed.isEmpty() && parameter.required)
        throw UsageError("--" + parameter.name + " is needed");
    if (typed.isEmpty()) return;
    const operations::Value value = parse_typed(parameter, typed);
    if (value != parameter.fallback) arguments.values[parameter.name] = value;
}

operations::Arguments Form::values() const {
    operations::Arguments arguments;
    for (const Row& row : rows_) {
        try {
            read_field(row, arguments);
        } catch (const UsageError&) {
            continue;  // running reports it
        }
    }
    return arguments;
}

std::map<std::string, std::string> Form::typed() const {
    std::map<std::string, std::string> all;
    for (const Row& row : rows_) {
        if (typed_in(row.field) != row.first)
            all[row.parameter->name] = typed_in(row.field).toStdString();
    }
    return all;
}

void Form::run(const operations::Arguments& instead) {
    operations::Arguments arguments;
    for (const Row& row : rows_) {
        const operations::Parameter& parameter = *row.parameter;
        try {
            if (!instead.has(parameter.name)) read_field(row, arguments);
        } catch (const UsageError& error) {
            row.field->setFocus();
            const QString message =
                QString(error.what())
                    .replace(text("--" + parameter.name), label_for(parameter.name));
            Q_EMIT document_.noticed({true, text(operation_.title) + " was not done", message});
            return;
        }
    }
    if (arguments.has("within")) {
        arguments.values["within"] =
            in_unit(text(arguments.get<std::string>("within")), document_.scene()).toStdString();
    }
    for (const auto& [name, value] : instead.values) {
        if (value != operations::Value(std::vector<std::string>{})) arguments.values[name] = value;
    }
    // So that single keys are shortcuts again.
    if (QWidget* focused = focusWidget()) focused->clearFocus();
    const auto start = [this, arguments] { document_.run(operation_.name, arguments); };
    operation_.scope == operations::Scope::none ? files_.confirm_discarding(start) : start();
}

void Form::mirror(Form& other) {
    for (const Row& row : rows_) {
        auto* twin =
            other.findChild<QWidget*>(text(other.operation_.name + "/" + row.parameter->name));
        if (twin == nullptr) continue;
        mirror_field(row.field, twin);
        mirror_field(twin, row.field);
    }
}

void Form::fill_in(const operations::Arguments& arguments) {
    for (const auto& [name, value] : arguments.values) {
        type_in(findChild<QWidget*>(text(operation_.name + "/" + name)), as_typed(value));
    }
}

void Form::focus_first_needed() {
    for (const Row& row : rows_) {
        if (!row.parameter->required || is_rule(*row.parameter)) continue;
        if (auto* line = qobject_cast<QLineEdit*>(row.field)) line->selectAll();
        return row.field->setFocus();
    }
}

}  // namespace tomomesh::gui
