tomomesh_library(extract PUBLIC tomomesh::molecules PRIVATE tomomesh::contours)
