tomomesh_test(condition test_support)
