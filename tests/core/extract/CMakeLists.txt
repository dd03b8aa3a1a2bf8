tomomesh_test(extract tomomesh::operations)
