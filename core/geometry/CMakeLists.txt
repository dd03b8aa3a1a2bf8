set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
set(CGAL_DATA_DIR none) # CGAL warns when it has no example data
find_package(CGAL REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
tomomesh_library(geometry PUBLIC tomomesh::base PRIVATE CGAL::CGAL Eigen3::Eigen)

# Clang 19 finds faults in templates of CGAL 5.5 that are never used, unless it leaves them unparsed.
set_source_files_properties(hole_filling.cpp PROPERTIES COMPILE_OPTIONS
    "$<$<CXX_COMPILER_ID:Clang>:-fdelayed-template-parsing;-w>")
