# The worker starts often, so the linker drops the code and libraries that no service reaches.
add_executable(tomomesh-worker main.cpp)
tomomesh_warnings(tomomesh-worker)
target_link_libraries(tomomesh-worker PRIVATE tomomesh::tetra tomomesh::io)
target_link_options(tomomesh-worker PRIVATE LINKER:--as-needed LINKER:--gc-sections)
