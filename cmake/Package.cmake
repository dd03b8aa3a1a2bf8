# The Debian packages, which scripts/package builds.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tomomesh developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "labelled tetrahedral meshes from segmentations")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

# `depends` names what dpkg-shlibdeps cannot find, since nothing links to it.
macro(tomomesh_package component name depends description)
    string(TOUPPER ${component} key)
    set(CPACK_DEBIAN_${key}_PACKAGE_NAME ${name})
    set(CPACK_DEBIAN_${key}_PACKAGE_DEPENDS "${depends}")
    set(CPACK_DEBIAN_${key}_DESCRIPTION "${description}")
    install(FILES resources/copyright DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/${name}
        COMPONENT ${component} EXCLUDE_FROM_ALL)
endmacro()

set(library libtomomesh${PROJECT_VERSION_MAJOR})
tomomesh_package(cli tomomesh-cli ""
    "The command line and the manual. It needs neither Qt nor a display.")
tomomesh_package(library ${library} "" "The shared library that reads, meshes and writes.")
tomomesh_package(headers libtomomesh-dev "${library} (= ${PROJECT_VERSION})"
    "The headers and CMake files of the library and of the colored complex.")
if(TOMOMESH_GUI)
    tomomesh_package(gui tomomesh
        "tomomesh-cli (= ${PROJECT_VERSION}), qt6-qpa-plugins, libqt6svg6, libgl1-mesa-dri, fonts-dejavu-core"
        "The window. It brings the command line with it.")
endif()
set(CPACK_DEBIAN_CLI_PACKAGE_SUGGESTS "bash-completion, snakemake")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libs)
set(CPACK_DEBIAN_HEADERS_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

include(CPack)
