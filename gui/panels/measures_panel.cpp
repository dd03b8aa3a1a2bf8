#include <QAction>
#include <QBoxLayout>
#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QShowEvent>
#include <QTableView>

#include "tomomesh/gui/dialogs/files.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/measure/csv.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh::gui {
namespace {

class TableModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    const measure::Table& table() const { return table_; }

    void set_table(measure::Table table, ReadingUnit unit) {
        beginResetModel();
        table_ = std::move(table);
        unit_ = std::move(unit);
        endResetModel();
    }

    int rowCount(const QModelIndex&) const override { return static_cast<int>(table_.rows.size()); }
    int columnCount(const QModelIndex&) const override {
        return static_cast<int>(table_.columns.size());
    }

    QVariant data(const QModelIndex& index, int role) const override {
        const measure::Table::Cell& cell = table_.rows.at(static_cast<std::size_t>(index.row()))
                                               .at(static_cast<std::size_t>(index.column()));
        const auto* words = std::get_if<std::string>(&cell);
        const auto* value = std::get_if<double>(&cell);
        if (role == Qt::TextAlignmentRole && words == nullptr)
            return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
        if (role != Qt::DisplayRole) return {};
        const int power = table_.columns.at(static_cast<std::size_t>(index.column())).length_power;
        return words != nullptr   ? text(*words)
               : value != nullptr ? number(unit_.of(*value, power))
                                  : "–";
    }

    QVariant headerData(int section, Qt::Orientation side, int role) const override {
        if (side != Qt::Horizontal || role != Qt::DisplayRole) return {};
        const measure::Table::Column& column = table_.columns.at(static_cast<std::size_t>(section));
        return with_unit(label_for(column.name), unit_.name, column.length_power);
    }

    void sort(int column, Qt::SortOrder order) override {
        const auto at = static_cast<std::size_t>(column);
        if (at >= table_.columns.size()) return;
        Q_EMIT layoutAboutToBeChanged();
        std::ranges::stable_sort(table_.rows, [=](const auto& a, const auto& b) {
            return order == Qt::AscendingOrder ? a[at] < b[at] : b[at] < a[at];
        });
        Q_EMIT layoutChanged();
    }

private:
    measure::Table table_;
    ReadingUnit unit_;
};

/// What was just measured comes first, after the name and the area. The headings have the unit.
void arrange_columns(const measure::Table& table, QHeaderView& header) {
    const auto column = [&](const auto& test) {
        return static_cast<int>(
            std::ranges::find_if(table.columns, test, &measure::Table::Column::name) -
            table.columns.begin());
    };
    header.hideSection(column([](const std::string& name) { return name == "unit"; }));
    int place = 0;
    for (const char* ending :
         {"name", "kind", "volume", "least_volume", "most_volume", "seen_share", "area", "_mean"}) {
        const int found = column([&](const std::string& name) { return name.ends_with(ending); });
        if (found < header.count()) header.moveSection(header.visualIndex(found), place++);
    }
}

/// Measures only while it is on show.
class MeasuresPanel : public QWidget {
public:
    MeasuresPanel(Document& document, Viewport& viewport, Files& files)
        : document_(document),
          viewport_(viewport),
          tasks_([this](const Error& error) { document_.report("Could not measure", error); }) {
        view_->setObjectName("measures");
        view_->setModel(model_);
        view_->setSelectionBehavior(QAbstractItemView::SelectRows);
        view_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
        view_->setShowGrid(false);
        view_->setWordWrap(false);
        view_->setAlternatingRowColors(true);
        view_->setMinimumHeight(60);
        view_->verticalHeader()->hide();
        view_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
        view_->horizontalHeader()->setSortIndicator(-1, Qt::DescendingOrder);
        view_->horizontalHeader()->setHighlightSections(false);
        view_->setSortingEnabled(true);
        view_->addAction("Copy", QKeySequence::Copy, this, [this] { copy(); })
            ->setShortcutContext(Qt::WidgetShortcut);
        QPushButton* copier = make_button("Copy", [this] { copy(); }, "link");
        copier->setToolTip("Copy the chosen rows, or all, for a spreadsheet");
        QPushButton* exporter = make_button(
            "Export…", [this, &files] { files.save_table(measure::to_csv(model_->table())); },
            "link");
        copier->setObjectName("copy measures");
        exporter->setObjectName("export measures");
        QBoxLayout* row = make_row({hint_, copier, exporter});
        row->setStretch(0, 1);
        row->setContentsMargins(8, 0, 8, 2);
        QBoxLayout* column = make_column(this, 0);
        column->setSpacing(2);
        column->addWidget(view_);
        column->addLayout(row);

        connect(view_->horizontalHeader(), &QHeaderView::sortIndicatorChanged, view_,
                &QTableView::clearSelection);
        connect(view_, &QTableView::clicked, this, &MeasuresPanel::find);
        connect(&document, &Document::scene_changed, this, &MeasuresPanel::measure);
        connect(&document, &Document::selection_changed, this, [this] {
            if (std::exchange(finding_, false) && !document_.selection().empty())
                viewport_.zoom_to_selection();
        });
    }

protected:
    void showEvent(QShowEvent* event) override {
        if (!event->spontaneous()) measure();
    }

private:
    void measure() {
        tasks_.cancel();
        model_->set_table({}, {});
        setEnabled(false);
        hint_->setText(document_.scene().surface.empty() ? "There is no surface." : "Measuring…");
        if (!isVisible() || document_.scene().surface.empty()) return;
        tasks_.add([this, state = document_.state()](Progress& progress) {
            return [this, state, table = runner::measures_of(*state, progress)] {
                model_->set_table(table, {state->scene->unit, state->extents.all});
                QHeaderView* header = view_->horizontalHeader();
                model_->sort(header->sortIndicatorSection(), header->sortIndicatorOrder());
                arrange_columns(table, *header);
                view_->resizeColumnsToContents();
                hint_->setText("Click a row to find it, or a heading to sort.");
                setEnabled(true);
            };
        });
    }

    void find(const QModelIndex& index) {
        const auto row = static_cast<std::size_t>(index.row());
        const auto id = static_cast<int>(std::get<double>(model_->table().at(row, "number")));
        const bool is_region = model_->table().at(row, "kind") == measure::Table::Cell("region");
        finding_ = true;
        document_.select(is_region ? select::select_region(id) : select::select_marker(id));
    }

    void copy() {
        measure::Table chosen{model_->table().columns, {}};
        const QItemSelectionModel* rows = view_->selectionModel();
        for (std::size_t i = 0; i < model_->table().rows.size(); ++i) {
            if (!rows->hasSelection() || rows->rowIntersectsSelection(static_cast<int>(i)))
                chosen.rows.push_back(model_->table().rows[i]);
        }
        QGuiApplication::clipboard()->setText(text(measure::to_csv(chosen, '\t')));
    }

    Document& document_;
    Viewport& viewport_;
    TableModel* model_ = new TableModel(this);
    QTableView* view_ = new QTableView;
    QLabel* hint_ = make_label("", "hint");
    bool finding_ = false;
    TaskQueue tasks_;
};

}  // namespace

QWidget* make_measures_panel(Document& document, Viewport& viewport, Files& files) {
    return new MeasuresPanel(document, viewport, files);
}

}  // namespace tomomesh::gui
