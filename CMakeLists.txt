cmake_minimum_required(VERSION 3.25)
project(tomomesh VERSION 0.1.0 LANGUAGES C CXX) # VTK and HDF5 need C to be found

option(TOMOMESH_GUI "Build the window (needs Qt 6 and VTK)" ${PROJECT_IS_TOP_LEVEL})
option(TOMOMESH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TOMOMESH_BENCHMARKS "Build the benchmarks (needs their peers)" OFF)
option(TOMOMESH_WERROR "Treat warnings as errors" OFF)

include(cmake/Targets.cmake)

tomomesh_add_folders(core/complex core/base core/geometry core/model core/analysis core/edit
    core/extract core/repair core/condition core/tetra core/operations io api cli)
if(TOMOMESH_GUI)
    tomomesh_add_folders(gui)
endif()
if(TOMOMESH_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(TOMOMESH_BENCHMARKS)
    add_subdirectory(tests/bench)
endif()
