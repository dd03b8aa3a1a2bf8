#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QSlider>
#include <QTreeWidget>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/panels/files.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/panels/steps_panel.hpp"
#include "tomomesh/gui/panels/widgets.hpp"
#include "tomomesh/gui/view/overlay.hpp"
#include "tomomesh/gui/view/sources.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/model/source.hpp"

namespace tomomesh::gui {
namespace {

constexpr std::size_t most_labels = 2000;

QString facts_about(const Backdrop& backdrop) {
    const Image& image = *backdrop.source->image();
    const auto& size = image.grid.size;
    const Vec3 voxel = image.grid.spacing();
    const ImageSurvey& values = backdrop.values;
    QString facts = QString("%1 × %2 × %3 voxels").arg(size[0]).arg(size[1]).arg(size[2]);
    facts += !image.has_spacing ? ", size unknown"
                                : QString(" of %1 × %2 × %3 %4")
                                      .arg(number(voxel.x), number(voxel.y), number(voxel.z),
                                           unit_text(backdrop.source->unit));
    if (values.is_labels && values.labels.size() <= most_labels) return facts;
    if (values.is_labels)
        return facts +
               QString("\nThe first %1 of %2 labels:").arg(most_labels).arg(values.labels.size());
    return facts + QString("\nGrey levels from %1 to %2. For a surface, try level %3.")
                       .arg(number(values.min), number(values.max), number(values.suggested_level));
}

class ImagePanel : public QWidget {
public:
    ImagePanel(Document& document, Viewport& viewport, StepsPanel& steps, Files& files)
        : document_(document), viewport_(viewport) {
        labels_->setObjectName("labels");
        labels_->setSelectionMode(QAbstractItemView::ExtendedSelection);
        labels_->setToolTip("Choose labels to extract only those");
        shown_->setObjectName("slice shown");
        position_->setObjectName("slice position");
        axis_->addItems({"X", "Y", "Z"});
        axis_->setToolTip("The axis across the slice");
        image_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        image_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        index_->setMinimumWidth(30);
        QPushButton* second = make_button("Tomogram…", [&files] { files.choose_tomogram(); });
        second->setToolTip("Open a grey-level image to draw through the mesh");
        QBoxLayout* column = make_column(this, 8);
        column->addLayout(make_row({image_, second}));
        column->addWidget(facts_);
        column->addWidget(labels_, 100);
        column->addLayout(make_row({shown_, axis_, position_, index_}));
        column->addStretch(1);

        connect(&viewport, &Viewport::look_changed, this, &ImagePanel::refresh);
        connect(shown_, &QCheckBox::clicked, this,
                [this](bool on) { change([=](Slice& s) { s.shown = on; }); });
        for (const auto& [list, member] :
             {std::pair{image_, &Slice::image}, {axis_, &Slice::axis}}) {
            connect(list, &QComboBox::activated, this, [this, member = member](int i) {
                change([=](Slice& slice) { slice.*member = static_cast<std::size_t>(i); });
            });
        }
        connect(position_, &QSlider::valueChanged, this, [this](int index) {
            change([&](Slice& slice) {
                slice.position = 1.0 * index / std::max(1, position_->maximum());
            });
        });
        connect(labels_, &QTreeWidget::itemSelectionChanged, this, [this, &steps] {
            QStringList chosen;
            for (const QTreeWidgetItem* item : labels_->selectedItems()) chosen << item->text(1);
            steps.reveal("extract", {{{"labels", chosen.join("; ").toStdString()}}});
        });
        refresh();
    }

private:
    void change(const std::function<void(Slice&)>& edit) {
        viewport_.change_look([&](Look& look) {
            look.slice.shown = true;
            edit(look.slice);
        });
    }

    void list_labels(const Backdrop& backdrop) {
        const QSignalBlocker quiet(labels_);
        labels_->clear();
        const auto& labels = backdrop.values.labels;
        for (std::size_t i = 0; i < std::min(labels.size(), most_labels); ++i) {
            const LabelSize& label = labels[i];
            auto* item = new QTreeWidgetItem(
                labels_, {text(label.name), QString::number(label.label),
                          text(with_commas(label.voxels)), number(label.volume)});
            item->setIcon(
                0,
                swatch(to_colour(label_colour(label.label, backdrop, document_.scene().legend))));
        }
        labels_->setHidden(labels.empty());
    }

    void refresh() {
        const Slice& slice = viewport_.look().slice;
        const Backdrop backdrop = image_of(slice, *document_.state(), document_.tomogram());
        const QSignalBlocker quiet(position_);
        image_->clear();
        for (const Backdrop& image : document_.state()->images)
            image_->addItem(text(image.source->name));
        if (const auto& second = document_.tomogram().source) image_->addItem(text(second->name));
        for (QWidget* control : std::initializer_list<QWidget*>{image_, shown_, axis_, position_}) {
            control->setEnabled(backdrop.source != nullptr);
        }
        if (listed_.lock() != backdrop.source || !backdrop.source) list_labels(backdrop);
        listed_ = backdrop.source;
        shown_->setChecked(slice.shown && backdrop.source);
        axis_->setCurrentIndex(static_cast<int>(slice.axis));
        if (!backdrop.source) {
            facts_->setText("Open a tomogram to see how well the mesh fits it.");
            index_->clear();
            return;
        }
        facts_->setText(facts_about(backdrop));
        image_->setCurrentText(text(backdrop.source->name));
        position_->setMaximum(static_cast<int>(backdrop.source->image()->grid.size.at(slice.axis)) -
                              1);
        position_->setValue(static_cast<int>(slice_index(slice, backdrop)));
        index_->setNum(position_->value());
    }

    Document& document_;
    Viewport& viewport_;
    std::weak_ptr<const Source> listed_;
    QComboBox* image_ = new QComboBox;
    QLabel* facts_ = make_label("", "hint");
    QTreeWidget* labels_ = make_table({"Label", "No.", "Voxels", "Volume"});
    QCheckBox* shown_ = new QCheckBox("Slice");
    QComboBox* axis_ = new QComboBox;
    QSlider* position_ = new QSlider(Qt::Horizontal);
    QLabel* index_ = make_label("", "hint");
};

}  // namespace

QWidget* make_image_panel(Document& document, Viewport& viewport, StepsPanel& steps, Files& files) {
    return new ImagePanel(document, viewport, steps, files);
}

}  // namespace tomomesh::gui
