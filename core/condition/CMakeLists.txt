tomomesh_library(condition PUBLIC tomomesh::blocks PRIVATE Eigen3::Eigen)
