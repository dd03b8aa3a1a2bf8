#pragma once

namespace tomomesh::gui {

/// Call before the application is made.
void request_opengl();

/// Whether the OpenGL that the view needs can be had.
bool has_opengl();

}  // namespace tomomesh::gui
