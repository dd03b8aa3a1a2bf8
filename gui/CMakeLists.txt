find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets OpenGLWidgets)
find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel RenderingCore RenderingOpenGL2)

tomomesh_library(gui
    PUBLIC tomomesh::runner Qt6::Widgets
    PRIVATE Qt6::OpenGLWidgets)
target_compile_definitions(tomomesh_gui PUBLIC QT_NO_KEYWORDS)

# moc runs once for the few headers that declare signals.
set(moc_headers document/document.hpp view/viewport.hpp)
list(TRANSFORM moc_headers PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
target_sources(tomomesh_gui PRIVATE ${moc_headers})
set_target_properties(tomomesh_gui PROPERTIES AUTOMOC ON)

file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
qt_add_resources(tomomesh_gui icons PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${icons})
qt_add_resources(tomomesh_gui style PREFIX / FILES widgets/theme.qss)

# Only the loops over a whole mesh gain from more than -O1, which compiles in half the time.
target_compile_options(tomomesh_gui PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(
    document/extents.cpp document/summary.cpp
    drawing/drawing.cpp drawing/highlight.cpp drawing/outline.cpp drawing/picking.cpp
    PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)

target_link_libraries(tomomesh_gui PRIVATE ${VTK_LIBRARIES})
vtk_module_autoinit(TARGETS tomomesh_gui MODULES ${VTK_LIBRARIES})

add_executable(tomomesh-gui main.cpp)
target_link_libraries(tomomesh-gui PRIVATE tomomesh::gui)
tomomesh_warnings(tomomesh-gui)
tomomesh_needs_worker(tomomesh-gui)
