#include "tomomesh/gui/forms/field_menus.hpp"

#include <QEvent>
#include <QLineEdit>
#include <QMenu>
#include <QPointer>

#include "tomomesh/gui/document/closing.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/drawing/sources.hpp"
#include "tomomesh/gui/view/tools.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

constexpr qsizetype longest_menu = 300;  // a longer one would not fit on the screen

/// A crop counts voxels by their centres, and as the file does.
Box voxels_of(const Image& image) {
    Box box;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        box.low[axis] = static_cast<double>(image.start.at(axis));
        box.high[axis] = box.low[axis] + static_cast<double>(image.grid.size.at(axis)) - 1;
    }
    return box;
}

/// Rounded to about a thousandth of the shape, which no drag can tell.
QString numbers_of(Shape shape, const Box& box) {
    const double step = shape == Shape::crop || box.diagonal() == 0
                            ? 1
                            : std::pow(10, std::floor(std::log10(box.diagonal())) - 3);
    const Vec3 c = box.centre();
    const std::vector<double> values =
        shape == Shape::ball
            ? std::vector{c.x, c.y, c.z, box.size().x / 2}
            : std::vector{box.low.x, box.low.y, box.low.z, box.high.x, box.high.y, box.high.z};
    QStringList numbers;
    for (const double value : values)
        numbers << QString::number(step * std::round(value / step) + 0.0, 'g', 12);
    return numbers.join(',');
}

/// Empty unless the text is that of such a shape.
Box box_in(Shape shape, const QString& typed) {
    constexpr double largest = 1e30;  // keeps infinities and overflow out of the drawing
    std::vector<double> n;
    for (const QString& part : typed.split(',')) {
        bool is_number = false;
        n.push_back(part.toDouble(&is_number));
        if (!is_number || !(std::abs(n.back()) < largest)) return {};
    }
    if (n.size() != (shape == Shape::ball ? 4 : 6)) return {};
    const Vec3 first{n[0], n[1], n[2]};
    Box box{first, first};
    if (shape == Shape::ball) return box.padded(n[3]);
    box.add(Vec3{n[3], n[4], n[5]});
    return box;
}

class HandlesBinding : public QObject {
public:
    HandlesBinding(QLineEdit& line, Shape shape, Document& document, Viewport& viewport)
        : QObject(&line), line_(line), shape_(shape), document_(document), viewport_(&viewport) {
        line.installEventFilter(this);
        connect(&line, &QLineEdit::textChanged, this, &HandlesBinding::show_handles);
    }

    ~HandlesBinding() override { withdraw(); }

protected:
    bool eventFilter(QObject*, QEvent* event) override {
        if (event->type() == QEvent::FocusIn || event->type() == QEvent::Show) show_handles();
        if (event->type() == QEvent::Hide) withdraw();
        return false;
    }

private:
    void withdraw() {
        if (viewport_) viewport_->withdraw(this);
    }

    void show_handles() {
        const State& state = *document_.state();
        Handles handles{this, {}, box_in(shape_, line_.text()), shape_ == Shape::ball};
        if (handles.box.empty() || !line_.isVisible() ||
            (shape_ == Shape::crop && state.images.empty()))
            return withdraw();
        std::optional<Box> limits;
        if (shape_ == Shape::crop) {
            const Image& image = *state.images.front().source->image();
            limits = voxels_of(image);
            handles.grid = grid_of(image, state);
            handles.grid.origin = handles.grid.position(-limits->low);
        }
        handles.moved = [line = QPointer(&line_), shape = shape_, limits](Box box) {
            for (std::size_t axis = 0; axis < 3 && limits; ++axis) {
                for (Vec3* end : {&box.low, &box.high})
                    (*end)[axis] = std::clamp((*end)[axis], limits->low[axis], limits->high[axis]);
            }
            if (line) line->setText(numbers_of(shape, box));
        };
        viewport_->set_handles(handles);
    }

    QLineEdit& line_;
    Shape shape_;
    Document& document_;
    QPointer<Viewport> viewport_;
};

void enter_text(QLineEdit& line, const QString& typed) {
    line.setText(typed);
    Q_EMIT line.textEdited(typed);
}

/// What a menu shows, and how a list names it.
using MenuChoices = QList<std::pair<QString, QString>>;

MenuChoices choices_for(FieldMenu field_menu, const State& state) {
    MenuChoices choices;
    const auto add = [&](const std::string& name, const std::string& key, std::int32_t id) {
        const bool is_plain = key.find_first_of(";,\"'") == std::string::npos;
        choices.emplace_back(text(name).replace('&', "&&"),
                             is_plain ? text(key) : QString::number(id));
    };
    const Legend& legend = state.scene->legend;
    if (field_menu == FieldMenu::labels || legend.regions.empty()) {
        for (const LabelRow& row : label_rows(state.images))
            add(row.name, field_menu == FieldMenu::labels ? row.key : row.name, row.number);
        for (const auto& source : state.scene->sources) {
            const auto* model = std::get_if<ContourModel>(&source->content);
            for (int i = 0; model != nullptr && i < std::ssize(model->objects); ++i) {
                const std::string& name = model->objects[static_cast<std::size_t>(i)].name;
                const std::string key = name.empty() ? std::to_string(i + 1) : name;
                add(key, key, i + 1);
            }
        }
    }
    if (!choices.isEmpty()) return choices.mid(0, longest_menu);
    for (const auto& row : legend.regions)
        add(legend.region_name(row.first), legend.region_name(row.first), row.first);
    return choices.mid(0, longest_menu);
}

/// The items of --merge are groups of their own, so its menu fills one.
void fill_name_menu(QMenu& menu, QLineEdit& line, FieldMenu field_menu, const State& state) {
    const bool as_one = line.objectName().endsWith("/merge");
    QStringList groups = items_of(line.text());
    QStringList chosen = as_one && !groups.isEmpty() ? groups.takeLast().split(',') : groups;
    for (const auto& [name, key] : choices_for(field_menu, state)) {
        QAction* action = menu.addAction(name, &line, [=, &line, key = key]() mutable {
            if (field_menu == FieldMenu::region_limits) key += '=';
            if (chosen.removeAll(key) == 0) chosen << key;
            if (as_one && !chosen.isEmpty()) groups << chosen.join(',');
            enter_text(line, (as_one ? groups : chosen).join("; "));
            if (field_menu == FieldMenu::region_limits) line.setFocus();
        });
        action->setCheckable(field_menu != FieldMenu::region_limits);
        action->setChecked(chosen.contains(key));
    }
    if (menu.isEmpty()) menu.addAction("There are no regions yet")->setEnabled(false);
}

/// Each choice replaces the text of the line.
void fill_menu(QMenu& menu, QLineEdit& line, const MenuChoices& choices) {
    for (const auto& choice : choices)
        menu.addAction(choice.first, &line, [&line, choice] { enter_text(line, choice.second); });
}

MenuChoices shape_choices(Shape shape, const State& state) {
    MenuChoices choices{{shape == Shape::crop ? "The whole image" : "None", ""}};
    if (shape == Shape::box)
        choices << MenuChoices{{"Round everything", "auto"}, {"The lamella", "lamella"}};
    choices.emplace_back("Drag it in the view", first_numbers(shape, state));
    return choices;
}

MenuChoices field_choices(const State& state) {
    MenuChoices choices{{"None", ""}};
    for (const Field& field : state.scene->volume_fields)
        choices.emplace_back(label_for(field.name).replace('&', "&&"), text(field.name));
    return choices;
}

void add_point_picker(QLineEdit& line, Document& document, Viewport& viewport) {
    QAction* button = line.addAction(icon("pointer"), QLineEdit::TrailingPosition);
    button->setToolTip("Click a place on a wall in the view");
    QObject::connect(button, &QAction::triggered, &line, [&line, &document, &viewport] {
        viewport.tools().pick_point(&line, [&line, &document](const Vec3& point) {
            // The numbers of a ball that is as large as the scene begin with its centre.
            const double radius = document.state()->extents.all.diagonal() / 2;
            enter_text(
                line, numbers_of(Shape::ball, Box{point, point}.padded(radius)).section(',', 0, 2));
        });
    });
}

}  // namespace

QStringList items_of(const QString& typed) {
    QStringList items{""};
    QChar quote;
    QChar last = ' ';
    for (const QChar c : typed) {
        const bool opens = quote.isNull() && (c == '"' || c == '\'') && !last.isLetterOrNumber();
        if (opens || c == quote) quote = opens ? c : QChar();
        c == ';' && quote.isNull() ? items.append("") : void(items.back() += c);
        last = c;
    }
    for (QString& item : items) item = item.trimmed();
    items.removeAll("");
    return items;
}

QString first_numbers(Shape shape, const State& state) {
    if (shape == Shape::crop) {
        if (state.images.empty()) return {};
        return numbers_of(shape, voxels_of(*state.images.front().source->image()));
    }
    // Small enough that all knobs are in view.
    constexpr double box_share = 0.4;  // of the scene's size, to either side of the middle
    const Frame frame(state.extents.all);
    const Vec3 half = shape == Shape::ball ? frame.radius / 3 * Vec3{1, 1, 1}
                                           : box_share * state.extents.all.size();
    return numbers_of(shape, {frame.centre - half, frame.centre + half});
}

void add_handles(QLineEdit& line, Shape shape, Document& document, Viewport& viewport) {
    new HandlesBinding(line, shape, document, viewport);
}

void add_field_menu(QLineEdit& line, FieldMenu field_menu, Document& document, Viewport& viewport) {
    if (field_menu == FieldMenu::none) return;
    if (field_menu == FieldMenu::point) return add_point_picker(line, document, viewport);
    const bool is_shape = field_menu == FieldMenu::box || field_menu == FieldMenu::crop;
    const Shape shape = field_menu == FieldMenu::crop ? Shape::crop : Shape::box;
    if (is_shape) add_handles(line, shape, document, viewport);
    QAction* button = line.addAction(icon("unfolded"), QLineEdit::TrailingPosition);
    QObject::connect(button, &QAction::triggered, &line, [=, &line, &document] {
        auto* menu = new QMenu(&line);
        menu->setAttribute(Qt::WA_DeleteOnClose);
        if (is_shape) {
            fill_menu(*menu, line, shape_choices(shape, *document.state()));
        } else if (field_menu == FieldMenu::values) {
            fill_menu(*menu, line, field_choices(*document.state()));
        } else {
            fill_name_menu(*menu, line, field_menu, *document.state());
        }
        menu->popup(line.mapToGlobal(line.rect().bottomLeft()));
    });
}

}  // namespace tomomesh::gui
