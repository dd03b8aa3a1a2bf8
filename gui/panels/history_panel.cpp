#include <QBoxLayout>
#include <QPushButton>
#include <QTreeWidget>

#include "tomomesh/extract/trust_figures.hpp"
#include "tomomesh/gui/dialogs/files.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

constexpr qsizetype most_step_details = 200;  // lines; there is one for each region

/// The key of a figure about one compartment ends in its number.
QString label_of(const Figure& figure, const Legend& legend) {
    if (!extract::is_trust_figure(figure.key)) return label_for(figure.key);
    const std::size_t split = figure.key.rfind('_');
    return label_for(figure.key.substr(0, split)) + " of " +
           text(legend.region_name(text(figure.key.substr(split + 1)).toInt()));
}

QStringList details_of(const runner::Entry& entry, const Legend& legend) {
    QStringList lines;
    for (const auto& [name, value] : entry.step.arguments.values)
        lines << label_for(name) + ": " +
                     text(operations::to_string(value)).replace(',', ",\u200B");
    if (entry.step.selection)
        lines << "This step used a hand selection, so it replays only on this input";
    for (const Figure& figure : entry.report.figures)
        lines << label_of(figure, legend) + ": " + number(figure.value);
    for (const VolumeChange& change : entry.report.volumes) {
        if (lines.size() == most_step_details) break;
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
        item->setToolTip(0, steps < document.undo_range().first ? "Too far back to return to"
                                                                : "Click to return to this point");
        if (steps == done) tree->setCurrentItem(item);
        return item;
    };
    if (!document.state()->inputs.empty())
        add({"Open " + text(document.state()->inputs.front())}, 0);
    std::size_t steps = 0;
    for (const runner::Entry& entry : document.full_history()) {
        const QString title = text(operations::find_operation(entry.step.operation).title);
        QTreeWidgetItem* item =
            add({title, QString::number(entry.seconds, 'f', 1) + " s"}, ++steps);
        if (steps <= document.state()->history.size() &&
            std::ranges::any_of(entry.report.findings, is_warning)) {
            item->setIcon(0, icon("defect"));
            item->setToolTip(0, item->toolTip(0) + ". Its warnings are under Defects.");
        }
        for (const QString& line : details_of(entry, document.scene().legend)) {
            auto* detail = new QTreeWidgetItem(item, {line});
            detail->setToolTip(0, as_tooltip(line));
            detail->setFirstColumnSpanned(true);
        }
    }
}

}  // namespace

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
                         if (item->parent() == nullptr && steps >= document.undo_range().first)
                             document.go_to(steps);
                     });
    return panel;
}

}  // namespace tomomesh::gui
