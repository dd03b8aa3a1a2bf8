tomomesh_library(blocks PUBLIC tomomesh::edit)
