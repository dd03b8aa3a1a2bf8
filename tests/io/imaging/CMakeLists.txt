tomomesh_test(imaging tomomesh::io tomomesh::analysis)
target_compile_definitions(imaging_tests PRIVATE IMAGING_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")

# The command line reads what other programs save.
tomomesh_script(ordinary)
tomomesh_script(portals)
