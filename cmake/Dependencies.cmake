# Finds what everything but the complex, the window and the tests needs, and lists in
# TOMOMESH_MISSING what is not there.

set(TOMOMESH_MISSING "")
macro(tomomesh_expect found name)
    if(NOT ${found})
        list(APPEND TOMOMESH_MISSING ${name})
    endif()
endmacro()

set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
set(CGAL_DATA_DIR none) # CGAL warns when it has no example data
foreach(package Boost CGAL CLI11 Eigen3 fmt nlohmann_json pugixml TBB)
    find_package(${package} QUIET CONFIG)
    tomomesh_expect(${package}_FOUND ${package})
endforeach()
foreach(package BZip2 Iconv LibLZMA PkgConfig ZLIB)
    find_package(${package} QUIET)
    tomomesh_expect(${package}_FOUND ${package})
endforeach()

find_package(TIFF 4.5 QUIET) # the first with an error handler for each file
tomomesh_expect(TIFF_FOUND "TIFF 4.5")

if(PkgConfig_FOUND)
    pkg_check_modules(TOMOMESH_LZ4 QUIET IMPORTED_TARGET liblz4)
    pkg_check_modules(TOMOMESH_NETTLE QUIET IMPORTED_TARGET nettle)
    pkg_check_modules(TOMOMESH_CHUNK_CODECS QUIET IMPORTED_TARGET blosc libzstd liblzf)
    pkg_search_module(TOMOMESH_HDF5 QUIET hdf5-serial hdf5)
endif()
tomomesh_expect(TOMOMESH_LZ4_FOUND LZ4)
tomomesh_expect(TOMOMESH_NETTLE_FOUND Nettle)
tomomesh_expect(TOMOMESH_CHUNK_CODECS_FOUND "Blosc, Zstandard or LZF")

# Not every build of HDF5 has a file for pkg-config.
find_path(TOMOMESH_HDF5_INCLUDE hdf5.h HINTS ${TOMOMESH_HDF5_INCLUDE_DIRS})
tomomesh_expect(TOMOMESH_HDF5_INCLUDE HDF5)

# Programs link HDF5 statically where they can, since shared HDF5 loads some thirty libraries for
# its network driver at every start. Static HDF5 cannot go into a shared library.
find_library(TOMOMESH_HDF5_STATIC NAMES libhdf5.a hdf5 HINTS ${TOMOMESH_HDF5_LIBRARY_DIRS})
find_library(TOMOMESH_HDF5_SHARED hdf5 HINTS ${TOMOMESH_HDF5_LIBRARY_DIRS})
set(TOMOMESH_HDF5
    $<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${TOMOMESH_HDF5_STATIC},${TOMOMESH_HDF5_SHARED}>)
find_library(TOMOMESH_SZIP sz)
tomomesh_expect(TOMOMESH_SZIP libaec)

find_path(TOMOMESH_GEMMI gemmi/cif.hpp)
tomomesh_expect(TOMOMESH_GEMMI gemmi)

find_library(TOMOMESH_TETGEN tet)
tomomesh_expect(TOMOMESH_TETGEN TetGen)

list(JOIN TOMOMESH_MISSING ", " TOMOMESH_MISSING)
