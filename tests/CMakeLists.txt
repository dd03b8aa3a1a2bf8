find_package(GTest REQUIRED)

# Real data and the acceptance tools are not part of the project. Tests that need them skip
# where this folder is absent.
set(TOMOMESH_SHARED ${PROJECT_SOURCE_DIR}/../shared CACHE PATH "Real data and acceptance tools")

add_custom_target(core_tests)

# tomomesh_test(<name> <libraries>...)
# Builds the current folder's .cpp files into <name>_tests, and runs it as one CTest test.
function(tomomesh_test name)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    add_executable(${name}_tests ${sources})
    tomomesh_unite(${name}_tests)
    target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gtest_main)
    target_compile_options(${name}_tests PRIVATE -O1) # halves the time to compile
    set_target_properties(${name}_tests PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
    tomomesh_needs_worker(${name}_tests)
    add_test(NAME ${name} COMMAND ${name}_tests --gtest_brief=1)
    set_tests_properties(${name} PROPERTIES TIMEOUT 1200
        ENVIRONMENT "TOMOMESH_SHARED=${TOMOMESH_SHARED};TOMOMESH_SOURCE=${PROJECT_SOURCE_DIR}")
    if(CMAKE_CURRENT_SOURCE_DIR MATCHES "/tests/core/[^/]*$")
        add_dependencies(core_tests ${name}_tests)
        set_tests_properties(${name} PROPERTIES LABELS core)
    endif()
endfunction()

# Runs the current folder's <name>_test.py, with Debian's Python, which has the packages.
function(tomomesh_script name)
    add_test(NAME ${name} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
    # Where no locale is set, Python would set one, and builds that it starts would miss in ccache.
    set(environment PYTHONCOERCECLOCALE=0 PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support
        TOMOMESH_SHARED=${TOMOMESH_SHARED} TOMOMESH_SOURCE=${PROJECT_SOURCE_DIR}
        TOMOMESH_BUILD=${PROJECT_BINARY_DIR})
    set_tests_properties(${name} PROPERTIES TIMEOUT 1800 ENVIRONMENT "${environment}")
endfunction()

tomomesh_add_folders(support core/complex core/base core/geometry core/analysis core/edit core/voxels
    core/contours core/molecules core/membranes core/extract core/repair core/condition core/tetra
    core/measure core/rules core/modelling core/operations io io/imaging api cli fuzz install acceptance)
if(TOMOMESH_GUI)
    tomomesh_add_folders(gui)
endif()
tomomesh_add_folders(release_1_0_0)
if(TOMOMESH_PYTHON)
    tomomesh_add_folders(python)
endif()
