tomomesh_test(membranes tomomesh::operations)
target_include_directories(membranes_tests PRIVATE ../extract)
