#include "tomomesh/gui/forms/rule_condition.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>
#include <QToolButton>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/forms/field_menus.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/measure/wall_fields.hpp"
#include "tomomesh/model/lengths.hpp"
#include "tomomesh/rules/tokenizer.hpp"

namespace tomomesh::gui {
namespace {

enum class RuleTest { on, within, box, ball, field };

struct ConditionKind {
    const char* title;
    RuleTest test;
    bool negated;  // for a field: below
};

constexpr std::array condition_kinds{ConditionKind{"On or in", RuleTest::on, false},
                                     ConditionKind{"Not on or in", RuleTest::on, true},
                                     ConditionKind{"Within", RuleTest::within, false},
                                     ConditionKind{"Beyond", RuleTest::within, true},
                                     ConditionKind{"In a box", RuleTest::box, false},
                                     ConditionKind{"Outside a box", RuleTest::box, true},
                                     ConditionKind{"In a ball", RuleTest::ball, false},
                                     ConditionKind{"Outside a ball", RuleTest::ball, true},
                                     ConditionKind{"Field above", RuleTest::field, false},
                                     ConditionKind{"Field below", RuleTest::field, true}};

const ConditionKind& kind_in(const QComboBox* list) {
    return condition_kinds.at(static_cast<std::size_t>(list->currentIndex()));
}

/// The regions and markers, each followed by the objects or groups that hold several.
void list_places(QComboBox* list, const Legend& legend) {
    std::set<std::string> listed;
    const auto add = [&](const std::string& kind, const std::string& name) {
        const std::string words = kind + " " + rules::quoted_name(name);
        if (!name.empty() && listed.insert(words).second)
            list->addItem(text(name + " (" + kind + ")"), text(words));
    };
    for (const auto& row : legend.regions) add("region", legend.region_name(row.first));
    for (const auto& row : legend.regions) add("region", row.second.object);
    add("region", "outside");
    for (const auto& row : legend.markers) add("marker", legend.marker_name(row.first));
    for (const auto& row : legend.markers) {
        for (const std::string& group : row.second.groups) add("marker", group);
    }
    list->addItem("inferred walls", "inferred");
}

}  // namespace

QString in_unit(const QString& numbers, const Scene& scene, int power) {
    if (numbers.isEmpty() || !numbers.back().isDigit() || power == 0 || metres_in(scene.unit) == 0)
        return numbers;
    return numbers + (power < 0 ? " /" : " ") + text(scene.unit) + (power == -2 ? "^2" : "");
}

RuleCondition::RuleCondition(Document& document, Viewport& viewport,
                             const std::function<void()>& changed,
                             const std::function<void(RuleCondition*)>& removed)
    : document_(document),
      joiner_(make_list()),
      kind_(make_list()),
      names_(make_list()),
      amount_(new QLineEdit),
      box_(new QLineEdit),
      ball_(new QLineEdit) {
    joiner_->addItems({"and", "or"});
    joiner_->setFixedWidth(56);
    for (const ConditionKind& kind : condition_kinds) kind_->addItem(kind.title);
    kind_->setObjectName("condition kind");
    names_->setObjectName("condition name");
    amount_->setObjectName("condition amount");
    amount_->setFixedWidth(62);
    box_->setToolTip("Two corners, as x0,y0,z0,x1,y1,z1. Drag the knobs in the view.");
    ball_->setToolTip("The centre and the radius, as x,y,z,r. Drag the knobs in the view.");
    add_handles(*box_, Shape::box, document, viewport);
    add_handles(*ball_, Shape::ball, document, viewport);
    auto* remove = new QToolButton;
    remove->setIcon(icon("close"));
    remove->setToolTip("Remove this condition");
    QBoxLayout* column = make_column(this, 0);
    column->setSpacing(3);
    column->addLayout(make_row({joiner_, kind_, amount_, remove}));
    column->addLayout(make_row({names_, box_, ball_}));
    show_kind();

    connect(kind_, &QComboBox::currentIndexChanged, this, &RuleCondition::show_kind);
    connect(&document, &Document::scene_changed, this, &RuleCondition::list_names);
    connect(remove, &QToolButton::clicked, this, [this, removed] { removed(this); });
    for (QComboBox* list : {joiner_, kind_, names_})
        connect(list, &QComboBox::currentIndexChanged, this, changed);
    for (QLineEdit* line : {amount_, box_, ball_})
        connect(line, &QLineEdit::textChanged, this, changed);
}

void RuleCondition::set_first(bool first) {
    joiner_->setHidden(first);
}

QString RuleCondition::joiner() const {
    return joiner_->currentText();
}

void RuleCondition::show_kind() {
    const RuleTest test = kind_in(kind_).test;
    names_->setHidden(test == RuleTest::box || test == RuleTest::ball);
    amount_->setHidden(test != RuleTest::within && test != RuleTest::field);
    box_->setHidden(test != RuleTest::box);
    ball_->setHidden(test != RuleTest::ball);
    if (test == RuleTest::box && box_->text().isEmpty())
        box_->setText(first_numbers(Shape::box, *document_.state()));
    if (test == RuleTest::ball && ball_->text().isEmpty())
        ball_->setText(first_numbers(Shape::ball, *document_.state()));
    list_names();
}

void RuleCondition::list_names() {
    const Scene& scene = document_.scene();
    const bool of_fields = kind_in(kind_).test == RuleTest::field;
    const QSignalBlocker quiet(names_);
    const QVariant chosen = names_->currentData();
    names_->clear();
    names_->addItem(of_fields ? "Choose a field" : "Choose a region or marker");
    if (of_fields) {
        for (const Field& field : measure::wall_fields(scene))
            names_->addItem(label_for(field.name), text(field.name));
    } else {
        list_places(names_, scene.legend);
    }
    choose_by_data(names_, chosen);
    amount_->setPlaceholderText(of_fields || scene.unit.empty() ? "value" : unit_text(scene.unit));
}

QString RuleCondition::words() const {
    const Scene& scene = document_.scene();
    const ConditionKind& kind = kind_in(kind_);
    const QString name = names_->currentData().toString();
    const QString amount = amount_->text().trimmed();
    const QString start = kind.negated ? "not " : "";
    if (kind.test == RuleTest::box) return start + "box " + in_unit(box_->text(), scene);
    if (kind.test == RuleTest::ball) return start + "ball " + in_unit(ball_->text(), scene);
    if (name.isEmpty() || (kind.test != RuleTest::on && amount.isEmpty())) return {};
    if (kind.test == RuleTest::on) return start + name;
    if (kind.test == RuleTest::within)
        return start + "within " + in_unit(amount, scene) + " of " + name;
    const std::string field = name.toStdString();
    return "field " + text(rules::quoted_name(field)) + (kind.negated ? " < " : " > ") +
           in_unit(amount, scene, scene.length_powers()[field]);
}

}  // namespace tomomesh::gui
