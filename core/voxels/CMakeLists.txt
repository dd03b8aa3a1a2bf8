tomomesh_library(voxels PUBLIC tomomesh::model)
