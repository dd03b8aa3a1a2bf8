find_package(Eigen3 REQUIRED NO_MODULE)
tomomesh_library(analysis PUBLIC tomomesh::model PRIVATE Eigen3::Eigen)
