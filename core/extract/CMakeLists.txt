tomomesh_library(extract PUBLIC tomomesh::membranes tomomesh::molecules
    PRIVATE tomomesh::contours tomomesh::neurons)
