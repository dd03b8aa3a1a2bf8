tomomesh_library(contours PUBLIC tomomesh::voxels)
