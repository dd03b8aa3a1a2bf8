#include "tomomesh/gui/widgets/widgets.hpp"

#include <QApplication>
#include <QBoxLayout>
#include <QComboBox>
#include <QFile>
#include <QHeaderView>
#include <QInputDialog>
#include <QLabel>
#include <QPainter>
#include <QPushButton>
#include <QScrollArea>
#include <QTimer>
#include <QToolButton>
#include <QTreeWidget>
#include <QWheelEvent>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/widgets/wrapping.hpp"
#include "tomomesh/model/lengths.hpp"

namespace tomomesh::gui {
namespace {

constexpr int widget_spacing = 6;  // pixels, in rows and columns

/// Leaves the wheel to the panel, or scrolling that would change every list that passes the mouse.
class NoWheelComboBox : public QComboBox {
protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }

public:
    /// The list is as wide as its longest name.
    void showPopup() override {
        constexpr int room_for_scroll_bar = 24;
        view()->setMinimumWidth(view()->sizeHintForColumn(0) + room_for_scroll_bar);
        QComboBox::showPopup();
    }
};

}  // namespace

void apply_theme() {
    QApplication::setStyle("Fusion");
    QPalette palette(QColor(0x38414e), QColor(0x232830));
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::HighlightedText}) {
        palette.setColor(role, QColor(0xe4e8ee));
        palette.setColor(QPalette::Disabled, role, QColor(0x6b7583));
    }
    palette.setColor(QPalette::Base, QColor(0x1e2229));
    palette.setColor(QPalette::AlternateBase, QColor(0x232830));
    palette.setColor(QPalette::Highlight, QColor(0x2b5555));
    palette.setColor(QPalette::PlaceholderText, QColor(0x7d8794));
    QApplication::setPalette(palette);

    QFont font = QApplication::font();
    font.setFamilies({"Lato", font.family()});
    font.setPointSizeF(std::max(font.pointSizeF(), 10.0));
    QApplication::setFont(font);
    QApplication::setWindowIcon(icon("tomomesh"));
    QFile sheet(":/widgets/theme.qss");
    if (sheet.open(QIODevice::ReadOnly)) qApp->setStyleSheet(sheet.readAll());
}

QIcon icon(const QString& name) {
    return QIcon(":/icons/" + name + ".svg");
}

QIcon swatch(const QColor& colour) {
    QPixmap picture(48, 48);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawEllipse(6, 6, 36, 36);
    painter.end();
    QIcon plain(picture);
    plain.addPixmap(picture, QIcon::Selected);
    return plain;
}

QLabel* make_label(const QString& text, const char* role) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setWordWrap(true);
    label->setProperty("role", role);
    return label;
}

QPushButton* make_button(const QString& text, const std::function<void()>& pressed,
                         const char* role) {
    auto* button = new QPushButton(text);
    button->setProperty("role", role);
    button->setFocusPolicy(Qt::TabFocus);
    QObject::connect(button, &QPushButton::clicked, button, pressed);
    return button;
}

QComboBox* make_list() {
    auto* list = new NoWheelComboBox;
    list->setFocusPolicy(Qt::StrongFocus);
    list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    list->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    list->setMaxVisibleItems(20);
    return list;
}

void choose_by_data(QComboBox* list, const QVariant& data) {
    list->setCurrentIndex(std::max(0, list->findData(data)));
}

QComboBox* make_unit_list(const QString& first) {
    QComboBox* list = make_list();
    list->addItem(first);
    for (const std::string& unit : length_units()) list->addItem(unit_text(unit), text(unit));
    return list;
}

QToolButton* make_choice_button(const QString& group, const QString& title, const QString& help) {
    auto* button = new QToolButton;
    button->setText(title);
    button->setObjectName(group + " " + title);
    button->setToolTip(help);
    button->setProperty("role", "choice");
    button->setCheckable(true);
    return button;
}

QToolButton* make_fold(const QString& text, QWidget* content) {
    auto* button = new QToolButton;
    button->setText(text);
    button->setProperty("role", "fold");
    button->setCheckable(true);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    QIcon arrow = icon("folded");
    arrow.addFile(":/icons/unfolded.svg", {}, QIcon::Normal, QIcon::On);
    button->setIcon(arrow);
    content->hide();
    QObject::connect(button, &QToolButton::toggled, content, &QWidget::setVisible);
    return button;
}

QTreeWidget* make_table(const QStringList& titles) {
    auto* table = new QTreeWidget;
    table->setHeaderLabels(titles);
    table->setHeaderHidden(titles.isEmpty());
    table->setRootIsDecorated(false);
    table->setIndentation(14);
    table->setMinimumHeight(50);
    table->header()->setStretchLastSection(false);
    table->header()->setMinimumSectionSize(24);
    constexpr int measured_rows = 50;  // for the widths of columns; measuring all is slow
    table->header()->setResizeContentsPrecision(measured_rows);
    table->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    wrap_first_column(*table);
    return table;
}

QBoxLayout* make_column(QWidget* parent, int margin) {
    auto* column = new QVBoxLayout(parent);
    column->setContentsMargins(margin, margin, margin, margin);
    column->setSpacing(widget_spacing);
    return column;
}

QBoxLayout* make_row(std::initializer_list<QWidget*> widgets) {
    auto* row = new QHBoxLayout;
    row->setSpacing(widget_spacing);
    for (QWidget* widget : widgets) row->addWidget(widget);
    return row;
}

QWidget* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setMinimumWidth(260);
    return area;
}

void scroll_to(QWidget* first, QWidget* last) {
    // New sizes pass through several layouts, one event after another.
    constexpr int layout_ms = 30;
    QTimer::singleShot(layout_ms, first, [first, last] {
        for (QWidget* holder = first; holder != nullptr; holder = holder->parentWidget()) {
            auto* area = qobject_cast<QScrollArea*>(holder);
            if (area == nullptr) continue;
            area->ensureVisible(0, last->mapTo(area->widget(), last->rect().bottomLeft()).y(), 0,
                                20);
            area->ensureWidgetVisible(first, 0, 0);
        }
    });
}

void ask_text(QWidget* parent, const QString& title, const QString& question,
              const std::function<void(const QString&)>& answered) {
    auto* dialog = new QInputDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->setLabelText(question);
    dialog->setTextValue({});
    QObject::connect(dialog, &QInputDialog::textValueSelected, parent, answered);
    dialog->open();
}

}  // namespace tomomesh::gui
