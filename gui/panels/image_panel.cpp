#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QTreeWidget>

#include "tomomesh/gui/dialogs/files.hpp"
#include "tomomesh/gui/document/closing.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/drawing/sources.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/panels/steps_panel.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::gui {
namespace {

constexpr std::size_t most_listed_labels = 2000;  // a longer list is slow to fill

QString image_facts(const SurveyedImage& surveyed) {
    const Image& image = *surveyed.source->image();
    const auto& size = image.grid.size;
    const Vec3 voxel = image.grid.spacing();
    const ImageSurvey& values = surveyed.values;
    QString facts = QString("%1 × %2 × %3 voxels").arg(size[0]).arg(size[1]).arg(size[2]);
    facts += !image.has_spacing ? ", size unknown"
                                : QString(" of %1 × %2 × %3 %4")
                                      .arg(number(voxel.x), number(voxel.y), number(voxel.z),
                                           unit_text(surveyed.source->unit));
    if (values.is_labels && values.labels.size() <= most_listed_labels) return facts;
    if (values.is_labels)
        return facts + QString("\nThe first %1 of %2 labels:")
                           .arg(most_listed_labels)
                           .arg(values.labels.size());
    return facts + QString("\nGrey levels from %1 to %2. For a surface, try level %3.")
                       .arg(number(values.min), number(values.max), number(values.suggested_level));
}

/// In the order of a label's menu.
enum class LabelRole { solid, membrane, ignored };

/// The list shows what the form of `extract` holds, and writes back to it.
class ImagePanel : public QWidget {
public:
    ImagePanel(Document& document, Viewport& viewport, StepsPanel& steps, Files& files)
        : document_(document), viewport_(viewport), steps_(steps) {
        labels_->setObjectName("labels");
        labels_->setSelectionMode(QAbstractItemView::ExtendedSelection);
        labels_->setToolTip("Click in the last column to say what the chosen labels are");
        QPushButton* second = make_button("Tomogram…", [&files] { files.choose_tomogram(); });
        second->setToolTip("Open a grey-level image to draw under the labels and the mesh");
        QBoxLayout* column = make_column(this, 8);
        column->addLayout(make_row({image_, second}));
        column->addWidget(facts_);
        column->addWidget(labels_, 100);
        column->addStretch(1);

        connect(&viewport, &Viewport::look_changed, this, &ImagePanel::refresh);
        connect(&document, &Document::opened, this, &ImagePanel::list_labels);
        connect(&document, &Document::scene_changed, this, &ImagePanel::show_roles);
        for (const char* name : {"extract/labels", "extract/membranes"}) {
            connect(steps.findChild<QLineEdit*>(name), &QLineEdit::textEdited, this,
                    &ImagePanel::show_roles);
        }
        connect(image_, &QComboBox::activated, this, [this](int i) {
            viewport_.change_look(
                [=](Look& look) { look.slice.image = static_cast<std::size_t>(i); });
        });
        connect(labels_, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* item, int at) {
            if (at == role_column) offer_roles(item);
        });
        labels_->setContextMenuPolicy(Qt::CustomContextMenu);
        connect(labels_, &QWidget::customContextMenuRequested, this,
                [this](QPoint at) { offer_roles(labels_->itemAt(at)); });
        list_labels();
        refresh();
    }

private:
    static constexpr int role_column = 4;
    static constexpr std::array role_names{"solid", "membrane", "ignored"};

    void list_labels() {
        rows_ = label_rows(document_.state()->images);
        labels_->clear();
        const ReadingUnit unit(document_.scene().unit, document_.state()->extents.all);
        labels_->headerItem()->setText(
            3, with_unit(unit.name.empty() ? "Volume" : "Vol.", unit.name, 3));
        for (const LabelRow& row :
             std::span(rows_).first(std::min(rows_.size(), most_listed_labels))) {
            new QTreeWidgetItem(
                labels_, {text(row.name), QString::number(row.number),
                          text(with_commas(row.size.voxels)), number(unit.of(row.size.volume, 3))});
        }
        labels_->setHidden(rows_.empty());
        roles_.clear();
        for (const LabelRow& row : rows_)
            roles_.push_back(row.is_thin ? LabelRole::membrane : LabelRole::solid);
        if (!document_.scene().extracted) write_roles();
    }

    void write_roles() {
        const auto keys_of = [this](const auto& test) {
            QStringList keys;
            for (std::size_t i = 0; i < rows_.size(); ++i) {
                if (test(roles_[i])) keys << text(rows_[i].key);
            }
            return keys.join("; ").toStdString();
        };
        const bool keeps_all = std::ranges::count(roles_, LabelRole::ignored) == 0;
        steps_.fill_in(
            "extract",
            {{{"membranes", keys_of([](LabelRole role) { return role == LabelRole::membrane; })},
              {"labels", keys_of([&](LabelRole role) {
                   return !keeps_all && role != LabelRole::ignored;
               })}}});
    }

    void show_roles() {
        const operations::Arguments given = steps_.values("extract");
        const auto named = [&](const char* name) {
            return labels_named(document_.state()->images,
                                given.get_or<std::vector<std::string>>(name, {}));
        };
        const std::set<RegionId> kept = named("labels");
        const std::set<RegionId> membranes = named("membranes");
        const LabelColours colours(*document_.state());
        std::set<RegionId> ignored;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const LabelRow& row = rows_[i];
            roles_[i] = membranes.contains(row.number) ? LabelRole::membrane : LabelRole::solid;
            if (!kept.empty() && !kept.contains(row.number)) {
                roles_[i] = LabelRole::ignored;
                ignored.insert(row.number);
            }
            QTreeWidgetItem* item = labels_->topLevelItem(static_cast<int>(i));
            if (item == nullptr) continue;
            item->setText(role_column,
                          role_names.at(static_cast<std::size_t>(roles_[i])) + QString(" ▾"));
            item->setIcon(0, swatch(to_colour(colours.of_label(row.size.label, *row.source))));
        }
        if (ignored != viewport_.look().ignored_labels)
            viewport_.change_look([&](Look& look) { look.ignored_labels = ignored; });
    }

    void offer_roles(QTreeWidgetItem* item) {
        if (item == nullptr) return;
        auto* menu = new QMenu(this);
        menu->setObjectName("roles");
        menu->setAttribute(Qt::WA_DeleteOnClose);
        for (std::size_t role = 0; role < role_names.size(); ++role)
            menu->addAction(role_names.at(role), this,
                            [this, role] { set_role(static_cast<LabelRole>(role)); });
        const QRect line = labels_->visualItemRect(item);
        menu->popup(labels_->viewport()->mapToGlobal(
            QPoint(labels_->columnViewportPosition(role_column), line.bottom())));
    }

    void set_role(LabelRole role) {
        std::vector<LabelRole> roles = roles_;
        for (QTreeWidgetItem* item : labels_->selectedItems())
            roles[static_cast<std::size_t>(labels_->indexOfTopLevelItem(item))] = role;
        if (std::ranges::count(roles, LabelRole::ignored) == std::ssize(roles)) {
            Q_EMIT document_.noticed({true, "Nothing would be left", "Keep at least one label."});
            return;
        }
        roles_ = roles;
        write_roles();
        if (std::ranges::count(roles, LabelRole::membrane) == 0)
            steps_.fill_in("extract", {{{"inside", std::string()},
                                        {"outside", std::string()},
                                        {"draw", std::string()},
                                        {"erase", std::string()}}});
        show_roles();
        if (document_.scene().extracted) steps_.run("extract");
    }

    void refresh() {
        const SurveyedImage surveyed =
            image_of(viewport_.look().slice, *document_.state(), document_.tomogram());
        image_->clear();
        for (const SurveyedImage& image : document_.state()->images)
            image_->addItem(text(image.source->name));
        if (const auto& second = document_.tomogram().source) image_->addItem(text(second->name));
        image_->setEnabled(surveyed.source != nullptr);
        facts_->setText(surveyed.source ? image_facts(surveyed)
                                        : "Open a tomogram to see how well the mesh fits it.");
        if (surveyed.source) image_->setCurrentText(text(surveyed.source->name));
    }

    Document& document_;
    Viewport& viewport_;
    StepsPanel& steps_;
    std::vector<LabelRow> rows_;
    std::vector<LabelRole> roles_;
    QComboBox* image_ = make_list();
    QLabel* facts_ = make_label("", "hint");
    QTreeWidget* labels_ = make_table({"Label", "No.", "Voxels", "Volume", "Is"});
};

}  // namespace

QWidget* make_image_panel(Document& document, Viewport& viewport, StepsPanel& steps, Files& files) {
    return new ImagePanel(document, viewport, steps, files);
}

}  // namespace tomomesh::gui
