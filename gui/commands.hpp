#pragma once

namespace tomomesh::gui {

class MainWindow;

/// Makes the menus, the toolbar and the shortcuts. Each action is named after its plain title.
void add_commands(MainWindow& window);

}  // namespace tomomesh::gui
