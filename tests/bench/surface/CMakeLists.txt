set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
set(CGAL_DATA_DIR none)
find_package(CGAL REQUIRED)
tomomesh_benchmark(surface tomomesh::operations tomomesh::io CGAL::CGAL)
