tomomesh_library(extract PUBLIC tomomesh::model)
