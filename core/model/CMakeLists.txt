tomomesh_library(model PUBLIC tomomesh::complex tomomesh::geometry)
