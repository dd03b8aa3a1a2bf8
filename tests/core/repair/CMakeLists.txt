tomomesh_test(repair test_support)
