tomomesh_library(tetra PUBLIC tomomesh::blocks PRIVATE ${TOMOMESH_TETGEN})
