#pragma once

#include <QObject>
#include <QString>
#include <functional>
#include <vector>

class QAction;
class QComboBox;
class QMainWindow;
class QMenu;
class QToolBar;

namespace tomomesh::gui {

struct Command {
    QString title;
    QString keys{};
    QString icon{};  // with one, it is on the toolbar too
    QString help{};
};

/// Builds a window's menus and toolbar, and keeps their state true. The window owns it.
class Menus : public QObject {
public:
    using Condition = std::function<bool()>;

    explicit Menus(QMainWindow& window);

    /// The commands that follow go into this menu.
    void begin_menu(const QString& title);
    QMenu* menu() const { return menu_; }
    QToolBar* toolbar() const { return toolbar_; }

    /// Ends a group, in the menu and on the toolbar.
    void separate();

    QAction* add(const Command& command, const std::function<void()>& act,
                 const Condition& enabled = {});

    /// A command with a tick, which always shows what `on` says.
    QAction* add_switch(const Command& command, const Condition& on,
                        const std::function<void()>& act, const Condition& enabled = {});

    /// A drop-down list on the toolbar.
    QComboBox* add_choice(const QString& name, int width);

    /// Asks all conditions again, and calls what `on_refresh` was given. Each command ends with it.
    void refresh();
    void on_refresh(std::function<void()> update) { updates_.push_back(std::move(update)); }

private:
    QMainWindow& owner_;
    QToolBar* toolbar_;
    QMenu* menu_ = nullptr;
    std::vector<std::function<void()>> updates_;
};

}  // namespace tomomesh::gui
