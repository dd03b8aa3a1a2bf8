# The functions from which every folder builds its target.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(TOMOMESH_CCACHE ccache)
if(TOMOMESH_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # The base directory lets two checkouts share their objects.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${TOMOMESH_CCACHE})
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CXX_FLAGS)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

# A project that fetches tomomesh builds only the targets that it links to.
macro(tomomesh_add_folders)
    foreach(folder ${ARGN})
        if(PROJECT_IS_TOP_LEVEL)
            add_subdirectory(${folder})
        else()
            add_subdirectory(${folder} EXCLUDE_FROM_ALL)
        endif()
    endforeach()
endmacro()

function(tomomesh_warnings target)
    # Fused multiply-add would make results depend on the processor.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -ffp-contract=off
        -fno-math-errno $<$<BOOL:${TOMOMESH_WERROR}>:-Werror>)
endfunction()

# Offers the current folder's headers as "tomomesh/<name>/...", only to targets that link `target`.
# An include that goes against the layering therefore does not compile.
function(tomomesh_headers target name scope)
    set(root ${PROJECT_BINARY_DIR}/include/${name})
    file(MAKE_DIRECTORY ${root}/tomomesh)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/tomomesh/${name} SYMBOLIC)
    target_include_directories(${target} ${scope} $<BUILD_INTERFACE:${root}>)
endfunction()

# Compiles the target's sources a folder at a time, as parsing the headers takes far longer than
# a source does. Their local names must therefore differ. A source with options of its own stays apart.
function(tomomesh_unite target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
        cmake_path(ABSOLUTE_PATH source)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

# tomomesh_library(<name> [PUBLIC targets...] [PRIVATE targets...])
# Builds every .cpp below the current folder into tomomesh::<name>.
function(tomomesh_library name)
    cmake_parse_arguments(arg "" "" "PUBLIC;PRIVATE" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(tomomesh_${name} STATIC ${sources})
    add_library(tomomesh::${name} ALIAS tomomesh_${name})
    tomomesh_headers(tomomesh_${name} ${name} PUBLIC)
    tomomesh_warnings(tomomesh_${name})
    tomomesh_unite(tomomesh_${name})
    # These libraries go into the shared library. Hidden symbols keep calls as direct as in a
    # program.
    set_target_properties(tomomesh_${name} PROPERTIES
        POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
    target_link_libraries(tomomesh_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()

# Lists a table's rows from its folder: for each <folder>/NAME.cpp, the generated <folder>.inc has
# the line TOMOMESH_ROW(NAME).
function(tomomesh_table target folder)
    file(GLOB files CONFIGURE_DEPENDS ${folder}/*.cpp)
    set(rows "")
    foreach(file ${files})
        cmake_path(GET file STEM name)
        string(APPEND rows "TOMOMESH_ROW(${name})\n")
    endforeach()
    file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/generated/${folder}.inc CONTENT "${rows}")
    target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
endfunction()

# A program or shared library looks for the worker program beside itself.
function(tomomesh_needs_worker target)
    add_dependencies(${target} tomomesh-worker)
    set(there $<TARGET_FILE_DIR:${target}>)
    set(link ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE:tomomesh-worker> ${there}/tomomesh-worker)
    add_custom_command(TARGET ${target} POST_BUILD COMMAND_EXPAND_LISTS VERBATIM COMMAND
        "$<IF:$<STREQUAL:${there},$<TARGET_FILE_DIR:tomomesh-worker>>,true,${link}>")
endfunction()
