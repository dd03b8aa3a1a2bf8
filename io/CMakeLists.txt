tomomesh_library(io PUBLIC tomomesh::model
    PRIVATE tomomesh::contours tomomesh::platform pugixml::pugixml nlohmann_json::nlohmann_json TIFF::TIFF
        ${TOMOMESH_HDF5} ${TOMOMESH_SZIP} ZLIB::ZLIB LibLZMA::LibLZMA BZip2::BZip2 Iconv::Iconv
        PkgConfig::TOMOMESH_LZ4 PkgConfig::TOMOMESH_NETTLE PkgConfig::TOMOMESH_CHUNK_CODECS
        ${CMAKE_DL_LIBS})
target_include_directories(tomomesh_io SYSTEM PRIVATE
    ${TOMOMESH_HDF5_INCLUDE} ${TOMOMESH_GEMMI})
set_source_files_properties(molecules/cif_table.cpp PROPERTIES COMPILE_OPTIONS -std=c++17)
tomomesh_table(tomomesh_io formats)
