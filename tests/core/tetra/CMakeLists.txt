tomomesh_test(tetra test_support)
