// The lists of defects and of steps.

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/panels/files.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/panels/widgets.hpp"
#include "tomomesh/gui/view/viewport.hpp"

namespace tomomesh::gui {
namespace {

constexpr std::size_t most_of_a_kind = 200;

void describe_finding(QTreeWidgetItem* item, const Finding& finding) {
    QString details = sentence(text(finding.message));
    item->setText(0, details);
    if (finding.position) {
        const Vec3& p = *finding.position;
        item->setData(0, Qt::UserRole, QVariantList{p.x, p.y, p.z});
        details += "\nAt " + text(to_string(p)) + ". Click to go there.";
    }
    if (finding.distance > 0) details += "\nThe surface moved by " + number(finding.distance) + ".";
    item->setToolTip(0, as_tooltip(details));
}

/// Several findings of one kind fold into one line.
void add_findings(QTreeWidget* tree, const QString& title, const std::vector<Finding>& findings,
                  const QIcon& symbol) {
    auto* heading = new QTreeWidgetItem(tree, {title});
    QFont bold = tree->font();
    bold.setBold(true);
    heading->setFont(0, bold);
    heading->setExpanded(true);
    std::map<std::string, std::vector<const Finding*>> kinds;
    for (const Finding& finding : findings) kinds[finding.kind].push_back(&finding);
    for (const auto& [kind, members] : kinds) {
        auto* line = new QTreeWidgetItem(heading);
        line->setIcon(0, symbol);
        describe_finding(line, *members.front());
        if (members.size() == 1) continue;
        line->setText(0, label_for(kind) + ": " + text(with_commas(members.size())) + " places");
        for (std::size_t i = 0; i < std::min(members.size(), most_of_a_kind); ++i) {
            describe_finding(new QTreeWidgetItem(line), *members[i]);
        }
        if (members.size() > most_of_a_kind) {
            new QTreeWidgetItem(line,
                                {QString("and %1 more").arg(members.size() - most_of_a_kind)});
        }
    }
}

void list_findings(QTreeWidget* tree, const Document& document) {
    tree->clear();
    if (document.empty()) return;
    if (const Summary* summary = document.summary()) {
        add_findings(tree, summary->defects.empty() ? "No defects" : "Defects", summary->defects,
                     icon("defect"));
    } else {
        add_findings(tree, "Looking for defects…", {}, {});
    }
    std::vector<Finding> changes;
    for (const Entry& entry : document.state()->history) {
        changes.insert(changes.end(), entry.report.findings.begin(), entry.report.findings.end());
    }
    if (!changes.empty()) add_findings(tree, "Repairs and changes", changes, icon("done"));
    const auto& notes = document.scene().notes;
    if (!notes.empty()) add_findings(tree, "Noted while reading", notes, icon("extra"));
}

QStringList details_of(const Entry& entry) {
    QStringList lines;
    for (const auto& [name, value] : entry.step.arguments.values)
        lines << label_for(name) + ": " + text(to_string(value));
    if (entry.step.selection) lines << "On a hand selection, so it replays only on this input";
    for (const Figure& figure : entry.report.figures)
        lines << label_for(figure.key) + ": " + number(figure.value);
    for (const VolumeChange& change : entry.report.volumes) {
        if (static_cast<std::size_t>(lines.size()) == most_of_a_kind) break;
        lines << "Volume of " + text(change.region) + ": " + number(change.before) + " to " +
                     number(change.after);
    }
    return lines;
}

void list_steps(QTreeWidget* tree, const Document& document) {
    tree->clear();
    if (document.empty()) return;
    const auto add = [&](const QStringList& cells, std::size_t steps) {
        auto* item = new QTreeWidgetItem(tree, cells);
        item->setData(0, Qt::UserRole, static_cast<qulonglong>(steps));
        const std::size_t done = document.state()->history.size();
        item->setIcon(0, icon(steps <= done ? "done" : "pending"));
        item->setForeground(1, tree->palette().placeholderText());
        item->setToolTip(0, steps < document.reach().first ? "Too far back to return to"
                                                           : "Click to return to this point");
        if (steps == done) tree->setCurrentItem(item);
        return item;
    };
    if (!document.state()->inputs.empty())
        add({"Open " + text(document.state()->inputs.front())}, 0);
    std::size_t steps = 0;
    for (const Entry& entry : document.full_history()) {
        const QString title = text(find_operation(entry.step.operation).title);
        QTreeWidgetItem* item =
            add({title, QString::number(entry.seconds, 'f', 1) + " s"}, ++steps);
        for (const QString& line : details_of(entry)) {
            auto* detail = new QTreeWidgetItem(item, {line});
            detail->setToolTip(0, as_tooltip(line));
            detail->setFirstColumnSpanned(true);
        }
    }
}

}  // namespace

QWidget* make_defects_panel(Document& document, Viewport& viewport) {
    QTreeWidget* tree = make_table({});
    tree->setObjectName("defects");
    tree->setRootIsDecorated(true);
    QObject::connect(&document, &Document::summary_changed, tree,
                     [tree, &document] { list_findings(tree, document); });
    for (const auto signal : {&QTreeWidget::itemClicked, &QTreeWidget::itemActivated}) {
        QObject::connect(tree, signal, &viewport, [&viewport](const QTreeWidgetItem* item) {
            const QVariantList p = item->data(0, Qt::UserRole).toList();
            if (!p.isEmpty()) viewport.fly_to({p[0].toDouble(), p[1].toDouble(), p[2].toDouble()});
        });
    }
    return tree;
}

QWidget* make_history_panel(Document& document, Files& files) {
    auto* panel = new QWidget;
    QTreeWidget* tree = make_table({"Step", "Time"});
    tree->setObjectName("history");
    tree->setRootIsDecorated(true);
    QPushButton* save = make_button("Save as a recipe…", [&files] { files.save_recipe(); });
    save->setToolTip("Save these steps, to replay them with tomomesh run");
    save->setEnabled(false);
    QBoxLayout* column = make_column(panel, 8);
    column->addWidget(tree);
    column->addWidget(save);
    // Queued, since a click on a line changes the scene, and must return before the line goes.
    QObject::connect(
        &document, &Document::scene_changed, tree,
        [tree, save, &document] {
            list_steps(tree, document);
            save->setEnabled(!document.state()->history.empty());
        },
        Qt::QueuedConnection);
    QObject::connect(tree, &QTreeWidget::itemClicked, tree,
                     [&document](const QTreeWidgetItem* item) {
                         const std::size_t steps = item->data(0, Qt::UserRole).toULongLong();
                         if (item->parent() == nullptr && steps >= document.reach().first)
                             document.go_to(steps);
                     });
    return panel;
}

}  // namespace tomomesh::gui
