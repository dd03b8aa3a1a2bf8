#include "tomomesh/gui/commands.hpp"

#include <QComboBox>
#include <QDockWidget>
#include <QLabel>
#include <QMenu>
#include <QMessageBox>
#include <QStatusBar>
#include <QToolBar>
#include <QToolButton>

#include "tomomesh/base/version.hpp"
#include "tomomesh/gui/dialogs/dialogs.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/forms/form.hpp"
#include "tomomesh/gui/main_window.hpp"
#include "tomomesh/gui/menus.hpp"
#include "tomomesh/gui/panels/steps_panel.hpp"
#include "tomomesh/gui/view/tools.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"

namespace tomomesh::gui {
namespace {

constexpr double brush_step = 1.25;  // the factor on its radius for one press of a key

class Commands : public Menus {
public:
    explicit Commands(MainWindow& window)
        : Menus(window),
          window_(window),
          document_(window.document()),
          files_(window.files()),
          view_(window.viewport()),
          tools_(view_.tools()) {
        add_file_menu();
        add_edit_menu();
        add_select_menu();
        add_view_menu();
        add_model_menu();
        add_mesh_menu();
        add_window_menu();
        for (const auto signal : {&Document::selection_changed, &Document::job_changed}) {
            connect(&document_, signal, this, &Commands::refresh);
        }
        for (const auto signal : {&Viewport::look_changed, &Viewport::tool_changed})
            connect(&view_, signal, this, &Commands::refresh);
        window.steps().form("delete").on_change(this, [this] { refresh(); });
        refresh();
    }

private:
    void add_selector(const Command& command, const std::function<select::Selector()>& make,
                      const Condition& enabled) {
        add(command, [this, make] { document_.select(make()); }, enabled);
    }

    void add_file_menu() {
        const Condition has_work = [this] { return idle_() && !document_.empty(); };
        begin_menu("&File");
        add(
            {"&Open…", "Ctrl+O", "open", "Surfaces, images, models or a project"},
            [this] { files_.choose_inputs(); }, idle_);
        QMenu* recent = menu()->addMenu("Open &recent");
        connect(menu(), &QMenu::aboutToShow, this, [this, recent] {
            recent->clear();
            for (const QString& path : Files::recent()) {
                recent->addAction(QString(path).replace('&', "&&"),
                                  [this, path] { files_.open({path}); });
            }
            recent->setEnabled(!recent->isEmpty());
        });
        add({"Open a &folder of slices, or a Zarr…"}, [this] { files_.choose_folder(); }, idle_);
        add({"Open &part of an image…"}, [this] { files_.choose_cropped(); }, idle_);
        add({"Open the practice tomo&gram"}, [this] { files_.open_sample(true); }, idle_);
        add({"Open the sa&mple"}, [this] { files_.open_sample(false); }, idle_);
        add({"Show a &tomogram…"}, [this] { files_.choose_tomogram(); }, has_work);
        menu()->addSeparator();
        add(
            {"&Save project", "Ctrl+S", "save", "The scene and its history"},
            [this] { files_.save(); }, has_work);
        add({"Save project &as…", "Ctrl+Shift+S"}, [this] { files_.save_as(); }, has_work);
        add(
            {"&Export…", "Ctrl+E", "export", "The mesh, for a solver"},
            [this] { files_.export_mesh(); }, [this] { return idle_() && has_mesh_(); });
        add(
            {"Save a p&icture…", "F12"},
            [this] { ask_for_picture(window_, document_, view_, files_); }, has_work);
        menu()->addSeparator();
        add(
            {"Save history as a re&cipe…", "Ctrl+Shift+R"}, [this] { files_.save_recipe(); },
            has_work);
        add({"R&un a recipe…", "Ctrl+R"}, [this] { files_.choose_recipe(); }, has_work);
        separate();
        add({"&Quit", "Ctrl+Q"}, [this] { window_.close(); });
    }

    void add_edit_menu() {
        const auto done = [this] { return document_.state()->history.size(); };
        begin_menu("&Edit");
        add(
            {"&Undo", "Ctrl+Z", "undo"}, [this] { document_.undo(); },
            [=, this] { return idle_() && done() > document_.undo_range().first; });
        add(
            {"&Redo", "Ctrl+Shift+Z; Ctrl+Y", "redo"}, [this] { document_.redo(); },
            [=, this] { return idle_() && done() < document_.undo_range().second; });
        add(
            {"&Cancel the job", "Esc"}, [this] { document_.cancel(); },
            [this] { return document_.busy(); });
        separate();
        add_operations(operations::Stage::edit);
        menu()->addSeparator();
        add_operations(operations::Stage::mark);
    }

    void add_operations(operations::Stage stage) {
        const std::map<std::string, QString> keys{{"mesh", "Ctrl+M"}, {"collapse", "M"},
                                                  {"flip", "R"},      {"split", "D"},
                                                  {"delete", "Del"},  {"paint", "P"}};
        for (const operations::Operation& operation : operations::all()) {
            if (operation.stage != stage || operation.scope == operations::Scope::none) continue;
            const bool needs_values =
                std::ranges::any_of(operation.parameters, &operations::Parameter::required);
            const bool at_once =
                !needs_values && (operation.parameters.empty() || operation.name == "delete" ||
                                  stage == operations::Stage::everything ||
                                  operation.scope == operations::Scope::selection);
            const auto key = keys.find(operation.name);
            add(
                {text(operation.title) + (at_once ? "" : "…"), key == keys.end() ? "" : key->second,
                 "", text(operation.help)},
                [this, at_once, name = operation.name] {
                    at_once ? window_.steps().run(name) : window_.steps().reveal(name);
                },
                [this, &operation] {
                    // A stray key must not delete what a form holds out of sight.
                    const bool has_subject = operation.name != "delete" ||
                                             !document_.selection().empty() ||
                                             (tools_.tool() == Tool::object &&
                                              window_.steps().values("delete").has("region"));
                    return has_subject && why_unavailable(operation, document_).isEmpty();
                });
        }
    }

    void add_model_menu() {
        begin_menu("M&odel");
        for (QAction* tool : model_tools_) menu()->addAction(tool);
        menu()->addSeparator();
        add_operations(operations::Stage::model);
    }

    void add_mesh_menu() {
        begin_menu("&Mesh");
        for (const operations::Stage stage :
             {operations::Stage::everything, operations::Stage::open, operations::Stage::repair,
              operations::Stage::condition, operations::Stage::tetrahedralize,
              operations::Stage::analyse}) {
            add_operations(stage);
            menu()->addSeparator();
        }
    }

    void add_tools() {
        const QString area = " Shift adds, Ctrl subtracts. Right-drag orbits.";
        const std::array<Command, 9> tools{
            {{"&Pointer", "Q", "pointer",
              "Drag to orbit, Shift-drag to pan, scroll to zoom. Click to select; Shift adds, Ctrl "
              "subtracts."},
             {"&Box", "B", "box", "Drag a box to select." + area},
             {"&Lasso", "L", "lasso", "Draw around what you want to select." + area},
             {"B&rush", "C", "brush", "Paint to select; [ and ] change the size." + area},
             {"&Move", "G", "move",
              "Click to select, then drag to move the selection. Right-drag orbits."},
             {"R&uler", "U", "ruler",
              "Click two points on the mesh to measure between them. Click beside it to clear."},
             {"&Knife", "N", "plane",
              "Draw a line across what you want to cut, and press Enter. Drag the knobs to move "
              "and "
              "tilt the plane. Right-drag orbits."},
             {"&Object", "A", "object",
              "Click an object. Its arrows move it, its rings turn it and its square scales it; "
              "Ctrl "
              "goes in steps."},
             {"&Sculpting brush", "I", "sculpt",
              "Drag over a wall to inflate it; Ctrl shrinks, Shift smooths, [ and ] change the "
              "size. "
              "Right-drag orbits."}}};
        for (std::size_t i = 0; i < tools.size(); ++i) {
            const auto tool = static_cast<Tool>(i);
            QAction* action = add_switch(
                tools[i], [this, tool] { return tools_.tool() == tool; },
                [this, tool] { tools_.set_tool(tool); });
            if (tool < Tool::plane) continue;
            // These stand with the other tools on the toolbar, but in a menu of their own.
            menu()->removeAction(action);
            model_tools_.push_back(action);
        }
        QLabel* hint = make_label("", "hint");
        hint->setWordWrap(false);
        hint->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        window_.statusBar()->addWidget(hint, 1);
        on_refresh([this, hint, tools] {
            hint->setText(has_mesh_() ? tools.at(static_cast<std::size_t>(tools_.tool())).help
                                      : "");
        });
        const Condition brushing = [this] {
            return tools_.tool() == Tool::brush || tools_.tool() == Tool::sculpt;
        };
        add({"Smaller brush", "["}, [this] { tools_.resize_brush(1 / brush_step); }, brushing);
        add({"Larger brush", "]"}, [this] { tools_.resize_brush(brush_step); }, brushing);
        separate();

        const std::array<Command, 4> levels{{{"&Vertices", "1", "vertex"},
                                             {"&Edges", "2", "edge"},
                                             {"&Triangles", "3", "triangle"},
                                             {"Tetra&hedra", "4", "tetrahedron"}}};
        on_refresh([this] {
            if (document_.part() == select::Part::surface)
                tools_.level = std::min<std::size_t>(tools_.level, 3);
        });
        for (std::size_t level = 1; level <= levels.size(); ++level) {
            add_switch(
                levels[level - 1], [this, level] { return tools_.level == level; },
                [this, level] { tools_.level = level; },
                [this, level] { return level < 4 || document_.part() == select::Part::volume; });
        }
        add_switch(
            {"Select thr&ough", "Alt+Z", "through",
             "Box, lasso and brush also take what is behind the surface"},
            [this] { return tools_.through; }, [this] { tools_.through = !tools_.through; });
    }

    void add_select_menu() {
        const Condition any = [this] { return !document_.selection().empty(); };
        begin_menu("&Select");
        add_tools();
        separate();
        add_selector(
            {"&All", "Ctrl+A"},
            [this] {
                return select::combined(select::select_inverse(tools_.level), select::Combine::add);
            },
            has_mesh_);
        add_selector({"&None", "Esc"}, select::select_nothing,
                     [=, this] { return idle_() && any(); });
        add_selector(
            {"&Invert", "Ctrl+I"}, [this] { return select::select_inverse(tools_.level); },
            has_mesh_);
        add_selector({"&Grow", "+; ="}, select::select_more, any);
        add_selector({"&Shrink", "-"}, select::select_less, any);
        add_selector(
            {"&Connected", "Ctrl+L"}, [this] { return select::select_connected(tools_.level); },
            any);
        add(
            {"By name…", "Ctrl+F"},
            [this] {
                ask_text(&window_, "Select by name",
                         "A region, a marker, or the vertex numbers of an element, such as 3 8 12:",
                         [this](const QString& name) {
                             document_.select(select::select_named(name.trimmed().toStdString()));
                         });
            },
            has_mesh_);
        add_selector(
            {"Poor elements"},
            [this] {
                const bool solid = document_.part() == select::Part::volume;
                return select_range(solid ? Metric::dihedral : Metric::angle, -1,
                                    solid ? analysis::poor_dihedral : analysis::poor_angle);
            },
            has_mesh_);
        menu()->addSeparator();
        for (const select::Neighbourhood kind : select::neighbourhoods) {
            add_selector(
                {"Select the " + QString(select::name_of(kind)).toLower(), "Shift+" + key_of(kind)},
                [kind] { return select::select_neighbourhood(kind); }, any);
        }
    }

    static QString key_of(select::Neighbourhood kind) {
        return QChar("SOK"[static_cast<std::size_t>(kind)]);
    }

    void add_neighbourhoods() {
        const std::array meanings{
            "Show all edges, triangles and tetrahedra that contain the selection",
            "Show the selection with all its faces",
            "Show what surrounds the selection without touching it"};
        for (const select::Neighbourhood kind : select::neighbourhoods) {
            const QString name = select::name_of(kind);
            QAction* action = add_switch(
                {name, key_of(kind), name.toLower(), meanings.at(static_cast<std::size_t>(kind))},
                [this, kind] { return document_.is_shown(kind); },
                [this, kind] { document_.set_shown(kind, !document_.is_shown(kind)); });
            qobject_cast<QToolButton*>(toolbar()->widgetForAction(action))
                ->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        }
    }

    void add_view_menu() {
        begin_menu("&View");
        add_neighbourhoods();
        separate();
        const std::array<Command, 3> styles{{{"S&haded", "F5", "shaded"},
                                             {"&Wireframe", "F6", "wireframe"},
                                             {"See-&through", "F7", "see-through"}}};
        for (std::size_t i = 0; i < styles.size(); ++i) {
            const auto style = static_cast<Style>(i);
            add_switch(
                styles[i], [this, style] { return view_.look().style == style; },
                [this, style] { view_.change_look([=](Look& look) { look.style = style; }); });
        }
        add_switch(
            {"Show &edges", "E", "edges",
             "Edges appear once you zoom in until they are a few pixels long"},
            [this] { return view_.look().edges; },
            [this] { view_.change_look([](Look& look) { look.edges = !look.edges; }); });
        add_switch(
            {"Light &background", "W"}, [this] { return view_.look().light; },
            [this] { view_.change_look([](Look& look) { look.light = !look.light; }); });
        add_switch(
            {"&Cut open", "T", "cut", "Hide what lies on one side of a plane"},
            [this] { return view_.look().cut.has_value(); },
            [this] {
                view_.look().cut ? view_.change_look([](Look& look) { look.cut.reset(); })
                                 : view_.cut_open();
            },
            has_mesh_);
        add_switch(
            {"Tetrahedra on show", "V"},
            [this] { return document_.part() == select::Part::volume; },
            [this] {
                document_.set_part(document_.part() == select::Part::volume ? select::Part::surface
                                                                            : select::Part::volume);
            },
            has_volume_);
        menu()->addSeparator();
        add({"&Fit", "F", "fit"}, [this] { view_.fit(); });
        add({"&Zoom to the selection", "Shift+F; ."}, [this] { view_.zoom_to_selection(); });
        for (std::size_t i = 0; i < 6; ++i) {
            const QString axis = QChar("XYZ"[i / 2]);
            Vec3 direction;
            direction[i / 2] = i % 2 == 0 ? -1 : 1;
            add({(i % 2 == 0 ? "From +" : "From −") + axis, (i % 2 == 0 ? "" : "Shift+") + axis},
                [this, direction] {
                    view_.move_camera([&](Camera& camera) { camera.look_along(direction); });
                });
        }
        add_switch(
            {"&Parallel projection", "5"}, [this] { return view_.camera().parallel; },
            [this] {
                view_.move_camera([](Camera& camera) { camera.parallel = !camera.parallel; });
            });
        toolbar()->addSeparator();
        add_choices();
    }

    void add_choices() {
        constexpr auto first_field = static_cast<int>(Colouring::field);
        QComboBox* colouring = add_choice("Colour by", 150);
        connect(colouring, &QComboBox::activated, this, [this](int index) {
            view_.change_look([=](Look& look) {
                look.colouring = static_cast<Colouring>(std::min(index, int{first_field}));
                look.field = static_cast<std::size_t>(std::max(0, index - first_field));
            });
        });
        QComboBox* part = add_choice("Mesh on show", 110);
        part->addItems({"Surface", "Tetrahedra"});
        connect(part, &QComboBox::activated, this,
                [this](int index) { document_.set_part(static_cast<select::Part>(index)); });
        on_refresh([this, colouring, part] {
            colouring->clear();
            colouring->addItems(
                {"Colour by region", "Colour by marker", "Colour by quality", "Colour by size"});
            for (const Field& field : select::fields_of(document_.scene(), document_.part()))
                colouring->addItem(label_for(field.name));
            const Look& look = view_.look();
            colouring->setCurrentIndex(
                static_cast<int>(look.colouring) +
                static_cast<int>(look.colouring == Colouring::field ? look.field : 0));
            part->setCurrentIndex(static_cast<int>(document_.part()));
            part->setEnabled(has_volume_());
        });
    }

    void add_window_menu() {
        begin_menu("&Window");
        for (QDockWidget* dock : window_.findChildren<QDockWidget*>())
            menu()->addAction(dock->toggleViewAction());
        menu()->addSeparator();
        add({"&Reset the layout"}, [this] { window_.reset_layout(); });
        begin_menu("&Help");
        add({"&About tomomesh", "F1"}, [this] {
            QMessageBox::about(
                &window_, "About tomomesh",
                QString(
                    "tomomesh %1 turns segmented tomograms into tetrahedral meshes.\n\nOpen a "
                    "file, press Mesh it, and export. The menus list every shortcut, and tomomesh "
                    "--help does the same work without a window.\n\nFree software under the GNU "
                    "AGPL, version 3 or later. Built on TetGen, CGAL, VTK and Qt.")
                    .arg(version()));
        });
    }

    MainWindow& window_;
    Document& document_;
    Files& files_;
    Viewport& view_;
    Tools& tools_;
    std::vector<QAction*> model_tools_;
    const Condition idle_ = [this] { return !document_.busy(); };
    const Condition has_mesh_ = [this] { return !document_.scene().surface.empty(); };
    const Condition has_volume_ = [this] { return !document_.scene().volume.empty(); };
};

}  // namespace

void add_commands(MainWindow& window) {
    new Commands(window);
}

}  // namespace tomomesh::gui
