tomomesh_test(geometry test_support)
