tomomesh_library(edit PUBLIC tomomesh::analysis)
