find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LZ4 REQUIRED IMPORTED_TARGET GLOBAL liblz4)
tomomesh_library(io PUBLIC tomomesh::model
    PRIVATE pugixml::pugixml ZLIB::ZLIB LibLZMA::LibLZMA PkgConfig::LZ4 nlohmann_json::nlohmann_json)

# The serial HDF5, and statically where it can be had: the shared one loads some thirty libraries
# for its network driver at every start.
pkg_search_module(HDF5 REQUIRED hdf5-serial hdf5)
find_library(TOMOMESH_HDF5 NAMES libhdf5.a hdf5 HINTS ${HDF5_LIBRARY_DIRS} REQUIRED)
find_library(TOMOMESH_SZIP sz REQUIRED)
target_include_directories(tomomesh_io SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
target_link_libraries(tomomesh_io PRIVATE ${TOMOMESH_HDF5} ${TOMOMESH_SZIP} ZLIB::ZLIB ${CMAKE_DL_LIBS})

tomomesh_table(tomomesh_io formats)
include(imaging/Dependencies.cmake OPTIONAL)
