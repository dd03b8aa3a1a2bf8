tomomesh_test(modelling test_support)
