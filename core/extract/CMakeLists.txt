tomomesh_library(extract PUBLIC tomomesh::molecules tomomesh::neurons PRIVATE tomomesh::contours)
