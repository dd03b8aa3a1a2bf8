# Except for this file and release_test.py, the files here are as release 1.0.0 had or wrote them,
# and must never change.

add_executable(release_program mesh_file.cpp)

# With that release's header, it stands for a program that was built then.
add_executable(release_binary mesh_file.cpp)
target_include_directories(release_binary BEFORE PRIVATE include)

foreach(program release_program release_binary)
    target_link_libraries(${program} PRIVATE tomomesh::tomomesh)
    set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
endforeach()
tomomesh_script(release)
