find_package(VTK REQUIRED COMPONENTS CommonCore CommonDataModel FiltersGeneral)
tomomesh_benchmark(extract tomomesh::voxels tomomesh::io VTK::CommonDataModel VTK::FiltersGeneral)
