tomomesh_test(fuzz tomomesh::io tomomesh::operations)

add_library(fuzz_target OBJECT libfuzzer/target.cpp)
target_link_libraries(fuzz_target PUBLIC tomomesh::io tomomesh::operations)
target_compile_options(fuzz_target PRIVATE -O1)

# The libFuzzer target can be linked only in the build that ./run makes.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
    add_executable(fuzzer)
    tomomesh_needs_worker(fuzzer)
    target_link_libraries(fuzzer PRIVATE fuzz_target)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
