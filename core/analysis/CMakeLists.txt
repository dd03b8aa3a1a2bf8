tomomesh_library(analysis PUBLIC tomomesh::model PRIVATE Eigen3::Eigen)
