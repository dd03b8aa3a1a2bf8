tomomesh_library(condition PUBLIC tomomesh::edit PRIVATE Eigen3::Eigen)
