tomomesh_benchmark(surface tomomesh::operations tomomesh::io CGAL::CGAL)
