// The cards that float over the 3D view.

#include <QBoxLayout>
#include <QEvent>
#include <QFileInfo>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>
#include <QStyle>
#include <QTimer>
#include <QToolButton>

#include "tomomesh/gui/dialogs/files.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/panels/panels.hpp"
#include "tomomesh/gui/view/overlay.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/io/field_times.hpp"

namespace tomomesh::gui {
namespace {

constexpr int card_margin = 12;  // pixels from the edge of the view

/// How long a notice stays: one line, or one with more to read or a button to press.
constexpr int short_notice_ms = 4000;
constexpr int long_notice_ms = 12000;

constexpr qsizetype most_welcome_links = 5;  // to recent files

QToolButton* small_button(const QString& label, const QString& tip,
                          const std::function<void()>& pressed) {
    auto* button = new QToolButton;
    button->setText(label);
    button->setToolTip(tip);
    button->setMinimumWidth(22);
    QObject::connect(button, &QToolButton::clicked, button, pressed);
    return button;
}

/// A notice goes by itself; an error stays until it is closed or the next job starts.
class Banner : public QFrame {
public:
    Banner(Document& document, Viewport& viewport, Files& files)
        : QFrame(&viewport),
          document_(document),
          viewport_(viewport),
          export_(make_button("Export…", [&files] { files.export_mesh(); })) {
        setObjectName("banner");
        text_->setObjectName("banner text");
        text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
        export_->setObjectName("banner export");
        show_->setObjectName("show where");
        QToolButton* close = small_button("", "Close", [this] { hide(); });
        close->setIcon(icon("close"));
        QBoxLayout* column = make_column(this, 10);
        column->setSpacing(2);
        QBoxLayout* top = make_row({title_, show_, export_, close});
        top->setStretch(0, 1);
        column->addLayout(top);
        column->addWidget(text_);
        column->addLayout(remedies_);
        hide();

        fade_.setSingleShot(true);
        fade_.callOnTimeout(this, [this] { underMouse() ? fade_.start() : hide(); });
        parentWidget()->installEventFilter(this);
        connect(&viewport, &Viewport::look_changed, this, &Banner::place);
        connect(&document, &Document::noticed, this, &Banner::show_notice);
        connect(&document, &Document::scene_changed, this, &QWidget::hide);
        connect(&document, &Document::job_changed, this, &QWidget::hide);
    }

protected:
    bool eventFilter(QObject*, QEvent* event) override {
        if (event->type() == QEvent::Resize) place();
        return false;
    }

private:
    void place() {
        const int width = std::min(460, parentWidget()->width() - 2 * card_margin);
        layout()->activate();
        const int top = viewport_.look().cut ? 52 : card_margin;  // below the card of the cut
        setGeometry(card_margin, top, width,
                    std::min(heightForWidth(width), viewport_.height() - top));
    }

    /// The buttons take the place of the advice to give a flag.
    void offer(const Notice& notice) {
        while (QLayoutItem* old = remedies_->takeAt(0)) {
            old->widget()->hide();
            old->widget()->deleteLater();
            delete old;
        }
        for (const auto& [title, step] : notice.remedies) {
            QPushButton* button = make_button(
                title, [this, step = step] { document_.run(step.operation, step.arguments); });
            button->setObjectName("remedy " + text(step.arguments.get<std::string>("overlap")));
            remedies_->addWidget(button);
            button->show();
        }
        if (notice.remedies.empty()) return;
        const QString cause =
            notice.text.left(notice.text.lastIndexOf(", or ", notice.text.indexOf("--overlap")));
        text_->setText(cause +
                       (notice.remedies.size() > 1 ? ", or say who gets the overlap:" : ", or:"));
    }

    void show_notice(const Notice& notice) {
        title_->setText(notice.title);
        text_->setText(notice.text);
        offer(notice);
        place_ = notice.position;
        viewport_.set_pin(notice.position);
        show_->setVisible(place_.has_value());
        export_->setVisible(notice.offers_export);
        setProperty("role", notice.is_error ? "error" : "card");
        style()->unpolish(this);
        style()->polish(this);
        show();
        place();
        raise();
        fade_.stop();
        if (!notice.is_error)
            fade_.start(notice.offers_export || notice.text.contains('\n') ? long_notice_ms
                                                                           : short_notice_ms);
    }

    Document& document_;
    Viewport& viewport_;
    QBoxLayout* remedies_ = make_row({});
    std::optional<Vec3> place_;
    QTimer fade_;
    QLabel* title_ = make_label("", "heading");
    QLabel* text_ = make_label("");
    QPushButton* export_;
    QPushButton* show_ = make_button("Show where", [this] { viewport_.fly_to(*place_); });
};

void add_cut_card(Viewport& viewport) {
    constexpr int steps = 400;  // of the slider; more than it has pixels
    auto* card = new QFrame(&viewport);
    card->move(card_margin, card_margin);
    card->setProperty("role", "card");
    QBoxLayout* row = make_row({make_label("Cut", "hint")});
    row->setContentsMargins(10, 3, 10, 3);
    row->setSpacing(1);
    row->addSpacing(4);
    row->setSizeConstraint(QLayout::SetFixedSize);
    card->setLayout(row);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const QString name = QChar("XYZ"[axis]);
        row->addWidget(small_button(name, "Cut across the " + name + " axis", [&viewport, axis] {
            Vec3 normal;
            normal[axis] = viewport.camera().forward[axis] > 0 ? -1 : 1;
            viewport.cut_along(normal);
        }));
    }
    row->addWidget(small_button("View", "Cut across the line of sight",
                                [&viewport] { viewport.cut_along(-viewport.camera().forward); }));
    row->addWidget(small_button("Flip", "Show the other side", [&viewport] {
        viewport.change_look([](Look& look) { look.cut = {-look.cut->normal, -look.cut->offset}; });
    }));
    QToolButton* flat = small_button("Flat", "Cut through the elements, not between them", [&] {
        viewport.change_look([](Look& look) { look.flat_cut = !look.flat_cut; });
    });
    flat->setObjectName("flat cut");
    flat->setCheckable(true);
    row->addWidget(flat);
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setRange(0, steps);
    slider->setFixedWidth(76);  // the card then fits beside a slice on a small laptop
    slider->setToolTip("Move the cut. You can also drag its knob in the view.");
    row->addSpacing(4);
    row->addWidget(slider);
    QObject::connect(slider, &QSlider::valueChanged, card, [&viewport](int step) {
        viewport.change_look([&](Look& look) {
            const auto [low, high] = viewport.cut_range(look.cut->normal);
            look.cut->offset = std::lerp(low, high, 1.0 * step / steps);
        });
    });
    QObject::connect(&viewport, &Viewport::look_changed, card, [&viewport, card, slider, flat] {
        const auto& cut = viewport.look().cut;
        card->setVisible(cut.has_value());
        if (!cut) return;
        flat->setChecked(viewport.look().flat_cut);
        const QSignalBlocker quiet(slider);
        const auto [low, high] = viewport.cut_range(cut->normal);
        if (high > low)
            slider->setValue(
                qRound(steps * std::clamp((cut->offset - low) / (high - low), 0.0, 1.0)));
    });
    card->hide();
}

/// Sets the ends of the colour scale, above which it stands.
class RangeCard : public QFrame {
public:
    explicit RangeCard(Viewport& viewport) : QFrame(&viewport), viewport_(viewport) {
        setProperty("role", "card");
        setFixedWidth(scale_width);
        QToolButton* automatic =
            small_button("Auto", "Fit the colour scale to the range of the values",
                         [this] { viewport_.change_look([](Look& look) { look.range.reset(); }); });
        automatic->setMinimumWidth(automatic->sizeHint().width());
        QBoxLayout* row = make_row({low_, high_, automatic});
        row->setContentsMargins(4, 3, 4, 3);
        setLayout(row);
        for (const auto& [field, end] : {std::pair{low_, "low"}, std::pair{high_, "high"}}) {
            field->setObjectName(QString("range ") + end);
            field->setToolTip(QString("The %1 end of the colour scale").arg(end));
            connect(field, &QLineEdit::editingFinished, this, &RangeCard::take_range);
        }
        connect(&viewport, &Viewport::drawn, this, &RangeCard::follow);
        viewport.installEventFilter(this);
        hide();
    }

protected:
    bool eventFilter(QObject*, QEvent* event) override {
        if (event->type() == QEvent::Resize && viewport_.drawing()) follow();
        return false;
    }

private:
    void follow() {
        const std::optional<Scale>& scale = viewport_.drawing()->scale;
        setVisible(scale.has_value());
        if (!scale) return;
        for (const auto& [field, end] :
             {std::pair{low_, scale->low}, std::pair{high_, scale->high}}) {
            if (field->isModified()) continue;
            field->setText(number(scale->unit.of(end, scale->length_power)));
            field->setCursorPosition(0);
        }
        adjustSize();
        move(scale_area(viewport_.size(), *scale).topLeft().toPoint() - QPoint(0, height() + 2));
    }

    void take_range() {
        if (!low_->isModified() && !high_->isModified()) return;
        bool has_low = false;
        bool has_high = false;
        const std::optional<Scale>& scale = viewport_.drawing()->scale;
        const double per_unit = scale ? scale->unit.of(1, scale->length_power) : 1;
        const std::pair range(low_->text().toDouble(&has_low) / per_unit,
                              high_->text().toDouble(&has_high) / per_unit);
        // One end may pass the other, which is then typed next.
        if (has_low && has_high && range.first >= range.second) return;
        for (QLineEdit* field : {low_, high_}) field->setModified(false);
        viewport_.change_look([&](Look& look) {
            if (has_low && has_high && std::isfinite(range.second - range.first))
                look.range = range;
        });
    }

    Viewport& viewport_;
    QLineEdit* low_ = new QLineEdit;
    QLineEdit* high_ = new QLineEdit;
};

/// The fields that hold the one on show at all its times, in order. The last has the plain name.
std::vector<std::size_t> times_on_show(const Document& document, const Look& look) {
    const auto& fields = select::fields_of(document.scene(), document.part());
    if (look.colouring != Colouring::field || look.field >= fields.size()) return {};
    const auto stem = [&](std::size_t i) { return io::without_time(fields[i].name); };
    std::vector<std::size_t> times;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        if (stem(i) == stem(look.field)) times.push_back(i);
    }
    std::ranges::stable_partition(times, [&](std::size_t i) { return stem(i) != fields[i].name; });
    return times;
}

/// Steps through the times of a solution, on one colour scale.
void add_time_card(Document& document, Viewport& viewport) {
    auto* card = new QFrame(&viewport);
    card->setProperty("role", "card");
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName("time");
    slider->setFixedWidth(160);
    QBoxLayout* row = make_row({make_label("Time", "hint"), slider});
    row->setContentsMargins(10, 3, 10, 3);
    row->setSizeConstraint(QLayout::SetFixedSize);
    card->setLayout(row);
    QObject::connect(slider, &QSlider::valueChanged, card, [&document, &viewport](int step) {
        const std::size_t field =
            times_on_show(document, viewport.look()).at(static_cast<std::size_t>(step));
        auto range = viewport.look().range;
        if (const auto drawing = viewport.drawing(); !range && drawing && drawing->scale)
            range = {drawing->scale->low, drawing->scale->high};
        viewport.change_look([&](Look& look) { look.field = field; });
        viewport.change_look([&](Look& look) { look.range = range; });
    });
    QObject::connect(&viewport, &Viewport::drawn, card, [&document, &viewport, card, slider] {
        const std::vector<std::size_t> times = times_on_show(document, viewport.look());
        card->setVisible(times.size() > 1);
        if (times.size() <= 1) return;
        const QSignalBlocker quiet(slider);
        slider->setRange(0, static_cast<int>(times.size()) - 1);
        slider->setValue(
            static_cast<int>(std::ranges::find(times, viewport.look().field) - times.begin()));
        card->move((viewport.width() - card->sizeHint().width()) / 2,
                   viewport.height() - card->sizeHint().height() - card_margin);
    });
    card->hide();
}

QWidget* make_welcome(Files& files) {
    auto* page = new QFrame;
    page->setObjectName("welcome");
    QBoxLayout* column = make_column(page, 16);
    const auto add_line = [column](const QString& words, const char* role) {
        QLabel* line = make_label(words, role);
        line->setAlignment(Qt::AlignCenter);
        column->addWidget(line);
        return line;
    };
    column->addStretch(2);
    add_line("", "")->setPixmap(icon("tomomesh").pixmap(QSize(88, 88)));
    add_line("tomomesh", "title");
    add_line("From a segmented tomogram to a tetrahedral mesh: open, Mesh it, export.", "");
    column->addSpacing(14);
    QPushButton* sample =
        make_button("Try surfaces", [&files] { files.open_sample(false); }, "second");
    QPushButton* practice =
        make_button("Try a tomogram", [&files] { files.open_sample(true); }, "second");
    practice->setObjectName("open practice");
    sample->setObjectName("open sample");
    QBoxLayout* buttons = make_row(
        {make_button("Open…", [&files] { files.choose_inputs(); }, "main"), practice, sample});
    buttons->insertStretch(0);
    buttons->addStretch();
    column->addLayout(buttons);
    add_line("or drop surfaces, label images, models or a project here", "hint");
    column->addSpacing(14);
    const QStringList recent = Files::recent().mid(0, most_welcome_links);
    if (!recent.isEmpty()) add_line("Recent", "heading");
    for (const QString& path : recent) {
        QPushButton* link = make_button(
            QFileInfo(path).fileName().replace('&', "&&"), [&files, path] { files.open({path}); },
            "link");
        link->setToolTip(as_tooltip(path));
        column->addWidget(link, 0, Qt::AlignCenter);
    }
    column->addStretch(3);
    return page;
}

}  // namespace

void add_view_cards(Document& document, Viewport& viewport, Files& files) {
    QWidget* welcome = make_welcome(files);
    make_column(&viewport, 0)->addWidget(welcome);
    QObject::connect(&document, &Document::scene_changed, welcome,
                     [welcome, &document] { welcome->setVisible(document.empty()); });
    add_cut_card(viewport);
    add_time_card(document, viewport);
    new RangeCard(viewport);
    new Banner(document, viewport, files);
}

}  // namespace tomomesh::gui
