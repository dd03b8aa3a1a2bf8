#pragma once

class QTreeView;

namespace tomomesh::gui {

/// Lets what is too long for the first column go on in another line. A name may break after its
/// underscores.
void wrap_first_column(QTreeView& tree);

}  // namespace tomomesh::gui
