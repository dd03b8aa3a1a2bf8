tomomesh_library(membranes PUBLIC tomomesh::voxels PRIVATE tomomesh::condition Eigen3::Eigen)
# Eigen's solvers take longer to compile than all the rest of this folder.
set_source_files_properties(bending/spline.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
