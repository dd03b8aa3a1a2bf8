#include "tomomesh/gui/forms/size_card.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QTimer>
#include <QToolButton>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/forms/form.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/operations/estimate.hpp"

namespace tomomesh::gui {
namespace {

constexpr int typing_pause_ms = 300;  // so that not every key starts an estimate

struct SizePreset {
    const char* title;
    const char* help;
    double tolerance;    // times the default; 0 leaves it automatic
    double edge_length;  // times that of the default mesh; 0 likewise
};

constexpr std::array size_presets{
    SizePreset{"Coarse", "Let the walls move three times as far, for fewer elements", 3, 0},
    SizePreset{"Normal", "As coarse as the shape and its necks allow", 0, 0},
    SizePreset{"Fine", "Half the usual edge length, inside too", 0, 0.5}};

/// To two significant digits, which is all that an estimate has.
double two_digits(double value) {
    return QString::number(value, 'g', 2).toDouble();
}

QString estimate_text(const operations::MeshEstimate& estimate) {
    constexpr double most_written_out = 1e12;  // beyond it, a count gets an exponent
    const double gigabytes = two_digits(estimate.bytes / 1e9);
    const double tets = two_digits(estimate.tets);
    return "About " +
           (tets < most_written_out ? text(with_commas(static_cast<std::size_t>(tets)))
                                    : number(tets)) +
           " tetrahedra, " +
           (gigabytes < 1 ? number(std::ceil(1000 * gigabytes)) + " MB"
                          : number(gigabytes) + " GB") +
           (estimate.bytes > usable_memory() ? ": more memory than there is" : "");
}

/// The slow part of an estimate, and what it was made from. Only the card's tasks touch it.
struct PreparedWalls {
    std::weak_ptr<const State> start;
    std::string steps;  // that lead on from there, as a recipe
    operations::Arguments arguments;
    Scene walls;
    operations::MeshEstimate usual;
};

class SizeCard : public QWidget {
public:
    SizeCard(Document& document, Form& form)
        : document_(document), form_(form), tasks_([this](const Error& error) {
              estimate_->setText("No estimate: " + QString(error.what()));
          }) {
        estimate_->setObjectName("estimate");
        unit_->setObjectName("unit");
        unit_->setToolTip("The unit that the input's lengths are in. No coordinate changes.");
        QBoxLayout* buttons = make_row({});
        for (const SizePreset& preset : size_presets) buttons->addWidget(make_preset(preset));
        QBoxLayout* column = make_column(this, 0);
        column->addLayout(make_row({new QLabel("Lengths are in"), unit_}));
        column->addLayout(buttons);
        column->addWidget(estimate_);

        pause_.setSingleShot(true);
        pause_.callOnTimeout(this, &SizeCard::estimate);
        form.on_change(this, [this] { follow(); });
        connect(&document, &Document::job_changed, this, &SizeCard::follow);
        connect(&document, &Document::scene_changed, this, &SizeCard::follow);
        connect(&document, &Document::opened, this, [this] { show_usual({}); });
        connect(unit_, &QComboBox::activated, this, [this] {
            const std::string unit = unit_->currentData().toString().toStdString();
            if (!unit.empty() && unit != document_.state()->declared_unit)
                document_.run("set-unit", {{{"to", unit}}});
            follow();
        });
        show_usual({});
    }

protected:
    void showEvent(QShowEvent*) override { follow(); }
    void hideEvent(QHideEvent*) override { follow(); }

private:
    QToolButton* make_preset(const SizePreset& preset) {
        auto* button =
            buttons_.emplace_back(make_choice_button("preset", preset.title, preset.help));
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        connect(button, &QToolButton::clicked, this, [this, &preset] {
            operations::Arguments sizes = sizes_of(preset);
            for (const char* name : {"tolerance", "edge-length"})
                sizes.values.try_emplace(name, std::string());
            form_.fill_in(sizes);
            show_preset();
        });
        return button;
    }

    operations::Arguments sizes_of(const SizePreset& preset) const {
        operations::Arguments sizes;
        if (preset.tolerance > 0)
            sizes.values["tolerance"] = two_digits(preset.tolerance * usual_.default_tolerance);
        if (preset.edge_length > 0)
            sizes.values["edge-length"] = two_digits(preset.edge_length * usual_.edge_length);
        return sizes;
    }

    void show_preset() {
        operations::Arguments given = form_.values();
        std::erase_if(given.values, [](const auto& row) {
            return row.first != "tolerance" && row.first != "edge-length";
        });
        for (std::size_t i = 0; i < size_presets.size(); ++i) {
            buttons_[i]->setChecked(given.values == sizes_of(size_presets.at(i)).values);
            buttons_[i]->setEnabled(usual_.tets > 0);
        }
    }

    void show_usual(const operations::MeshEstimate& usual) {
        usual_ = usual;
        const auto show = [&](const char* name, const QString& value) {
            auto* line = form_.findChild<QLineEdit*>(name);
            line->setProperty("estimated", true);
            line->setPlaceholderText(usual.tets > 0 ? "auto: " + value : "auto");
        };
        show("mesh/tolerance", number(usual.default_tolerance));
        show("mesh/edge-length", "≈ " + number(two_digits(usual.edge_length)));
        show_preset();
    }

    void follow() {
        choose_by_data(unit_, text(document_.scene().unit));
        unit_->setEnabled(!document_.busy() && !document_.empty());
        show_preset();
        if (isVisible() && !document_.busy() && !document_.empty()) {
            estimate_->setText("Estimating…");
            return pause_.start(typing_pause_ms);
        }
        pause_.stop();
        tasks_.cancel();
        if (isVisible()) return;
        prepared_ = std::make_shared<PreparedWalls>();
    }

    void estimate() {
        const operations::Arguments arguments = form_.values();
        // Walls that are being prepared are still of use if only a size has changed.
        if (std::exchange(asked_, operations::wall_arguments(arguments)).values != asked_.values)
            tasks_.cancel();
        tasks_.replace_waiting([this, arguments, kept = prepared_,
                                plan = document_.plan_mesh(arguments)](Progress& progress) {
            const operations::Arguments walls = operations::wall_arguments(plan.mesh.arguments);
            const std::string steps = operations::to_json(operations::Recipe{plan.before});
            if (kept->start.lock() != plan.start || kept->steps != steps ||
                kept->arguments.values != walls.values) {
                const runner::Project ready = runner::run_steps(*plan.start, plan.before, progress);
                const operations::Arguments plain = runner::plain_arguments(ready, {"mesh", walls});
                Scene scene = operations::walls_to_mesh(*ready.scene, plain, progress);
                scene.unit = plain.unit;
                const operations::MeshEstimate usual =
                    operations::estimate_mesh(scene, {}, progress);
                *kept = {plan.start, steps, walls, std::move(scene), usual};
            }
            const operations::Arguments sizes = operations::in_unit(
                operations::find_operation("mesh").parameters, arguments, kept->walls.unit);
            return [this, usual = kept->usual,
                    found = operations::estimate_mesh(kept->walls, sizes, progress)] {
                show_usual(usual);
                if (!tasks_.busy() && !pause_.isActive()) estimate_->setText(estimate_text(found));
            };
        });
    }

    Document& document_;
    Form& form_;
    QComboBox* unit_ = make_unit_list("an unknown unit");
    QLabel* estimate_ = make_label("");
    std::vector<QToolButton*> buttons_;
    operations::MeshEstimate usual_;
    operations::Arguments asked_;
    std::shared_ptr<PreparedWalls> prepared_ = std::make_shared<PreparedWalls>();
    QTimer pause_;
    TaskQueue tasks_;
};

}  // namespace

QWidget* make_size_card(Document& document, Form& form) {
    return new SizeCard(document, form);
}

}  // namespace tomomesh::gui
