tomomesh_test(analysis test_support)
