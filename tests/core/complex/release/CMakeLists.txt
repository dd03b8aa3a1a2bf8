# The complex as the programs use it: optimized, with unchecked handles.
tomomesh_test(complex_release tomomesh::complex complex_model)
target_sources(complex_release_tests PRIVATE ../subject.cpp)
target_compile_definitions(complex_release_tests PRIVATE TOMOMESH_CHECK_HANDLES=0)
