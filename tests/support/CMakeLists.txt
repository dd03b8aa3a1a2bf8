add_library(test_support STATIC checks.cpp shapes.cpp)
target_link_libraries(test_support PUBLIC tomomesh::operations GTest::gtest)
target_compile_options(test_support PRIVATE -O1)
tomomesh_headers(test_support support PUBLIC)
