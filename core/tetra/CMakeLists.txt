tomomesh_library(tetra PUBLIC tomomesh::edit PRIVATE ${TOMOMESH_TETGEN})
