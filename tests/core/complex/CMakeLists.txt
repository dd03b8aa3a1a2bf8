# The naive model and the comparisons with it. They never see the real headers.
add_library(complex_model OBJECT model/model.cpp model/property_test.cpp)
target_link_libraries(complex_model PRIVATE GTest::gtest)
target_compile_options(complex_model PRIVATE -O1)

# The tests of this folder run with checked handles, under the sanitizers. Optimizing so many
# instantiations would take far longer than it saves.
set(sanitizers -fsanitize=address,undefined)
tomomesh_test(complex tomomesh::complex complex_model)
target_link_options(complex_tests PRIVATE ${sanitizers})
target_compile_options(complex_tests PRIVATE ${sanitizers} -O0 -UNDEBUG)
# Checks that call and trap, in place of inline reports, compile in two thirds of the time.
target_compile_options(complex_tests PRIVATE -fsanitize-undefined-trap-on-error
    --param=asan-instrumentation-with-call-threshold=0)
set_property(TEST complex APPEND PROPERTY ENVIRONMENT
    ASAN_OPTIONS=handle_sigill=1:malloc_context_size=0)

add_subdirectory(release)

# Each case of rejected/misuse.cpp must fail to compile, and for the right reason.
function(complex_rejects case reason)
    add_test(NAME complex_rejects_${case}
        COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -DMISUSE_${case}
            -I${PROJECT_BINARY_DIR}/include/complex ${CMAKE_CURRENT_SOURCE_DIR}/rejected/misuse.cpp)
    set_tests_properties(complex_rejects_${case} PROPERTIES PASS_REGULAR_EXPRESSION "${reason}")
endfunction()
complex_rejects(edge_as_triangle "error: (conversion from|no viable conversion)[^\n]*Simplex<2")
complex_rejects(level_above_top "error: [^\n]*above the top level")
complex_rejects(long_name "error: [^\n]*too long for the complex")
complex_rejects(useless_merge "error: [^\n]*merge cannot be called for any level")

# The manual's examples. They share a target with misuse.cpp, to show that it compiles when no case
# is chosen.
set(manual ${PROJECT_SOURCE_DIR}/docs/complex.md)
add_custom_command(OUTPUT manual.cpp DEPENDS ${manual} extract_examples.cmake
    COMMAND ${CMAKE_COMMAND} -Dinput=${manual} -Doutput=manual.cpp
        -P ${CMAKE_CURRENT_SOURCE_DIR}/extract_examples.cmake)
add_executable(complex_manual ${CMAKE_CURRENT_BINARY_DIR}/manual.cpp rejected/misuse.cpp)
target_link_libraries(complex_manual PRIVATE tomomesh::complex)
tomomesh_warnings(complex_manual)
target_compile_options(complex_manual PRIVATE -O0 -UNDEBUG)
set_target_properties(complex_manual PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_test(NAME complex_manual COMMAND complex_manual)
