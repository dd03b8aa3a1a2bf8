tomomesh_test(operations tomomesh::operations GTest::gmock)
