find_package(ZLIB REQUIRED)
tomomesh_test(io tomomesh::io ZLIB::ZLIB)

# Other programs read what the command line writes, and the other way round.
add_test(NAME io_outside COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/outside_test.py)
set_tests_properties(io_outside PROPERTIES TIMEOUT 1200
    ENVIRONMENT "TOMOMESH=${PROJECT_BINARY_DIR}/bin/tomomesh;TOMOMESH_SHARED=${TOMOMESH_SHARED}")
