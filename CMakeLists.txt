cmake_minimum_required(VERSION 3.25)
project(tomomesh VERSION 2.0.0 LANGUAGES CXX)

option(TOMOMESH_GUI "Build the window (needs Qt 6 and VTK)" ${PROJECT_IS_TOP_LEVEL})
option(TOMOMESH_PYTHON "Build the Python package (needs pybind11)" OFF)
option(TOMOMESH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TOMOMESH_BENCHMARKS "Build the benchmarks (needs their peers)" OFF)
option(TOMOMESH_WERROR "Treat warnings as errors" OFF)

include(cmake/Targets.cmake)
add_subdirectory(core/complex)

include(cmake/Dependencies.cmake)
if(TOMOMESH_MISSING)
    if(PROJECT_IS_TOP_LEVEL)
        message(FATAL_ERROR "Not found: ${TOMOMESH_MISSING}. "
            "On Debian 12, `scripts/install-packages build` installs them.")
    endif()
    message(STATUS "tomomesh offers only tomomesh::complex. Not found: ${TOMOMESH_MISSING}")
    return()
endif()

tomomesh_add_folders(core/platform core/base core/geometry core/model core/select core/analysis core/edit
    core/blocks core/condition core/voxels core/contours core/molecules core/neurons core/membranes core/extract
    core/repair core/tetra core/measure core/rules core/modelling core/operations io
    api/worker api/runner api cli)
if(TOMOMESH_GUI OR TOMOMESH_BENCHMARKS)
    enable_language(C) # for finding VTK
endif()
if(TOMOMESH_GUI)
    tomomesh_add_folders(gui)
endif()
if(TOMOMESH_PYTHON)
    tomomesh_add_folders(python)
endif()
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Install.cmake)
    include(cmake/Package.cmake)
endif()
if(TOMOMESH_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(TOMOMESH_BENCHMARKS)
    add_subdirectory(tests/bench)
endif()
