find_package(ZLIB REQUIRED)
tomomesh_test(io tomomesh::io ZLIB::ZLIB)
