tomomesh_test(api tomomesh::tomomesh)

# tests/install builds and runs the manual's examples. Here they get our warnings and the linter.
file(GLOB examples ${PROJECT_SOURCE_DIR}/docs/examples/library/*.cpp)
add_library(library_examples OBJECT ${examples})
target_link_libraries(library_examples PRIVATE tomomesh::tomomesh tomomesh::complex)
tomomesh_warnings(library_examples)
