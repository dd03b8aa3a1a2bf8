tomomesh_library(membranes PUBLIC tomomesh::voxels PRIVATE Boost::headers)
