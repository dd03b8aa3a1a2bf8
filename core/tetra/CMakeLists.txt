find_library(TETGEN_LIBRARY tet REQUIRED)
tomomesh_library(tetra PUBLIC tomomesh::edit PRIVATE ${TETGEN_LIBRARY})
