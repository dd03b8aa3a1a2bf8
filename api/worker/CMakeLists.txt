# It starts often, so it drops the code and the libraries that its services do not reach.
add_executable(tomomesh-worker main.cpp)
tomomesh_warnings(tomomesh-worker)
target_link_libraries(tomomesh-worker PRIVATE tomomesh::tetra tomomesh::io)
target_link_options(tomomesh-worker PRIVATE LINKER:--as-needed LINKER:--gc-sections)
