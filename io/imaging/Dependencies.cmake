find_package(TIFF 4.5 REQUIRED) # the first with an error handler for each file

# Debian's CMake package for NIfTI names files that it does not install.
find_path(NIFTI_INCLUDE_DIR nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
find_library(NIFTI_LIBRARY nifti2 REQUIRED)

target_include_directories(tomomesh_io SYSTEM PRIVATE ${NIFTI_INCLUDE_DIR})
target_link_libraries(tomomesh_io PRIVATE TIFF::TIFF ${NIFTI_LIBRARY})
