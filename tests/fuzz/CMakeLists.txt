tomomesh_test(fuzz tomomesh::io)

# Only in the build that ./run makes.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
    add_executable(fuzzer libfuzzer/target.cpp)
    target_link_libraries(fuzzer PRIVATE tomomesh::io)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
