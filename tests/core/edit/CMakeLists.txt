tomomesh_test(edit test_support)
