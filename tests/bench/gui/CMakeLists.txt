find_package(Qt6 REQUIRED COMPONENTS OpenGLWidgets Test)
find_package(VTK REQUIRED COMPONENTS CommonCore CommonDataModel RenderingCore RenderingOpenGL2)
tomomesh_benchmark(gui tomomesh::gui Qt6::OpenGLWidgets Qt6::Test ${VTK_LIBRARIES})
