tomomesh_library(neurons PUBLIC tomomesh::voxels)
