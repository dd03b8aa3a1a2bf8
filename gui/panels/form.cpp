#include "tomomesh/gui/panels/form.hpp"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/panels/widgets.hpp"

namespace tomomesh::gui {
namespace {

QFormLayout* make_rows(QWidget* parent) {
    auto* rows = new QFormLayout(parent);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setVerticalSpacing(4);
    rows->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    return rows;
}

QString placeholder_for(const Parameter& parameter) {
    QString fallback = parameter.fallback ? text(to_string(*parameter.fallback)) : "";
    if (!fallback.isEmpty()) return fallback;
    if (parameter.type == ParameterType::real && !parameter.required) return "auto";
    const QString shape = text(parameter.placeholder).toLower();
    return parameter.type == ParameterType::texts ? shape + "; …" : shape;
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
    if (auto* list = qobject_cast<QComboBox*>(field))
        list->setCurrentIndex(std::max(0, list->findData(typed)));
    if (auto* line = qobject_cast<QLineEdit*>(field)) line->setText(typed);
}

void follow(QWidget* leader, QWidget* field) {
    const auto copy = [leader, field] { type_in(field, typed_in(leader)); };
    if (auto* box = qobject_cast<QCheckBox*>(leader))
        QObject::connect(box, &QCheckBox::toggled, field, copy);
    if (auto* list = qobject_cast<QComboBox*>(leader))
        QObject::connect(list, &QComboBox::currentIndexChanged, field, copy);
    if (auto* line = qobject_cast<QLineEdit*>(leader))
        QObject::connect(line, &QLineEdit::textChanged, field, copy);
}

Value value_of(const Parameter& parameter, const QString& typed) {
    if (parameter.type != ParameterType::texts) return parse_value(parameter, typed.toStdString());
    std::vector<std::string> items;
    for (const QString& item : typed.split(';', Qt::SkipEmptyParts)) {
        items.push_back(item.trimmed().toStdString());
    }
    return items;
}

QString as_typed(const Value& value) {
    const auto* items = std::get_if<std::vector<std::string>>(&value);
    if (items == nullptr) return text(to_string(value));
    QStringList parts;
    for (const std::string& item : *items) parts << text(item);
    return parts.join("; ");
}

void list_names(QComboBox* list, const Legend& legend, bool of_regions) {
    const QVariant chosen = list->currentData();
    list->clear();
    list->addItem("—");
    const auto add = [list](const std::string& name) { list->addItem(text(name), text(name)); };
    if (of_regions) {
        for (const auto& row : legend.regions) add(legend.region_name(row.first));
    } else {
        for (const auto& row : legend.markers) add(legend.marker_name(row.first));
    }
    list->setCurrentIndex(std::max(0, list->findData(chosen)));
}

}  // namespace

Form::Form(const Operation& operation, Document& document, Files& files)
    : operation_(operation), document_(document), files_(files) {
    auto* common = new QWidget;
    auto* advanced = new QWidget;
    const std::array rows{make_rows(common), make_rows(advanced)};
    for (const Parameter& parameter : operation.parameters) {
        QWidget* field = fields_.emplace_back(make_field(parameter));
        auto* label = new QLabel(label_for(parameter.name));
        const bool is_list = parameter.type == ParameterType::texts;
        const QString help = text(parameter.help) + (is_list ? "\nPut ; between several." : "");
        for (QWidget* part : {field, static_cast<QWidget*>(label)})
            part->setToolTip(as_tooltip(help));
        field->setObjectName(text(operation.name + "/" + parameter.name));
        field->setAccessibleName(label->text());
        // Lengths and labels that suited one input do not suit the next.
        connect(&document, &Document::opened, field,
                [field, first = typed_in(field)] { type_in(field, first); });
        rows.at(parameter.advanced ? 1 : 0)->addRow(label, field);
    }
    QBoxLayout* column = make_column(this, 0);
    column->addWidget(common);
    QToolButton* more = make_fold("More options", advanced);
    column->addWidget(more);
    column->addWidget(advanced);
    if (rows[0]->rowCount() == 0) common->hide();
    if (rows[1]->rowCount() == 0) more->hide();
}

QWidget* Form::make_field(const Parameter& parameter) {
    if (parameter.type == ParameterType::flag) {
        auto* box = new QCheckBox;
        box->setChecked(parameter.fallback == Value(true));
        return box;
    }
    const bool of_regions = parameter.name == "region";
    const bool is_name =
        parameter.type == ParameterType::text && (of_regions || parameter.name == "marker");
    if (parameter.type != ParameterType::choice && !is_name) {
        auto* line = new QLineEdit;
        line->setPlaceholderText(placeholder_for(parameter));
        connect(line, &QLineEdit::returnPressed, this, [this] { run(); });
        return line;
    }
    auto* list = new QComboBox;
    list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    if (is_name) {
        const auto refresh = [this, list, of_regions] {
            list_names(list, document_.scene().legend, of_regions);
        };
        connect(&document_, &Document::scene_changed, list, refresh);
        refresh();
        return list;
    }
    if (!parameter.fallback) list->addItem("—");
    for (const std::string& choice : parameter.choices) list->addItem(text(choice), text(choice));
    if (parameter.fallback) type_in(list, text(to_string(*parameter.fallback)));
    return list;
}

void Form::read_field(std::size_t index, Arguments& arguments) const {
    const Parameter& parameter = operation_.parameters[index];
    const QString typed = typed_in(fields_[index]);
    if (typed.isEmpty() && parameter.required)
        throw UsageError("--" + parameter.name + " is needed");
    if (typed.isEmpty()) return;
    const Value value = value_of(parameter, typed);
    if (value != parameter.fallback) arguments.values[parameter.name] = value;
}

Arguments Form::values() const {
    Arguments arguments;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
        try {
            read_field(i, arguments);
        } catch (const UsageError&) {
            continue;  // running reports it
        }
    }
    return arguments;
}

void Form::run(const Arguments& instead) {
    Arguments arguments;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
        const Parameter& parameter = operation_.parameters[i];
        try {
            if (!instead.has(parameter.name)) read_field(i, arguments);
        } catch (const UsageError& error) {
            fields_[i]->setFocus();
            const QString message =
                QString(error.what())
                    .replace(text("--" + parameter.name), label_for(parameter.name));
            Q_EMIT document_.noticed({true, text(operation_.title) + " was not done", message});
            return;
        }
    }
    for (const auto& [name, value] : instead.values) {
        if (value != Value(std::vector<std::string>{})) arguments.values[name] = value;
    }
    for (QWidget* field : fields_) field->clearFocus();  // so that single keys are shortcuts again
    const auto start = [this, arguments] { document_.run(operation_.name, arguments); };
    operation_.scope == Scope::none ? files_.let_go(start) : start();
}

void Form::mirror(Form& other) {
    for (std::size_t i = 0; i < fields_.size(); ++i) {
        auto* twin = other.findChild<QWidget*>(
            text(other.operation_.name + "/" + operation_.parameters[i].name));
        if (twin == nullptr) continue;
        follow(fields_[i], twin);
        follow(twin, fields_[i]);
    }
}

void Form::fill_in(const Arguments& arguments) {
    for (const auto& [name, value] : arguments.values) {
        type_in(findChild<QWidget*>(text(operation_.name + "/" + name)), as_typed(value));
    }
}

void Form::focus_first_needed() {
    for (std::size_t i = 0; i < fields_.size(); ++i) {
        if (!operation_.parameters[i].required) continue;
        if (auto* line = qobject_cast<QLineEdit*>(fields_[i])) line->selectAll();
        return fields_[i]->setFocus();
    }
}

}  // namespace tomomesh::gui
