tomomesh_test(voxels test_support)
target_include_directories(voxels_tests PRIVATE ../extract)
