#include <QTreeWidget>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

constexpr std::size_t most_of_a_kind = 200;  // findings; the rest are only counted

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
    std::array<std::vector<Finding>, 2> reported;  // the warnings, and the rest
    for (const runner::Entry& entry : document.state()->history) {
        for (const Finding& finding : entry.report.findings)
            reported.at(is_warning(finding) ? 0 : 1).push_back(finding);
    }
    if (!reported[0].empty()) add_findings(tree, "Warnings", reported[0], icon("defect"));
    if (!reported[1].empty()) add_findings(tree, "Repairs and changes", reported[1], icon("done"));
    const auto& notes = document.scene().notes;
    if (!notes.empty()) add_findings(tree, "Noted while reading", notes, icon("extra"));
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

}  // namespace tomomesh::gui
