#include <QBoxLayout>
#include <QCollator>
#include <QColorDialog>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QSlider>
#include <QTreeWidget>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/panels/steps_panel.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

constexpr int least_opacity_percent = 5;  // at 0 a region would be unseen, yet still be picked
constexpr std::size_t most_unfolded_pieces = 6;     // an object with more starts folded
constexpr std::size_t most_wrapped_regions = 2000;  // measuring each line of more is slow

constexpr std::size_t most_unfiltered_rows = 20;  // so few are read at a glance

/// A line of the tree. A heading or an object stands for all lines below it.
struct SceneRow : QTreeWidgetItem {
    std::string kind;  // "region", "marker" or "object", as the operations name them
    std::int32_t id = 0;
    std::string name;

    SceneRow(QTreeWidgetItem* parent, std::string kind, std::int32_t id, const std::string& name)
        : QTreeWidgetItem(parent, {gui::text(name)}), kind(std::move(kind)), id(id), name(name) {
        setToolTip(0, as_tooltip(gui::text(name)));
        setFlags(flags().setFlag(Qt::ItemIsEditable, !this->kind.empty()));
        setCheckState(0, Qt::Checked);
    }

    /// Numbers within names count as numbers, and the headings keep their order.
    bool operator<(const QTreeWidgetItem& other) const override {
        if (parent() == nullptr) return false;
        static const QCollator collator = [] {
            QCollator numeric(QLocale::English);
            numeric.setNumericMode(true);
            return numeric;
        }();
        const int column = treeWidget()->sortColumn();
        return collator.compare(text(column), other.text(column)) < 0;
    }

    /// Hides the lines whose names lack these words. Returns whether this one shows.
    bool filter(const QString& words) {
        bool shows = !kind.empty() && text(0).contains(words, Qt::CaseInsensitive);
        const QString asked_below = shows ? QString() : words;
        for (int i = 0; i < childCount(); ++i)
            shows = static_cast<SceneRow*>(child(i))->filter(asked_below) || shows;
        if (isHidden() == shows) setHidden(!shows);
        return shows;
    }

    bool is_region() const { return kind == "region"; }
    Display& display_in(Look& look) const {
        return is_region() ? look.regions[id] : look.markers[id];
    }

    void for_each_leaf(const std::function<void(SceneRow&)>& visit) {
        if (isHidden()) return;
        if (id != 0) visit(*this);
        for (int i = 0; i < childCount(); ++i)
            static_cast<SceneRow*>(child(i))->for_each_leaf(visit);
    }
};

class ScenePanel : public QWidget {
public:
    ScenePanel(Document& document, Viewport& viewport, StepsPanel& steps)
        : document_(document), viewport_(viewport), steps_(steps) {
        tree_->setObjectName("scene tree");
        tree_->setRootIsDecorated(true);
        tree_->setEditTriggers(QAbstractItemView::EditKeyPressed);
        tree_->setContextMenuPolicy(Qt::CustomContextMenu);
        opacity_->setObjectName("opacity");
        opacity_->setRange(least_opacity_percent, 100);
        opacity_->setToolTip("Opacity");
        auto* more = make_button("Edit…", [this] { show_menu(QCursor::pos()); });
        more->setToolTip("Rename, colour, select or size the chosen line");
        QBoxLayout* column = make_column(this, 0);
        QBoxLayout* row = make_row({make_label("Opacity", "hint"), opacity_, more});
        row->setContentsMargins(10, 0, 8, 6);
        filter_->setObjectName("scene filter");
        filter_->setPlaceholderText("Filter by name");
        filter_->setClearButtonEnabled(true);
        filter_->hide();
        tree_->header()->setSectionsClickable(true);
        tree_->header()->setSortIndicator(-1, Qt::AscendingOrder);
        tree_->header()->setSortIndicatorShown(true);
        connect(tree_->header(), &QHeaderView::sortIndicatorChanged, this,
                &ScenePanel::sort_and_filter);
        connect(filter_, &QLineEdit::textChanged, this, &ScenePanel::sort_and_filter);
        column->addWidget(filter_);
        column->addWidget(tree_);
        column->addLayout(row);

        connect(&document, &Document::scene_changed, this, &ScenePanel::rebuild);
        connect(&viewport, &Viewport::look_changed, this, &ScenePanel::show_look);
        connect(tree_, &QTreeWidget::itemChanged, this, &ScenePanel::take_edit);
        connect(tree_, &QTreeWidget::itemDoubleClicked, this,
                [this](QTreeWidgetItem* item) { tree_->editItem(item); });
        connect(tree_, &QTreeWidget::currentItemChanged, this, [this, more] {
            more->setEnabled(current() != nullptr);
            show_opacity();
        });
        connect(tree_, &QWidget::customContextMenuRequested, this,
                [this] { show_menu(QCursor::pos()); });
        connect(opacity_, &QSlider::valueChanged, this, [this](int percent) {
            change(current(),
                   [=](Display& shown) { shown.opacity = static_cast<float>(percent) / 100; });
        });
        more->setEnabled(false);
        show_opacity();
    }

private:
    SceneRow* current() const { return static_cast<SceneRow*>(tree_->currentItem()); }

    SceneRow* add_heading(const std::string& title) {
        auto* heading = new SceneRow(tree_->invisibleRootItem(), "", 0, title);
        QFont bold = font();
        bold.setBold(true);
        heading->setFont(0, bold);
        heading->setExpanded(true);
        return heading;
    }

    void add_leaf(SceneRow* parent, const char* kind, std::int32_t id, const std::string& name,
                  const Rgb& colour) {
        auto* row = new SceneRow(parent, kind, id, name);
        const auto [at, is_new] = swatches_.try_emplace(colour);
        if (is_new) at->second = swatch(to_colour(colour));
        row->setIcon(0, at->second);
        row->setText(2, QString::number(id));
        const bool is_hole = row->is_region() && !legend_.is_meshed(id);
        row->setText(1, is_hole ? "hole" : "");
        for (const int column : {1, 2}) row->setForeground(column, palette().placeholderText());
    }

    void rebuild() {
        if (legend_ == document_.scene().legend) return;
        legend_ = document_.scene().legend;
        tree_->clear();
        tree_->setUniformRowHeights(legend_.regions.size() > most_wrapped_regions);
        const QSignalBlocker quiet(tree_);
        std::map<std::string, std::vector<RegionId>> objects;
        for (const auto& [id, region] : legend_.regions) objects[region.object].push_back(id);
        SceneRow* regions = legend_.regions.empty() ? nullptr : add_heading("Regions");
        for (const auto& [id, region] : legend_.regions) {
            const std::vector<RegionId>& pieces = objects[region.object];
            const bool grouped = pieces.size() > 1 && !region.object.empty();
            if (grouped && id != pieces.front()) continue;
            SceneRow* parent =
                grouped ? new SceneRow(regions, "object", 0, region.object) : regions;
            for (const RegionId piece : grouped ? pieces : std::vector{id}) {
                add_leaf(parent, "region", piece, legend_.region_name(piece),
                         region_colour(legend_, piece, document_.state()->extents));
            }
            parent->setExpanded(!grouped || pieces.size() <= most_unfolded_pieces);
        }
        SceneRow* markers = legend_.markers.empty() ? nullptr : add_heading("Markers");
        for (const auto& [id, marker] : legend_.markers) {
            add_leaf(markers, "marker", id, legend_.marker_name(id), marker_colour(legend_, id));
        }
        filter_->setVisible(legend_.regions.size() + legend_.markers.size() >
                                most_unfiltered_rows ||
                            !filter_->text().isEmpty());
        sort_and_filter();
        show_look();
    }

    void sort_and_filter() {
        const QSignalBlocker quiet(tree_->header());
        const int column = tree_->header()->sortIndicatorSection();
        if (column >= 0 && column < tree_->columnCount())
            tree_->sortItems(column, tree_->header()->sortIndicatorOrder());
        for (int i = 0; i < tree_->topLevelItemCount(); ++i)
            static_cast<SceneRow*>(tree_->topLevelItem(i))->filter(filter_->text());
    }

    Qt::CheckState show_visibility(SceneRow& row) {
        const Look& look = viewport_.look();
        const Display own = row.is_region() ? look.of_region(row.id) : look.of_marker(row.id);
        Qt::CheckState state = own.visible ? Qt::Checked : Qt::Unchecked;
        for (int i = 0; i < row.childCount(); ++i) {
            const Qt::CheckState below = show_visibility(*static_cast<SceneRow*>(row.child(i)));
            state = i == 0 || below == state ? below : Qt::PartiallyChecked;
        }
        row.setCheckState(0, state);
        return state;
    }

    void show_look() {
        const QSignalBlocker quiet(tree_);
        for (int i = 0; i < tree_->topLevelItemCount(); ++i) {
            show_visibility(*static_cast<SceneRow*>(tree_->topLevelItem(i)));
        }
        show_opacity();
    }

    void show_opacity() {
        const QSignalBlocker quiet(opacity_);
        const Look& look = viewport_.look();
        float opacity = 1;
        opacity_->setEnabled(current() != nullptr);
        if (current() != nullptr) {
            current()->for_each_leaf([&](const SceneRow& row) {
                opacity = row.is_region() ? look.region_opacity(row.id, document_.state()->extents)
                                          : look.of_marker(row.id).opacity.value_or(1);
            });
        }
        opacity_->setValue(qRound(100 * opacity));
    }

    void change(SceneRow* row, const std::function<void(Display&)>& edit) {
        if (row == nullptr) return;
        viewport_.change_look([&](Look& look) {
            row->for_each_leaf([&](const SceneRow& leaf) { edit(leaf.display_in(look)); });
        });
    }

    void take_edit(QTreeWidgetItem* item) {
        auto* row = static_cast<SceneRow*>(item);
        const std::string typed = item->text(0).toStdString();
        if (typed == row->name) {
            const bool visible = row->checkState(0) != Qt::Unchecked;
            return change(row, [visible](Display& shown) { shown.visible = visible; });
        }
        const QSignalBlocker quiet(tree_);
        item->setText(0, text(row->name));  // until the new name is accepted
        document_.run("rename", {{{row->kind, row->name}, {"to", typed}}});
    }

    void choose_colour(const SceneRow& row) {
        const Rgb now = row.is_region() ? region_colour(legend_, row.id, document_.state()->extents)
                                        : marker_colour(legend_, row.id);
        auto* dialog = new QColorDialog(to_colour(now), this);
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        connect(dialog, &QColorDialog::colorSelected, this,
                [this, kind = row.kind, name = row.name](const QColor& c) {
                    const std::vector<double> colour{c.redF(), c.greenF(), c.blueF()};
                    document_.run("set-" + kind, {{{kind, name}, {"colour", colour}}});
                });
        dialog->open();
    }

    void show_only(SceneRow* row) {
        QTreeWidgetItem* heading = row;
        while (heading->parent() != nullptr) heading = heading->parent();
        const QString words = filter_->text();
        filter_->clear();
        change(static_cast<SceneRow*>(heading), [](Display& shown) { shown.visible = false; });
        filter_->setText(words);
        change(row, [](Display& shown) { shown.visible = true; });
    }

    void select(SceneRow* row) {
        document_.select(select::select_nothing());
        row->for_each_leaf([this](const SceneRow& leaf) {
            document_.select(
                leaf.is_region() ? select::select_region(leaf.id) : select::select_marker(leaf.id),
                select::Combine::add);
        });
    }

    void show_menu(QPoint at) {
        SceneRow* row = current();
        if (row == nullptr) return;
        auto* menu = new QMenu(this);
        menu->setAttribute(Qt::WA_DeleteOnClose);
        connect(&document_, &Document::scene_changed, menu, &QMenu::close);  // the row is gone
        menu->addAction("&Select", [=, this] { select(row); });
        menu->addAction("Show &only this", [=, this] { show_only(row); });
        if (!row->kind.empty()) menu->addAction("&Rename", [=, this] { tree_->editItem(row); });
        if (row->id != 0) {
            menu->addAction("&Colour…", [=, this] { choose_colour(*row); });
            menu->addAction("Set si&ze…", [=, this] {
                steps_.reveal("set-" + row->kind, {{{row->kind, row->name}}});
            });
        }
        if (row->is_region()) {
            const bool meshed = legend_.is_meshed(row->id);
            menu->addAction(meshed ? "Make it a &hole" : "&Fill with tetrahedra", [=, this] {
                const std::string fill = meshed ? "hole" : "tetrahedra";
                document_.run("set-region", {{{"region", row->name}, {"fill", fill}}});
            });
            menu->addSeparator();
            for (const char* name : {"transform", "duplicate", "offset"}) {
                menu->addAction(text(operations::find_operation(name).title) + "…",
                                [=, this] { steps_.reveal(name, {{{"region", row->name}}}); });
            }
            menu->addAction("&Delete",
                            [=, this] { document_.run("delete", {{{"region", row->name}}}); });
        }
        menu->popup(at);
    }

    Document& document_;
    Viewport& viewport_;
    StepsPanel& steps_;
    Legend legend_;  // as the tree shows it
    std::map<Rgb, QIcon> swatches_;
    QTreeWidget* tree_ = make_table({"Name", "", "No."});
    QLineEdit* filter_ = new QLineEdit;
    QSlider* opacity_ = new QSlider(Qt::Horizontal);
};

}  // namespace

QWidget* make_scene_panel(Document& document, Viewport& viewport, StepsPanel& steps) {
    return new ScenePanel(document, viewport, steps);
}

}  // namespace tomomesh::gui
