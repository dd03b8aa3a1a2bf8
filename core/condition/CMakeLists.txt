find_package(Eigen3 REQUIRED NO_MODULE)
tomomesh_library(condition PUBLIC tomomesh::edit PRIVATE Eigen3::Eigen)
