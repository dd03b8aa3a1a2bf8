find_library(OPENMESH_CORE OpenMeshCore REQUIRED)
find_path(GUDHI_INCLUDE gudhi/Simplex_tree.h REQUIRED)

tomomesh_benchmark(complex tomomesh::complex ${OPENMESH_CORE})
target_include_directories(complex_bench SYSTEM PRIVATE ${GUDHI_INCLUDE})
