tomomesh_library(molecules PUBLIC tomomesh::voxels)
