#include <QBoxLayout>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QMouseEvent>
#include <QPainter>
#include <QPushButton>
#include <QToolTip>
#include <QTreeWidget>
#include <numeric>

#include "tomomesh/gui/document/document.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/drawing/look.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

constexpr QColor poor_colour(255, 177, 74);
constexpr QColor before_colour(170, 179, 191);
constexpr std::size_t most_listed_regions = 2000;  // a longer list is slow to fill

double poor_limit(Metric metric) {
    return metric == Metric::angle      ? analysis::poor_angle
           : metric == Metric::dihedral ? analysis::poor_dihedral
                                        : 0;
}

void select_between(Document& document, Metric metric, double low, double high,
                    select::Combine how) {
    document.set_part(part_of(metric));
    document.select(select_range(metric, low, high), how);
}

std::vector<double> shares_of(const std::vector<std::size_t>& counts) {
    const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
    std::vector<double> shares(counts.begin(), counts.end());
    for (double& share : shares) share /= total;
    return shares;
}

/// Bars for the mesh as it is, and a line for how it was. Clicking a bar selects its elements.
class HistogramView : public QWidget {
public:
    explicit HistogramView(Document& document) : document_(document) {
        setObjectName("histogram");
        setFixedHeight(112);
        setMouseTracking(true);
        setCursor(Qt::PointingHandCursor);
    }

    Metric metric = Metric::angle;

protected:
    void paintEvent(QPaintEvent*) override {
        const Histogram* shown = histogram();
        if (shown == nullptr) return;
        QPainter painter(this);
        const std::vector<double> now = shares_of(shown->now);
        const std::vector<double> before = shares_of(shown->before);
        const double tallest =
            std::max(std::ranges::max(now), before.empty() ? 0 : std::ranges::max(before));
        const double base = height() - 19;
        const double bar = width() / static_cast<double>(now.size());
        // Even one element gets a bar that can be seen, since the worst are the fewest.
        const auto top = [&](double share) {
            return share > 0 ? base - 3 - share / tallest * (base - 22) : base;
        };
        QPolygonF line;
        for (std::size_t i = 0; i < now.size(); ++i) {
            const double x = bar * static_cast<double>(i);
            painter.fillRect(
                QRectF(QPointF(x + 1, top(now[i])), QPointF(x + bar - 1, base)),
                shown->limits[i + 1] <= poor_limit(metric) ? poor_colour : accent_colour);
            if (!before.empty())
                line << QPointF(x, top(before[i])) << QPointF(x + bar, top(before[i]));
        }
        painter.setPen(before_colour);
        painter.drawPolyline(line);
        if (!before.empty())
            painter.drawText(rect(), Qt::AlignTop | Qt::AlignLeft,
                             "Bars: now.  Line: before the last step.");
        painter.drawText(rect(), Qt::AlignBottom | Qt::AlignLeft, limit_text(0));
        painter.drawText(rect(), Qt::AlignBottom | Qt::AlignHCenter, limit_text(now.size() / 2));
        painter.drawText(rect(), Qt::AlignBottom | Qt::AlignRight, limit_text(now.size()));
    }

    void mouseMoveEvent(QMouseEvent* event) override {
        if (histogram() == nullptr) return;
        const std::size_t i = bar_at(*event);
        const QString count =
            text(count_of(histogram()->now[i], part_of(metric) == select::Part::volume ? 4 : 3));
        QToolTip::showText(event->globalPosition().toPoint(),
                           limit_text(i) + " to " + limit_text(i + 1) + ": " + count, this);
    }

    void mousePressEvent(QMouseEvent* event) override {
        if (histogram() == nullptr) return;
        const std::size_t i = bar_at(*event);
        std::vector<double> limits = histogram()->limits;
        limits.front() = -Box::infinity;
        limits.back() = Box::infinity;
        const bool adds = event->modifiers().testFlag(Qt::ShiftModifier);
        select_between(document_, metric, limits[i], limits[i + 1],
                       adds ? select::Combine::add : select::Combine::replace);
    }

private:
    const Histogram* histogram() const {
        if (document_.summary() == nullptr) return nullptr;
        const Histogram& chosen =
            document_.summary()->histograms.at(static_cast<std::size_t>(metric));
        return chosen.now.empty() ? nullptr : &chosen;
    }

    QString limit_text(std::size_t i) const {
        return number(histogram()->limits[i]) + (is_angle(metric) ? "°" : "");
    }

    std::size_t bar_at(const QMouseEvent& event) const {
        constexpr double below_one = 0.9999;  // the right edge belongs to the last bar
        const double share = std::clamp(event.position().x() / width(), 0.0, below_one);
        return static_cast<std::size_t>(share * static_cast<double>(histogram()->now.size()));
    }

    Document& document_;
};

class QualityPanel : public QWidget {
public:
    explicit QualityPanel(Document& document)
        : document_(document), histogram_(new HistogramView(document)) {
        for (const Metric metric : metrics) choice_->addItem(name_of(metric));
        regions_->setObjectName("region measures");
        regions_->setMinimumHeight(110);
        regions_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
        regions_->headerItem()->setToolTip(
            3,
            "The Betti numbers of its walls: how many separate pieces, loops and cavities they "
            "have. Handles lists the loops.");
        limit_->setObjectName("quality limit");
        limit_->setRange(0, 90);
        limit_->setDecimals(1);
        limit_->setSuffix("°");
        select_ = make_button("Select below", [this] {
            select_between(document_, histogram_->metric, -Box::infinity, limit_->value(),
                           select::Combine::replace);
        });
        select_->setObjectName("select below");
        QBoxLayout* column = make_column(this, 8);
        column->addWidget(choice_);
        column->addWidget(histogram_);
        column->addWidget(angle_range_);
        column->addLayout(make_row({select_, limit_}));
        column->addWidget(regions_, 1);

        connect(choice_, &QComboBox::currentIndexChanged, this, &QualityPanel::choose);
        connect(&document, &Document::summary_changed, this, [this] {
            const Metric fitting =
                document_.scene().volume.empty() ? Metric::angle : Metric::dihedral;
            if (fitting != std::exchange(fitting_, fitting))
                choice_->setCurrentIndex(static_cast<int>(fitting));
            show_angle_range();
            list_regions();
        });
        connect(regions_, &QTreeWidget::itemClicked, this, [this](const QTreeWidgetItem* item) {
            document_.select(select::select_region(item->data(0, Qt::UserRole).toInt()));
        });
        choose(0);
    }

private:
    void choose(int index) {
        histogram_->metric = metrics.at(static_cast<std::size_t>(index));
        limit_->setValue(poor_limit(histogram_->metric));
        show_angle_range();
    }

    void show_angle_range() {
        histogram_->update();
        const Summary* summary = document_.summary();
        const bool solid = part_of(histogram_->metric) == select::Part::volume;
        const analysis::Quality quality = summary == nullptr ? analysis::Quality{}
                                          : solid            ? summary->volume
                                                             : summary->surface;
        select_->setEnabled(quality.elements > 0 && is_angle(histogram_->metric));
        limit_->setEnabled(select_->isEnabled());
        if (quality.elements == 0) {
            const bool waiting = summary == nullptr && !document_.empty();
            return angle_range_->setText(waiting ? "Measuring…"
                                         : solid ? "There are no tetrahedra yet."
                                                 : "There are no triangles yet.");
        }
        angle_range_->setText(
            QString("Angles from %1° to %2°. Below %3°: %4.")
                .arg(quality.smallest, 0, 'f', 1)
                .arg(quality.largest, 0, 'f', 1)
                .arg(solid ? analysis::poor_dihedral : analysis::poor_angle)
                .arg(quality.poor == 0 ? "none" : text(with_commas(quality.poor))));
    }

    void list_regions() {
        regions_->clear();
        if (document_.summary() == nullptr) return;
        const Scene& scene = document_.scene();
        const ReadingUnit unit(scene.unit, document_.state()->extents.all);
        for (const RegionRow& row : document_.summary()->regions) {
            if (static_cast<std::size_t>(regions_->topLevelItemCount()) == most_listed_regions)
                break;
            const QString name = text(scene.legend.region_name(row.region));
            const QString betti =
                QString("%1, %2, %3").arg(row.betti[0]).arg(row.betti[1]).arg(row.betti[2]);
            auto* item = new QTreeWidgetItem(
                regions_, {name, number(unit.of(row.area, 2)),
                           row.volume ? number(unit.of(*row.volume, 3)) : "open", betti});
            item->setData(0, Qt::UserRole, row.region);
            item->setToolTip(0, as_tooltip(name + "\n" + text(count_of(row.tets, 4))));
        }
        regions_->headerItem()->setText(1, with_unit("Area", unit.name, 2));
        regions_->headerItem()->setText(
            2, with_unit(scene.unit.empty() ? "Volume" : "Vol.", unit.name, 3));
    }

    Document& document_;
    Metric fitting_ = Metric::angle;
    HistogramView* histogram_;
    QComboBox* choice_ = new QComboBox;
    QLabel* angle_range_ = make_label("");
    QPushButton* select_ = nullptr;
    QDoubleSpinBox* limit_ = new QDoubleSpinBox;
    QTreeWidget* regions_ = make_table({"Region", "Area", "Volume", "Betti"});
};

}  // namespace

QWidget* make_quality_panel(Document& document) {
    return scrolling(new QualityPanel(document));
}

}  // namespace tomomesh::gui
