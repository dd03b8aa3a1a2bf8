cmake_minimum_required(VERSION 3.25)
project(examples LANGUAGES CXX)

if(TOMOMESH_URL)
    include(FetchContent)
    FetchContent_Declare(tomomesh GIT_REPOSITORY ${TOMOMESH_URL} GIT_TAG main)
    FetchContent_MakeAvailable(tomomesh)
else()
    find_package(tomomesh 2.0 REQUIRED)
endif()

add_executable(hollow_tetrahedron hollow_tetrahedron.cpp)
target_link_libraries(hollow_tetrahedron PRIVATE tomomesh::complex)

if(TARGET tomomesh::tomomesh)
    add_executable(mesh_file mesh_file.cpp)
    target_link_libraries(mesh_file PRIVATE tomomesh::tomomesh)
endif()
