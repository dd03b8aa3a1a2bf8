tomomesh_library(modelling PUBLIC tomomesh::measure PRIVATE tomomesh::repair)
