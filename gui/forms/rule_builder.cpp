#include "tomomesh/gui/forms/rule_builder.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QRegularExpression>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/drawing/highlight.hpp"
#include "tomomesh/gui/forms/field_menus.hpp"
#include "tomomesh/gui/forms/rule_condition.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/rules/rule.hpp"

namespace tomomesh::gui {
namespace {

constexpr Rgb preview_colour{1, 0.5F, 0.1F};

/// Shows through whatever lies before it.
std::shared_ptr<Layer> preview_of(const rules::Rule& rule, const State& state, bool solid,
                                  QString& status, const Progress& progress) {
    const Scene& scene = *state.scene;
    const std::vector<char> flags = solid ? rules::chosen_tets(rule, scene, progress)
                                          : rules::chosen_walls(rule, scene, progress);
    Selection chosen;
    double size = 0;
    for (std::size_t i = 0; i < flags.size(); ++i) {
        if (flags[i] == 0) continue;
        if (solid) {
            chosen.volume.insert(scene.volume->at_index<4>(i));
            size += signed_volume(scene.volume->points(scene.volume->at_index<4>(i)));
        } else {
            chosen.surface.insert(scene.surface.at_index<3>(i));
            size += area(scene.surface.points(scene.surface.at_index<3>(i)));
        }
    }
    status = "Chooses " + text(describe(chosen));
    if (size > 0) status += ", " + with_unit(number(size), scene.unit, solid ? 3 : 2).remove(',');
    auto layer = std::make_shared<Layer>(
        highlight(scene, solid ? select::Part::volume : select::Part::surface,
                  Frame(state.extents.all), chosen, preview_colour));
    layer->on_top = true;
    return layer;
}

}  // namespace

RuleBuilder::RuleBuilder(QLineEdit* line, bool sized, Document& document, Viewport& viewport)
    : line_(line),
      document_(document),
      viewport_(&viewport),
      more_(make_button(
          "Add a condition", [this] { add_condition(); }, "link")),
      rows_(new QVBoxLayout),
      status_(make_label("", "hint")),
      tasks_([this](const Error& error) {
          // The flag and the text before the cause are in plain sight here.
          show_status(
              sentence(QString(error.what()).remove(QRegularExpression("^--rule \".*\":? "))));
          viewport_->withdraw(this);
      }) {
    more_->setObjectName("add condition");
    status_->setObjectName("rule status");
    QBoxLayout* column = make_column(this, 0);
    QBoxLayout* links = make_row({more_});
    column->setSpacing(3);
    if (sized) {
        size_ = new QLineEdit;
        size_->setObjectName("local edge length");
        size_row_ = new QWidget;
        make_column(size_row_, 0)->addLayout(make_row({new QLabel("Edges of"), size_}));
        column->addWidget(size_row_);
        connect(size_, &QLineEdit::textEdited, this, &RuleBuilder::write);
        const auto begin = [this] {
            start_again();
            size_->setPlaceholderText(unit_text(document_.scene().unit));
            size_row_->show();
            size_->setFocus();
            add_condition();
        };
        links->addWidget(make_button("Add a local size", begin, "link"));
    }
    links->addStretch();
    column->addLayout(rows_);
    column->addLayout(links);
    column->addWidget(line);
    column->addWidget(status_);
    start_again();

    connect(line, &QLineEdit::textChanged, this, [this] {
        if (!writing_) start_again();
        preview();
    });
    connect(&document, &Document::opened, this, &RuleBuilder::start_again);
    connect(&document, &Document::scene_changed, this, [this] {
        tasks_.cancel();
        show_status({});
    });
}

void RuleBuilder::set_solid(bool solid) {
    solid_ = solid;
    preview();
}

void RuleBuilder::hideEvent(QHideEvent*) {
    tasks_.cancel();
    show_status({});
    if (viewport_) viewport_->withdraw(this);
}

void RuleBuilder::show_status(const QString& status) {
    status_->setText(status);
    status_->setHidden(status.isEmpty());
}

void RuleBuilder::start_again() {
    for (RuleCondition* condition : std::exchange(conditions_, {})) delete condition;
    kept_ = line_->text().trimmed();
    show_status({});
    more_->setVisible(size_ == nullptr);
    if (size_ != nullptr) {
        size_->clear();
        size_row_->hide();
    } else if (kept_.isEmpty()) {
        add_condition();
    }
}

void RuleBuilder::add_condition() {
    const auto remove = [this](RuleCondition* condition) {
        std::erase(conditions_, condition);
        condition->hide();
        condition->deleteLater();
        write();
    };
    auto* condition = new RuleCondition(document_, *viewport_, [this] { write(); }, remove);
    condition->set_first(conditions_.empty() && (size_ != nullptr || kept_.isEmpty()));
    rows_->addWidget(conditions_.emplace_back(condition));
    more_->show();
}

void RuleBuilder::write() {
    QString rule = size_ != nullptr || kept_.isEmpty() ? "" : "(" + kept_ + ")";
    if (!conditions_.empty()) conditions_.front()->set_first(rule.isEmpty());
    for (const RuleCondition* condition : conditions_) {
        const QString words = condition->words();
        if (!words.isEmpty())
            rule += (rule.isEmpty() ? "" : " " + condition->joiner() + " ") + words;
    }
    if (size_ != nullptr) {
        QStringList sizes = items_of(kept_);
        const QString length = in_unit(size_->text().trimmed(), document_.scene());
        if (!rule.isEmpty()) sizes << (length + " " + rule).trimmed();
        rule = sizes.join("; ");
    }
    writing_ = true;
    line_->setText(rule);
    writing_ = false;
}

void RuleBuilder::preview() {
    tasks_.cancel();
    const QStringList items = items_of(line_->text());
    if (items.isEmpty() || !isVisible()) {
        show_status({});
        return viewport_->withdraw(this);
    }
    if (document_.scene().surface.empty())
        return show_status("Extract the surfaces to see a preview.");
    const bool sized = size_ != nullptr;
    tasks_.add([this, sized, solid = solid_, state = document_.state(),
                rule = (sized ? items.back() : line_->text()).toStdString()](Progress& progress) {
        rules::Tokenizer words(rule, "rule", state->scene->unit);
        if (sized) {
            words.length();
            words.take("in");
        }
        QString status;
        const auto layer = preview_of(rules::read_rule(words, *state->scene, progress), *state,
                                      solid, status, progress);
        return [this, layer, status] {
            show_status(status);
            viewport_->set_preview(this, layer);
        };
    });
}

}  // namespace tomomesh::gui
