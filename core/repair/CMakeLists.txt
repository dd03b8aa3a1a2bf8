tomomesh_library(repair PUBLIC tomomesh::edit PRIVATE tomomesh::voxels)
