tomomesh_library(extract PUBLIC tomomesh::model PRIVATE tomomesh::analysis)
